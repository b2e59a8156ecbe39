import type { FromSolver, ToSolver } from './messages.ts';
import { Pool } from './pool.ts';

// The solver process: Electron's utility process on the desktop, and a child of Node's elsewhere.

interface UtilityPort {
  postMessage(message: FromSolver): void;
  on(event: 'message', listener: (event: { data: ToSolver }) => void): void;
}

const port = (process as { parentPort?: UtilityPort }).parentPort;
const pool = new Pool((message) => (port ? port.postMessage(message) : process.connected && process.send?.(message)));

function receive(message: ToSolver): void {
  if (message.type === 'start') pool.start(message.job);
  else pool.cancel(message.id);
}

port?.on('message', ({ data }) => receive(data));
process.on('message', receive);
process.on('disconnect', () => process.exit());
