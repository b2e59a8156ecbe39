import { parentPort, workerData } from 'node:worker_threads';
import type { z } from 'zod';
import type { Task } from '../../solver/tasks/task.ts';
import { tasks } from '../../solver/tasks/tasks.ts';
import { failureOf, ServiceError } from '../service/failure.ts';
import { firstIssue } from '../storage/design-json.ts';
import { type FromWorker, PROGRESS_INTERVAL, type ToWorker } from './messages.ts';

// A worker thread: it runs one task at a time, and keeps the solver's compiled code between them.

/** Not zero once the task under way is cancelled. Shared memory, since a busy thread reads no messages. */
const cancelFlag: Int32Array = workerData;
const table = new Map<string, Task<z.ZodType, unknown>>(Object.entries(tasks));
const post = (message: FromWorker): void => parentPort?.postMessage(message);

function perform({ task: name, input }: ToWorker): unknown {
  const task = table.get(name);
  if (!task) throw new ServiceError('invalid', `There is no task "${name}".`);
  const parsed = task.input.safeParse(input);
  if (!parsed.success)
    throw new ServiceError('invalid', `The input of "${name}" is not valid: ${firstIssue(parsed.error)}.`);

  let reportedAt = performance.now();
  return task.run(parsed.data, (fraction) => {
    if (Atomics.load(cancelFlag, 0) !== 0) throw new ServiceError('cancelled', 'Cancelled.');
    if (performance.now() - reportedAt < PROGRESS_INTERVAL) return;
    reportedAt = performance.now();
    post({ type: 'progress', fraction });
  });
}

parentPort?.on('message', (message: ToWorker) => {
  try {
    post({ type: 'done', output: perform(message) });
  } catch (thrown) {
    post({ type: 'failed', failure: failureOf(thrown) });
  }
});
