import { app, protocol, session, type WebPreferences } from 'electron';
import { readAppFile } from '../service/app-files.ts';

/** The page has an origin of its own, and so none of the privileges of `file:`. */
export const APP_URL = 'app://voltsec/';

export const LOCKED_DOWN: WebPreferences = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  webviewTag: false,
  spellcheck: false,
};

/** For copying and pasting parts. */
const PERMISSIONS = ['clipboard-read', 'clipboard-sanitized-write'];

/** To be called before the app is ready. */
export function restrictPages(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: 'app', privileges: { standard: true, secure: true, codeCache: true } },
  ]);

  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.on('will-navigate', (event, url) => {
      if (url !== APP_URL) event.preventDefault();
    });
  });
}

export function serveApp(): void {
  protocol.handle('app', async ({ url }) => {
    const file = url.startsWith(APP_URL) ? await readAppFile(url.slice(APP_URL.length)) : undefined;
    return file ? new Response(file.body, { headers: file.headers }) : new Response(undefined, { status: 404 });
  });

  const { defaultSession } = session;
  // It would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setPermissionRequestHandler((_page, permission, answer) => answer(PERMISSIONS.includes(permission)));
  defaultSession.setPermissionCheckHandler((_page, permission) => PERMISSIONS.includes(permission));
}
