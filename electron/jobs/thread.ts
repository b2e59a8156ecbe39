import { Worker } from 'node:worker_threads';
import type { ServiceFailure } from '../service/api.ts';
import { WORKER } from './entry-points.ts';
import type { FromWorker, ToWorker } from './messages.ts';

/** A cancelled task stops at its next report of progress. After this long, in ms, its thread is ended instead. */
const CANCEL_GRACE = 250;

function deathOf(thrown?: NodeJS.ErrnoException): ServiceFailure {
  const cause = thrown?.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'ran out of memory' : 'stopped unexpectedly';
  return { code: 'solver-died', message: `The solver ${cause}. Nothing is lost, and you can run again.` };
}

/** A worker thread, as the pool sees it. */
export class Thread {
  isAlive = true;
  readonly #cancelFlag = new Int32Array(new SharedArrayBuffer(4));
  readonly #worker = new Worker(WORKER, { workerData: this.#cancelFlag });
  #listener: ((message: FromWorker) => void) | undefined;
  #deadline: NodeJS.Timeout | undefined;

  constructor() {
    const die = (thrown?: Error): void => {
      this.isAlive = false;
      this.#receive({ type: 'failed', failure: deathOf(thrown) });
    };
    this.#worker.on('message', (message: FromWorker) => this.#receive(message));
    this.#worker.on('error', die);
    this.#worker.on('exit', () => die());
  }

  #receive(message: FromWorker): void {
    const listener = this.#listener;
    if (message.type !== 'progress') {
      this.#listener = undefined;
      clearTimeout(this.#deadline);
    }
    listener?.(message);
  }

  /** The listener hears of progress, and then exactly once of the end. */
  start(work: ToWorker, listener: (message: FromWorker) => void): void {
    this.#listener = listener;
    Atomics.store(this.#cancelFlag, 0, 0);
    this.#worker.postMessage(work);
  }

  cancel(): void {
    Atomics.store(this.#cancelFlag, 0, 1);
    this.#deadline = setTimeout(() => this.end(), CANCEL_GRACE);
  }

  end(): void {
    this.isAlive = false;
    void this.#worker.terminate();
  }
}
