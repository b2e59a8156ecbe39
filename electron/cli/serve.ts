import { ServiceError } from '../service/failure.ts';
import { defaultUserData } from '../service/locations.ts';
import { serve } from '../web/server.ts';
import { print, printError } from './output.ts';
import { startService } from './service.ts';

const PORT_PROBLEMS: Partial<Record<string, string>> = { EADDRINUSE: 'is in use', EACCES: 'is not allowed' };

/** Runs until it is interrupted. */
export async function serveApp(file: string | undefined, { port = 0 }: { port?: number }): Promise<void> {
  const service = await startService({ userData: defaultUserData() });
  if (file) {
    // Opened now, so that a bad file is told at once, and so that a reload of the page finds the edits to a deck.
    const session = service.connect({ emit() {} });
    session.open(file);
    service.disconnect(session);
  }

  const server = await serve(service, port).catch((thrown: NodeJS.ErrnoException) => {
    const problem = PORT_PROBLEMS[thrown.code ?? ''];
    throw problem
      ? new ServiceError('invalid', `Port ${port} ${problem}. Choose another, or leave --port out.`)
      : thrown;
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => {
      server.close();
      service.close();
    });
  }
  await print(`${server.url}\n`);
  printError('Open that address in a browser. Ctrl+C stops the server.');
  service.solver.warmUp();
}
