import { useEffect, useState } from 'react';
import type { TaskInput, TaskOutput } from '../../solver/tasks/tasks.ts';
import { service } from '../session/service.ts';
import { messageOf } from '../ui/index.ts';

type Request = TaskInput<'compensator'>;

export interface Answer {
  readonly request: Request;
  readonly outcome: TaskOutput<'compensator'>;
}

/** The latest answer, which is to an earlier request while this one is being worked on. Memoise `request`. */
export function useProposal(request: Request | undefined): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    if (!request) return;
    const jobId = crypto.randomUUID();
    let isAwaited = true;
    service
      .compute({ jobId, task: 'compensator', input: request })
      .catch((cause) => ({ reason: messageOf(cause) }))
      .then((outcome) => {
        if (isAwaited) setAnswer({ request, outcome });
        isAwaited = false;
      });
    return () => {
      // If the service cannot be reached, the next request says so.
      if (isAwaited) service.cancel({ jobId }).catch(() => undefined);
      isAwaited = false;
    };
  }, [request]);
  return answer;
}
