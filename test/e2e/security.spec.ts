import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixture.ts';

test("the desktop's page is confined to the service", async ({ desktop, folder, complaints }) => {
  const page = await desktop.launch();
  const path = join(folder, 'private.cir');
  writeFileSync(path, 'title\nR1 a 0 1\n');

  const preferences = await desktop.electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    webSecurity: true,
    webviewTag: false,
  });

  const findings = await page.evaluate(async (path) => {
    const replyTo = (id, method, request) =>
      new Promise((resolve) => {
        voltsec.onReply((reply) => reply.id === id && resolve(reply.failure?.code));
        voltsec.send({ id, method, request });
      });
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.injected = true' }));
    const forged = Object.defineProperty(new File([], 'private.cir'), 'path', { value: path });
    return {
      node: [typeof require, typeof process],
      inlineScript: window.injected,
      newWindow: window.open('app://voltsec/index.html'),
      notifications: await Notification.requestPermission(),
      forgedDrop: voltsec.pathOfFile(forged),
      unopenedPath: await replyTo(-1, 'openProject', { path }),
      malformedCall: await replyTo(-2, 'saveDesign', { handle: 3 }),
    };
  }, path);
  expect(findings).toEqual({
    node: ['undefined', 'undefined'],
    inlineScript: undefined,
    newWindow: null,
    notifications: 'denied',
    forgedDrop: '',
    unopenedPath: 'invalid',
    malformedCall: 'invalid',
  });

  const isPrevented = await desktop.electron.evaluate(
    ({ BrowserWindow }) =>
      new Promise((resolve) => {
        const [{ webContents }] = BrowserWindow.getAllWindows();
        webContents.once('will-navigate', (event) => resolve(event.defaultPrevented));
        void webContents.executeJavaScript('location.href = "app://voltsec/elsewhere.html"');
      }),
  );
  expect(isPrevented).toBe(true);
  expect(complaints.splice(0)).toEqual([expect.stringContaining('Content Security Policy')]);
});
