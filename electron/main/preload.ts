import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopBridge } from '../service/protocol.ts';
import { CHANNELS } from './channels.ts';

let prepareToClose = async (): Promise<boolean> => true;
ipcRenderer.on(CHANNELS.closing, async () => ipcRenderer.send(CHANNELS.closing, await prepareToClose()));

/** Electron 25 has no `webUtils`, but a path on the file. The getter is ours, so the page cannot forge its answer. */
function pathOf(file: File): string {
  if (webUtils) return webUtils.getPathForFile(file);
  return Object.getOwnPropertyDescriptor(File.prototype, 'path')?.get?.call(file) ?? '';
}

const bridge: DesktopBridge = {
  send: (call) => ipcRenderer.send(CHANNELS.call, call),
  onReply(listener) {
    ipcRenderer.on(CHANNELS.reply, (_event, packet) => listener(packet));
  },
  setMenu: (items) => ipcRenderer.send(CHANNELS.menu, items),
  pathOfFile(file) {
    const path = pathOf(file);
    if (path) ipcRenderer.send(CHANNELS.dropped, path);
    return path;
  },
  onClosing(prepare) {
    prepareToClose = prepare;
  },
};

contextBridge.exposeInMainWorld('voltsec', bridge);
