import type { Api, Project, ServiceEvent } from '../../electron/service/api.ts';
import { reassembler } from '../../electron/service/chunked-messages.ts';
import { ServiceError } from '../../electron/service/failure.ts';
import type { Call, DesktopBridge, NativeMenuItem, Reply } from '../../electron/service/protocol.ts';
import { browserFileCalls, uploaded } from './transport/browser-files.ts';
import { openSocket } from './transport/socket.ts';

export { ServiceError };

const bridge = (globalThis as { voltsec?: DesktopBridge }).voltsec;
export const isDesktop = bridge !== undefined;

const listeners = new Set<(event: ServiceEvent) => void>();
const pending = new Map<number, { resolve(value: unknown): void; reject(error: ServiceError): void }>();
let lastId = 0;
let send: ((call: Call) => void) | undefined;

function receive(reply: Reply): void {
  if ('event' in reply) {
    for (const listener of listeners) listener(reply.event);
    return;
  }
  const caller = pending.get(reply.id);
  pending.delete(reply.id);
  if ('failure' in reply) caller?.reject(new ServiceError(reply.failure.code, reply.failure.message));
  else caller?.resolve(reply.value);
}

function failPending(): void {
  const message = 'The Voltsec server has stopped, so nothing more can be run or saved from this page.';
  for (const id of pending.keys()) receive({ id, failure: { code: 'unwritable', message } });
}

function connect(): (call: Call) => void {
  if (!bridge) return openSocket(reassembler(receive), failPending);
  bridge.onReply(reassembler(receive));
  return bridge.send;
}

function call(method: string, request: unknown): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const id = ++lastId;
    pending.set(id, { resolve, reject });
    send ??= connect();
    send({ id, method, request });
  });
}

/** Sends every call to the service, except those done here. */
const client = (local: Partial<Api>): Api =>
  new Proxy(local as Api, {
    get: (_, method: keyof Api) => local[method] ?? ((request: unknown) => call(method, request)),
  });

/** The service, on the desktop and in a browser alike. Calls reject with a `ServiceError`. */
export const service: Api = client(bridge ? {} : browserFileCalls(client({})));

/** If the service cannot be reached, the job's own call reports that. */
export const cancelJob = (jobId: string): void => void service.cancel({ jobId }).catch(() => undefined);

/** Returns the function that stops listening. */
export function onServiceEvent(listener: (event: ServiceEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** A chosen item comes back as a `command` event. A browser has no native menu. */
export function setNativeMenu(items: readonly NativeMenuItem[]): void {
  bridge?.setMenu(items);
}

/** Opens what was dropped on the window: one file where it lies if its path is known, otherwise a copy. */
export async function openDropped(files: readonly File[]): Promise<Project | undefined> {
  const path = files.length === 1 ? bridge?.pathOfFile(files[0]) : undefined;
  return path ? service.openProject({ path }) : service.openUpload({ files: await uploaded(files) });
}

export interface PendingSaves {
  /** Whether the file holds every edit. */
  isSaved(): boolean;
  /** Saves now what is waiting. */
  flush(): Promise<void>;
}

/** Saves before the window closes. If edits remain unsaved, the user is asked whether to close all the same. */
export function holdClosing(saves: PendingSaves): void {
  const flush = (): Promise<boolean> => saves.flush().then(saves.isSaved, () => false);
  if (bridge) {
    bridge.onClosing(flush);
    return;
  }
  document.addEventListener('visibilitychange', flush);
  window.addEventListener('beforeunload', (event) => {
    if (saves.isSaved()) return;
    void flush();
    event.preventDefault();
  });
}
