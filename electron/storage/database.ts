import { constants, copyFileSync, existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { ifPossible, messageOf, ServiceError } from '../service/failure.ts';
import { isSqlite, readHeader, SQLITE_HEADER_BYTES } from './files.ts';
import { APPLICATION_ID, MIGRATIONS } from './migrations.ts';
import { damaged, explained, explaining } from './storage-errors.ts';

/** In a larger file the samples are not walked on opening: each run's checksum covers them when it is read. */
const FULL_CHECK_BYTES = 32 * 2 ** 20;
/** How long to wait for another program's write, in ms. */
export const LOCK_TIMEOUT = 3000;
const APPLICATION_ID_OFFSET = 68;
const USER_VERSION_OFFSET = 60;

/** A commit syncs the journal's folder too (EXTRA), and on macOS the drive's own cache (fullfsync). */
const PRAGMAS =
  'PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = ON; PRAGMA fullfsync = ON; PRAGMA synchronous = EXTRA';
/** An index that refuses no row and calls no function. */
const PLAIN_INDEX = /^CREATE INDEX [^()]*\([^()]*\)[^()]*$/;

const formatOf = (database: Database): number => database.pragma('user_version', { simple: true }) as number;

function migrate(database: Database, migrations: readonly string[]): void {
  const upgrade = database.transaction(() => {
    for (const migration of migrations.slice(formatOf(database))) database.exec(migration);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${migrations.length}`);
  });
  upgrade.immediate();
}

/** An empty project in memory. */
export function createDatabase(migrations = MIGRATIONS): Database {
  const database = new Sqlite(':memory:').exec(`PRAGMA page_size = 8192; PRAGMA auto_vacuum = FULL; ${PRAGMAS}`);
  migrate(database, migrations);
  return database;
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

/** The SQL of each object, by its type and name, without the statistics that ANALYZE keeps. */
function schemaOf(database: Database): Map<string, string> {
  const query = `SELECT type || ' ' || name, coalesce(sql, '') FROM sqlite_schema
                 WHERE NOT (type = 'table' AND name GLOB 'sqlite_stat[1-4]')`;
  return new Map(database.prepare<[], [string, string]>(query).raw().all());
}

/** The schema must be that of the format, but for plain indexes, so that no SQL of another's making ever runs. */
function checkContents(path: string, database: Database, migrations: readonly string[]): void {
  const model = createDatabase(migrations.slice(0, formatOf(database)));
  const [expected, found] = [schemaOf(model), schemaOf(database)];
  model.close();
  if ([...expected].some(([object, sql]) => found.get(object) !== sql))
    throw damaged(path, 'its tables are not those of a project');
  const [added] = [...found].find(([object, sql]) => !expected.has(object) && !PLAIN_INDEX.test(sql)) ?? [];
  if (added) {
    const advice = 'which is no part of a project. Drop it with an SQLite tool, and the project will open';
    throw new ServiceError('unreadable', `${basename(path)} has the ${added}, ${advice}.`);
  }

  const tables = [...expected.keys()].flatMap((object) => /^table (?!samples$)(.*)/.exec(object)?.[1] ?? []);
  const scopes = statSync(path).size <= FULL_CHECK_BYTES ? [1] : tables;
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

/** A rollback journal exists only during a write, so at any other time the project is one file. A tool may have set WAL. */
function useRollbackJournal(database: Database): void {
  // This fails while the tool has the file open, or if it is read-only. WAL works meanwhile.
  ifPossible(() => database.pragma('journal_mode = DELETE'));
}

/** Opens a project, and brings one of an older format up to date. A file that is refused stays as it was. */
export function openDatabase(path: string, migrations = MIGRATIONS): Database {
  checkHeader(path, migrations.length);
  let database: Database | undefined;
  try {
    database = new Sqlite(path, { fileMustExist: true, timeout: LOCK_TIMEOUT });
    database.exec(PRAGMAS);
    checkContents(path, database, migrations);
    useRollbackJournal(database);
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
