import { useEffect, useState } from 'react';
import { error } from '../../solver/circuit/diagnostic.ts';
import type { TaskInput, TaskOutput } from '../../solver/tasks/tasks.ts';
import { service } from '../session/service.ts';
import { messageOf } from '../ui/index.ts';

type Request = TaskInput<'netlist'>;
type Output = TaskOutput<'netlist'>;

/** The newest export, and whether it is that of this request. A new request cancels the one under way. */
export function useExport(request: Request): { readonly output?: Output; readonly isCurrent: boolean } {
  const [done, setDone] = useState<{ readonly request: Request; readonly output: Output }>();
  useEffect(() => {
    const jobId = crypto.randomUUID();
    let isPending = true;
    const finish = (output: Output): void => {
      if (isPending) setDone({ request, output });
      isPending = false;
    };
    service
      .compute({ jobId, task: 'netlist', input: request })
      .then(finish, (cause) => finish({ diagnostics: [error(messageOf(cause))] }));
    return () => {
      // If the service has gone, so has the job.
      if (isPending) service.cancel({ jobId }).catch(() => undefined);
      isPending = false;
    };
  }, [request]);
  return { output: done?.output, isCurrent: done?.request === request };
}
