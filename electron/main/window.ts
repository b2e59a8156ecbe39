import { join } from 'node:path';
import { BrowserWindow, dialog, nativeTheme, screen } from 'electron';
import { z } from 'zod';
import { sendInChunks } from '../service/chunked-messages.ts';
import { failureOf } from '../service/failure.ts';
import { ASSETS } from '../service/locations.ts';
import type { Reply } from '../service/protocol.ts';
import type { Service } from '../service/service.ts';
import type { Session } from '../service/session.ts';
import { CHANNELS } from './channels.ts';
import { confirm, desktopOf } from './dialogs.ts';
import { menuSchema, showMenu } from './menu.ts';
import { APP_URL, LOCKED_DOWN } from './security.ts';

/** How long the page has to save before the user is asked whether to close regardless, in ms. */
const CLOSING_TIMEOUT = 10_000;

const preferencesSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  window: z
    .object({ width: z.int(), height: z.int(), maximized: z.boolean() })
    .catch({ width: 1440, height: 900, maximized: false }),
});

/** The app's window, joined to the service. */
export class AppWindow {
  readonly #service: Service;
  readonly #window: BrowserWindow;
  /** From the page's first call until it is reloaded or gone. */
  #session: Session | undefined;
  #onPrepared: ((isSaved: boolean) => void) | undefined;

  constructor(service: Service) {
    this.#service = service;
    const { window: size } = this.#applyTheme();
    const room = screen.getPrimaryDisplay().workAreaSize;
    const window = new BrowserWindow({
      title: 'Voltsec',
      icon: join(ASSETS, 'icon.png'),
      width: Math.min(size.width, room.width),
      height: Math.min(size.height, room.height),
      minWidth: 1024,
      minHeight: 640,
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#16191f' : '#ffffff',
      webPreferences: { ...LOCKED_DOWN, preload: join(import.meta.dirname, 'preload.cjs') },
    });
    this.#window = window;
    if (size.maximized) window.maximize();

    this.#listen();
    window.on('close', (event) => {
      event.preventDefault();
      void this.#close();
    });
    window.webContents.on('did-navigate', () => this.#endSession());
    window.webContents.on('render-process-gone', () => this.#recover());
    void window.loadURL(APP_URL);
  }

  /** Comes to the front, with the file if there is one, as on a double-click. */
  present(path?: string): void {
    if (this.#window.isMinimized()) this.#window.restore();
    this.#window.focus();
    if (!path) return;
    try {
      if (this.#session) this.#send({ event: { type: 'opened', project: this.#session.open(path) } });
      else this.#service.nextPath = path;
    } catch (thrown) {
      void dialog.showMessageBox(this.#window, { type: 'error', message: failureOf(thrown).message });
    }
  }

  #applyTheme(): z.infer<typeof preferencesSchema> {
    const preferences = preferencesSchema.parse(this.#service.userData?.preferences() ?? {});
    nativeTheme.themeSource = preferences.theme;
    return preferences;
  }

  #send(reply: Reply): void {
    void sendInChunks(
      reply,
      (packet) => this.#window.isDestroyed() || this.#window.webContents.send(CHANNELS.reply, packet),
    );
  }

  #connected(): Session {
    this.#session ??= this.#service.connect({
      emit: (event) => this.#send({ event }),
      desktop: desktopOf(this.#window),
    });
    return this.#session;
  }

  #endSession(): void {
    if (this.#session) this.#service.disconnect(this.#session);
    this.#session = undefined;
  }

  /** Only the app's own page, in this window's top frame, is heard. */
  #listen(): void {
    const page = this.#window.webContents;
    const on = <Message>(channel: string, schema: z.ZodType<Message>, act: (message: Message) => unknown): void => {
      page.ipc.on(channel, ({ senderFrame }, message: unknown) => {
        if (senderFrame !== page.mainFrame || senderFrame.url !== APP_URL) return;
        const parsed = schema.safeParse(message);
        if (parsed.success) act(parsed.data);
      });
    };

    on(CHANNELS.call, z.looseObject({}), async (call) => {
      const session = this.#connected();
      const reply = await session.answer(call);
      if (session === this.#session) this.#send(reply);
      if (call.method === 'setPreference') this.#applyTheme();
    });
    on(CHANNELS.menu, menuSchema, (items) =>
      showMenu(items, page, (id) => this.#send({ event: { type: 'command', id } })),
    );
    on(CHANNELS.dropped, z.string(), (path) => this.#connected().allow(path));
    on(CHANNELS.closing, z.boolean(), (isSaved) => this.#onPrepared?.(isSaved));
  }

  #askPageToSave(): Promise<boolean> {
    if (!this.#session) return Promise.resolve(true);
    return new Promise((resolve) => {
      this.#onPrepared = resolve;
      setTimeout(resolve, CLOSING_TIMEOUT, false);
      this.#window.webContents.send(CHANNELS.closing);
    });
  }

  async #close(): Promise<void> {
    if (this.#onPrepared) return;
    const advice = 'To keep them, cancel and choose Save As.';
    const mayClose =
      (await this.#askPageToSave()) ||
      (await confirm(this.#window, 'Your latest edits are not saved.', advice, 'Close Without Saving'));
    this.#onPrepared = undefined;
    if (!mayClose) return;

    const { width, height } = this.#window.getNormalBounds();
    this.#service.userData?.setPreference('window', { width, height, maximized: this.#window.isMaximized() });
    this.#endSession();
    this.#window.destroy();
  }

  async #recover(): Promise<void> {
    this.#endSession();
    const detail = 'The project holds your work up to a moment before.';
    if (await confirm(this.#window, "Voltsec's window stopped unexpectedly.", detail, 'Reopen')) this.#window.reload();
  }
}
