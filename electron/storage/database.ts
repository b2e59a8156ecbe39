import { constants, copyFileSync, existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { messageOf, ServiceError } from '../service/failure.ts';
import { isSqlite, readHeader, SQLITE_HEADER_BYTES } from './files.ts';
import { APPLICATION_ID, MIGRATIONS } from './migrations.ts';
import { damaged, explained, explaining } from './storage-errors.ts';

/** In a larger file the samples are not walked on opening: each run's checksum covers them when it is read. */
const FULL_CHECK_BYTES = 32 * 2 ** 20;
/** How long to wait for another program's write, in ms. */
export const LOCK_PATIENCE = 3000;
const APPLICATION_ID_OFFSET = 68;
const USER_VERSION_OFFSET = 60;

/** The journal is SQLite's default, which exists only during a write: at any other time the project is one file. */
function connect(path: string, fileMustExist: boolean): Database {
  const database = new Sqlite(path, { fileMustExist, timeout: LOCK_PATIENCE });
  database.pragma('trusted_schema = OFF');
  database.pragma('foreign_keys = ON');
  return database;
}

const formatOf = (database: Database): number => database.pragma('user_version', { simple: true }) as number;

function migrate(database: Database, migrations: readonly string[]): void {
  const upgrade = database.transaction(() => {
    for (const migration of migrations.slice(formatOf(database))) database.exec(migration);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${migrations.length}`);
  });
  upgrade.immediate();
}

/** An empty project, at a path where no file is, or at `:memory:`. */
export function createDatabase(path: string, migrations = MIGRATIONS): Database {
  const database = connect(path, false);
  try {
    database.pragma('page_size = 8192');
    database.pragma('auto_vacuum = FULL');
    migrate(database, migrations);
    return database;
  } catch (thrown) {
    database.close();
    throw thrown;
  }
}

/** Reads the header without SQLite, which might write to another program's database merely by opening it. */
function checkHeader(path: string, newestFormat: number): void {
  const header = readHeader(path);
  const name = basename(path);
  if (header.length === 0) throw new ServiceError('unreadable', `${name} is empty.`);
  if (!isSqlite(header)) throw new ServiceError('unreadable', `${name} is not a Voltsec project.`);
  if (header.length < SQLITE_HEADER_BYTES) throw damaged(path, 'it is cut short');
  if (header.readInt32BE(APPLICATION_ID_OFFSET) !== APPLICATION_ID) {
    throw new ServiceError('unreadable', `${name} is another program's database, not a Voltsec project.`);
  }
  const format = header.readInt32BE(USER_VERSION_OFFSET);
  if (format < 1) throw damaged(path, 'it names no format');
  if (format > newestFormat) {
    const formats = `format ${format}; this one reads up to ${newestFormat}`;
    throw new ServiceError('unreadable', `${name} is from a newer Voltsec (${formats}). Update to open it.`);
  }
}

const schemaOf = (database: Database): string =>
  JSON.stringify(database.prepare('SELECT name, sql FROM sqlite_schema ORDER BY name').all());

/** Tables must be exactly those of the format, so that no view or trigger of another's making ever runs. */
function checkContents(path: string, database: Database, migrations: readonly string[]): void {
  const model = createDatabase(':memory:', migrations.slice(0, formatOf(database)));
  const [expected, tables] = [
    schemaOf(model),
    model.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all(),
  ];
  model.close();
  if (schemaOf(database) !== expected) throw damaged(path, 'its tables are not those of a project');

  const scopes = statSync(path).size <= FULL_CHECK_BYTES ? [1] : tables.filter((table) => table !== 'samples');
  for (const scope of scopes) {
    if (database.pragma(`quick_check(${scope})`, { simple: true }) !== 'ok') {
      throw damaged(path, 'some of its pages do not fit together');
    }
  }
}

/** `boost.voltsec.format-1.backup`. An earlier backup is never overwritten. */
function backUp(path: string, format: number): void {
  let backup = `${path}.format-${format}.backup`;
  for (let count = 2; existsSync(backup); count++) backup = `${path}.format-${format}.backup-${count}`;
  explaining(backup, 'write', () => copyFileSync(path, backup, constants.COPYFILE_EXCL));
}

/** Opens a project, and brings one of an older format up to date. A file that is refused stays as it was. */
export function openDatabase(path: string, migrations = MIGRATIONS): Database {
  checkHeader(path, migrations.length);
  let database: Database | undefined;
  try {
    database = connect(path, true);
    checkContents(path, database, migrations);
    if (formatOf(database) < migrations.length) {
      backUp(path, formatOf(database));
      migrate(database, migrations);
    }
    return database;
  } catch (thrown) {
    database?.close();
    const failure = explained(thrown, path, 'read');
    if (failure instanceof ServiceError) throw failure;
    throw new ServiceError('unreadable', `${basename(path)} cannot be opened: ${messageOf(thrown)}.`);
  }
}
