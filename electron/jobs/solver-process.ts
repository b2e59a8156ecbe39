import { type Parcel, ship } from '../service/parcels.ts';
import type { FromSolver, ToSolver } from './messages.ts';
import { Pool } from './pool.ts';

// The solver process: Electron's utility process on the desktop, and a child of Node's elsewhere.

interface UtilityPort {
  postMessage(parcel: Parcel<FromSolver>): void;
  on(event: 'message', listener: (event: { data: ToSolver }) => void): void;
}

const port = (process as { parentPort?: UtilityPort }).parentPort;
const post = (parcel: Parcel<FromSolver>): unknown =>
  port ? port.postMessage(parcel) : process.connected && process.send?.(parcel);
const pool = new Pool((message) => ship(message, post));

function receive(message: ToSolver): void {
  if (message.type === 'start') pool.start(message.job);
  else pool.cancel(message.id);
}

port?.on('message', ({ data }) => receive(data));
process.on('message', receive);
process.on('disconnect', () => process.exit());
