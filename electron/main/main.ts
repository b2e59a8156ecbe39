import { resolve } from 'node:path';
import { app, Menu, utilityProcess } from 'electron';
import { SOLVER_PROCESS } from '../jobs/entry-points.ts';
import type { StartProcess } from '../jobs/solver.ts';
import { Service } from '../service/service.ts';
import { restrictPages, serveApp } from './security.ts';
import { AppWindow } from './window.ts';

/** In ms. */
const WARM_UP_DELAY = 3000;

const startUtilityProcess: StartProcess = (onMessage, onExit) => {
  const child = utilityProcess.fork(SOLVER_PROCESS, [], { serviceName: 'Voltsec solver' });
  child.on('message', onMessage).on('exit', onExit);
  return { send: (message) => child.postMessage(message), kill: () => child.kill() };
};

/** The file named on the command line. In a checkout, it comes after the app's own folder. */
function requestedFile(): string | undefined {
  const args = process.argv.slice(1).filter((arg, index) => !arg.startsWith('-') && process.argv[index] !== '-r');
  const file = args[process.defaultApp ? 1 : 0];
  return file && resolve(file);
}

async function start(): Promise<void> {
  const service = new Service({ userData: app.getPath('userData'), startProcess: startUtilityProcess });
  service.nextPath = requestedFile();
  let window: AppWindow | undefined;
  const present = (path: string | undefined): void => {
    if (window) window.present(path);
    else service.nextPath = path ?? service.nextPath;
  };

  app.on('second-instance', (_event, _words, _folder, data) => present((data as { file?: string } | null)?.file));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    present(path);
  });
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', () => service.close());
  restrictPages();
  Menu.setApplicationMenu(null);

  await app.whenReady();
  serveApp();
  window = new AppWindow(service);
  // A project shows its stored results, and comes up sooner if the solver does not start beside it.
  const opensProject = (service.nextPath ?? service.userData?.lastOpened())?.endsWith('.voltsec');
  const warming = setTimeout(() => service.solver.warmUp(), opensProject ? WARM_UP_DELAY : 0);
  app.on('will-quit', () => clearTimeout(warming));
}

if (process.env.VOLTSEC_USER_DATA) app.setPath('userData', resolve(process.env.VOLTSEC_USER_DATA));

// A second launch hands its file to the first.
if (app.requestSingleInstanceLock({ file: requestedFile() })) void start();
else app.quit();
