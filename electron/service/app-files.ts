import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { RENDERER } from './locations.ts';

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.map': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** The rest of the content security policy is in the page itself. */
const HEADERS = {
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

export interface AppFile {
  readonly headers: Record<string, string>;
  readonly body: Uint8Array<ArrayBuffer>;
}

/** A file of the built page, for the desktop and the browser alike. No name of these forms leads out of its folder. */
export async function readAppFile(path: string): Promise<AppFile | undefined> {
  const name = path || 'index.html';
  const type = TYPES[extname(name)];
  if (!type || !/^(assets\/)?[\w-][\w.-]*$/.test(name)) return undefined;
  const body = await readFile(join(RENDERER, name)).catch(() => undefined);
  return body && { headers: { ...HEADERS, 'Content-Type': type }, body };
}
