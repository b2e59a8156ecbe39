import { homedir } from 'node:os';
import { join } from 'node:path';

/** The package's folder, which is two levels up from this file both as a source and as a bundle. */
const root = join(import.meta.dirname, '..', '..');

export const ASSETS = join(root, 'assets');
export const EXAMPLES = join(ASSETS, 'examples');
export const RENDERER = join(root, 'dist', 'renderer');

/** Where Electron keeps an app's data, so that the desktop and `serve` see the same recent projects. */
export function defaultUserData(): string {
  const { VOLTSEC_USER_DATA, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (VOLTSEC_USER_DATA) return VOLTSEC_USER_DATA;
  if (process.platform === 'win32') return join(APPDATA ?? join(homedir(), 'AppData', 'Roaming'), 'Voltsec');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Voltsec');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'Voltsec');
}
