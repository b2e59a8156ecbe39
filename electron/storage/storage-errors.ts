import { basename } from 'node:path';
import { ServiceError } from '../service/failure.ts';

const DAMAGED = /^SQLITE_(CORRUPT|NOTADB)/;

/** By SQLite's or the system's code; the first match counts. */
const REASONS: readonly (readonly [RegExp, string])[] = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT|EFBIG)/, 'the disk is full'],
  [/^SQLITE_READONLY_DBMOVED/, 'the file was moved, replaced or deleted'],
  [/^(SQLITE_READONLY|EROFS)/, 'the file or its folder is read-only'],
  [/^(SQLITE_CANTOPEN|SQLITE_PERM|EACCES|EPERM)/, 'access to the file or its folder is denied'],
  [/^(SQLITE_BUSY|SQLITE_LOCKED|EBUSY)/, 'another program holds it locked'],
  [/^(SQLITE_IOERR|EIO)/, 'the disk is full or cannot be reached'],
  [/^(ENOENT|ENOTDIR)/, 'there is no such file or folder'],
  [/^EISDIR/, 'it is a folder'],
  [/^EEXIST/, 'it exists already'],
  [/^(ENAMETOOLONG|ELOOP|EINVAL)/, 'the system does not accept that name'],
  [DAMAGED, 'the file is damaged'],
];

export const damaged = (path: string, detail: string): ServiceError =>
  new ServiceError('unreadable', `${basename(path)} is damaged: ${detail.replace(/\.$/, '')}.`);

/** A failure of the disk or of SQLite as a sentence. Any other exception comes back as it is. */
export function explained(thrown: unknown, path: string, action: 'read' | 'write'): unknown {
  const code = String((thrown as { code?: unknown } | undefined)?.code);
  const reason = REASONS.find(([pattern]) => pattern.test(code))?.[1];
  if (!reason) return thrown;
  return action === 'read'
    ? new ServiceError('unreadable', `${basename(path)} cannot be read: ${reason}.`)
    : new ServiceError('unwritable', `${basename(path)} cannot be saved: ${reason}.`);
}

export function explaining<Value>(path: string, action: 'read' | 'write', work: () => Value): Value {
  try {
    return work();
  } catch (thrown) {
    throw explained(thrown, path, action);
  }
}
