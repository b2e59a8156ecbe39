import { type Packet, sendInChunks } from '../service/chunked-messages.ts';
import type { FromSolver, ToSolver } from './messages.ts';
import { Pool } from './pool.ts';

// The solver process: Electron's utility process on the desktop, and a child of Node's elsewhere.

interface UtilityPort {
  postMessage(packet: Packet<FromSolver>): void;
  on(event: 'message', listener: (event: { data: ToSolver }) => void): void;
}

const port = (process as { parentPort?: UtilityPort }).parentPort;
const post = (packet: Packet<FromSolver>): unknown =>
  port ? port.postMessage(packet) : process.connected && process.send?.(packet);
const pool = new Pool((message) => sendInChunks(message, post));

function receive(message: ToSolver): void {
  if (message.type === 'start') pool.start(message.job);
  else pool.cancel(message.id);
}

port?.on('message', ({ data }) => receive(data));
process.on('message', receive);
process.on('disconnect', () => process.exit());
