import { useEffect, useEffectEvent, useState } from 'react';
import type { TaskInput, TaskName, TaskOutput } from '../../solver/tasks/tasks.ts';
import { messageOf } from '../ui/toast.ts';
import { cancelJob, service } from './service.ts';

/**
 * Runs a solver task in the background whenever `input` changes, so memoise it. Gives the newest output with the input
 * that it belongs to, which is an earlier one while the task is running.
 */
export function useTask<Name extends TaskName>(
  task: Name,
  input: TaskInput<Name> | undefined,
  onFailure: (message: string) => TaskOutput<Name>,
) {
  const [done, setDone] = useState<{ readonly input: TaskInput<Name>; readonly output: TaskOutput<Name> }>();
  const failed = useEffectEvent((cause: unknown) => onFailure(messageOf(cause)));
  useEffect(() => {
    if (!input) return;
    const jobId = crypto.randomUUID();
    let isPending = true;
    const finish = (output: TaskOutput<Name>): void => {
      if (isPending) setDone({ input, output });
      isPending = false;
    };
    service.compute({ jobId, task, input }).then(finish, (cause) => finish(failed(cause)));
    return () => {
      if (isPending) cancelJob(jobId);
      isPending = false;
    };
  }, [task, input]);
  return done;
}
