import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { _electron, test as base, type ElectronApplication, expect, type Page } from 'playwright/test';
import { findProgram } from '../../electron/launch/processes.ts';
import { root } from '../../electron/launch/stamps.js';
import { findElectron, hasDisplay, isRoot } from '../../electron/launch/system.ts';

// `app` is Voltsec in Chromium, through `voltsec serve`; `desktop` is Voltsec in Electron. Each test has a user-data
// folder of its own. An error on the console, or a warning of React Flow's, fails it.

export { expect };

export const CLI = join(root, 'dist', 'node', 'voltsec.cjs');

/** The path of a file, or a design. */
type Source = string | object;

export interface App {
  /** Starts the server, on a file or a design if one is given, and shows the app in the test's `page`. */
  open(source?: Source): Promise<Page>;
  /** Stops the server and starts it again, as on the next day. */
  restart(): Promise<Page>;
  /** A second tab on the same server. */
  openTab(): Promise<Page>;
}

export interface Desktop {
  /** Also after `quit`, with the same user data. */
  launch(source?: Source): Promise<Page>;
  /** Closes the window as a user would, and waits for the app to end. */
  quit(): Promise<void>;
  /** The next native dialog, to open or to save, is answered with this path. */
  answerDialog(path: string): Promise<void>;
  /** Chooses the native menu's item for a command. */
  chooseMenuItem(commandId: string): Promise<void>;
  readonly electron: ElectronApplication;
}

async function firstLine(child: ChildProcess): Promise<string> {
  for await (const line of createInterface(child.stdout as NodeJS.ReadableStream)) return line;
  throw new Error(`${child.spawnfile} ended without a word.`);
}

export async function stop(child: ChildProcess | undefined): Promise<void> {
  if (child?.exitCode === null && child.signalCode === null && child.kill()) await once(child, 'exit');
}

export function watch(page: Page, complaints: string[]): Page {
  page.on('pageerror', (error) => complaints.push(error.stack ?? error.message));
  page.on('console', (message) => {
    if (message.type() === 'error' || /react ?flow|security warning/i.test(message.text()))
      complaints.push(message.text());
  });
  return page;
}

function argumentsFor(source: Source | undefined, folder: string): string[] {
  if (typeof source !== 'object') return source ? [source] : [];
  const file = join(folder, 'design.json');
  writeFileSync(file, JSON.stringify(source));
  return [file];
}

async function shown(page: Page): Promise<Page> {
  await page.locator('#root > *').first().waitFor({ state: 'attached' });
  return page;
}

interface Fixtures {
  /** An empty folder for the test's files, with a space and an accent in its name. */
  folder: string;
  /** What the console has complained of. A test that expects a complaint takes it out. */
  complaints: string[];
  app: App;
  desktop: Desktop;
}

interface Runtime {
  /** Electron's, if it can run here. */
  binary?: string;
  /** Names the display that was started for it. */
  env: Record<string, string>;
}

/** Chromium refuses to start its sandbox as root. */
export const SANDBOX_FLAGS = isRoot ? ['--no-sandbox'] : [];

export const desktopEnvironment = (runtime: Runtime, folder: string) => ({
  ...(process.env as Record<string, string>),
  ...runtime.env,
  VOLTSEC_USER_DATA: join(folder, 'user data'),
});

export const test = base.extend<Fixtures, { runtime: Runtime }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async folder({}, use) {
    const folder = mkdtempSync(join(tmpdir(), 'voltsec é '));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  },

  // biome-ignore lint/correctness/noEmptyPattern: as above.
  async complaints({}, use) {
    const complaints: string[] = [];
    await use(complaints);
    expect(complaints, 'errors on the console').toEqual([]);
  },

  async app({ page, context, folder, complaints }, use) {
    const env = { ...process.env, VOLTSEC_USER_DATA: join(folder, 'user data') };
    let server: ChildProcess | undefined;
    let url = '';
    watch(page, complaints);

    async function open(source?: Source) {
      if (server) await page.goto('about:blank');
      await stop(server);
      server = spawn(process.execPath, [CLI, 'serve', ...argumentsFor(source, folder)], { env });
      server.stderr?.on('data', (text) => /error/i.test(text) && complaints.push(`server: ${text}`));
      url = await firstLine(server);
      await page.goto(url);
      return shown(page);
    }

    page.on('dialog', (dialog) => dialog.accept());
    await use({
      open,
      restart: () => open(),
      async openTab() {
        const tab = watch(await context.newPage(), complaints);
        await tab.goto(url);
        return shown(tab);
      },
    });
    // A font that is still on its way would be refused by the stopped server, which is no fault of the app's.
    page.removeAllListeners('console');
    await stop(server);
  },

  runtime: [
    // biome-ignore lint/correctness/noEmptyPattern: as above.
    async ({}, use) => {
      const xvfb = hasDisplay() ? undefined : findProgram('Xvfb');
      const server = xvfb
        ? spawn(xvfb, ['-displayfd', '1', '-screen', '0', '1600x1000x24', '-nolisten', 'tcp'])
        : undefined;
      const env: Record<string, string> = server ? { DISPLAY: `:${await firstLine(server)}` } : {};
      await use({ binary: hasDisplay() || server ? findElectron() : undefined, env });
      await stop(server);
    },
    { scope: 'worker', timeout: 400_000 },
  ],

  async desktop({ runtime, folder, complaints }, use) {
    test.skip(!runtime.binary, "Electron's binary or a display is missing.");
    let running: ElectronApplication | undefined;
    const electron = () => running as ElectronApplication;

    await use({
      async launch(source) {
        running = await _electron.launch({
          args: [...SANDBOX_FLAGS, root, ...argumentsFor(source, folder)],
          env: desktopEnvironment(runtime, folder),
        });
        return shown(watch(await running.firstWindow(), complaints));
      },
      async quit() {
        const ended = once(electron().process(), 'exit');
        await electron().close();
        await ended;
        running = undefined;
      },
      answerDialog: (path) =>
        electron().evaluate(({ dialog }, filePath) => {
          dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
          dialog.showSaveDialog = async () => ({ canceled: false, filePath });
        }, path),
      chooseMenuItem: (commandId) =>
        electron().evaluate(({ Menu }, id) => {
          const item = Menu.getApplicationMenu()?.getMenuItemById(id);
          if (!item?.enabled) throw new Error(`The menu has no enabled item for ${id}.`);
          item.click();
        }, commandId),
      get electron() {
        return electron();
      },
    });

    if (running) {
      const ended = once(running.process(), 'exit');
      running.process().kill('SIGKILL');
      await ended;
    }
  },
});
