import { afterAll, vi } from 'vitest';
import { Service } from '../../../electron/service/service.ts';

// Stands in for the preload script: joins the renderer's session to a real service, with a real solver process.
// It must be imported before the session, which looks for its bridge when it loads.

// The solver process runs from its sources, where no build has put in a hash. Both sides must have one version.
vi.hoisted(() => vi.stubGlobal('SOLVER_HASH', undefined));

export const backend = new Service();
afterAll(() => backend.close());

export const link = {
  /** Every call that the window has made. */
  calls: [],
  /** By method: awaited before the service sees the call. If it gives a failure, that is the reply. */
  before: {},
  /** The answer to the next dialog. */
  pickedPath: undefined,
};

let deliver = (_reply) => {};
const pick = async () => link.pickedPath;
export const connection = backend.connect({
  emit: (event) => deliver({ event }),
  desktop: { askToOpen: pick, askToSave: pick },
});

globalThis.voltsec = {
  onReply(listener) {
    deliver = listener;
  },
  async send(call) {
    const copy = structuredClone(call);
    link.calls.push(copy);
    const failure = await link.before[call.method]?.(copy.request);
    deliver(failure ? { id: call.id, failure } : structuredClone(await connection.answer(copy)));
  },
};
