import {
  closeSync,
  fsyncSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename } from 'node:path';
import { ServiceError } from '../service/failure.ts';
import { checkFileSize } from './limits.ts';
import { explaining } from './storage-errors.ts';

export const SQLITE_HEADER_BYTES = 100;

export const isSqlite = (bytes: Uint8Array): boolean =>
  Buffer.from(bytes.subarray(0, 16)).toString('latin1') === 'SQLite format 3\0';

/** A device or a pipe could be read for ever. */
function sizeOfPlainFile(path: string): number {
  const stats = statSync(path);
  if (stats.isFile()) return stats.size;
  const kind = stats.isDirectory() ? 'a folder' : 'not a plain file';
  throw new ServiceError('unreadable', `${basename(path)} cannot be read: it is ${kind}.`);
}

/** At most so many bytes. */
export const readStart = (path: string, most: number): Buffer =>
  explaining(path, 'read', () => {
    const start = Buffer.alloc(Math.min(sizeOfPlainFile(path), most));
    const descriptor = openSync(path, 'r');
    try {
      return start.subarray(0, readSync(descriptor, start));
    } finally {
      closeSync(descriptor);
    }
  });

export const readHeader = (path: string): Buffer => readStart(path, SQLITE_HEADER_BYTES);

/** A deck, a library or a design. */
export const readInput = (path: string): Buffer =>
  explaining(path, 'read', () => {
    checkFileSize(basename(path), sizeOfPlainFile(path));
    return readFileSync(path);
  });

/** Beside the file, so that renaming it into place is one step. */
export const temporaryName = (path: string): string => `${path}.${process.pid}.part`;

/** Leaves either the old file or the whole new one. */
export function writeWhole(path: string, contents: Uint8Array | string): void {
  explaining(path, 'write', () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) return writeFileSync(path, contents);
    const target = existing ? realpathSync(path) : path;
    const temporary = temporaryName(target);
    const descriptor = openSync(temporary, 'w', existing?.mode);
    try {
      try {
        writeFileSync(descriptor, contents);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
