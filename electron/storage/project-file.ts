import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Database, Transaction } from 'better-sqlite3';
import type { Result } from '../../solver/analyses/result.ts';
import type { Design } from '../../solver/schematic/design.ts';
import type { KeptStudy } from '../../solver/studies/kept.ts';
import type { Project, RunRecord, Variant } from '../service/api.ts';
import { ifPossible, ServiceError } from '../service/failure.ts';
import { createDatabase, LOCK_TIMEOUT, openDatabase } from './database.ts';
import { fileIdentity, replacementFor, writeAtomically } from './files.ts';
import * as runs from './runs.ts';
import { damaged, explained, explaining } from './storage-errors.ts';
import * as studies from './studies.ts';
import * as variants from './variants.ts';

export type Contents = Omit<Project, 'handle' | 'name' | 'path'>;
/** By variant id. */
export type UnsavedDesigns = Readonly<Record<string, Design>>;

const IN_MEMORY = ':memory:';
/** A variant removed by a window that was then killed is purged after this long, in ms. */
const REMOVAL_GRACE = 86_400_000;

function seededDatabase(seeds: readonly variants.NewVariant[]): Database {
  const database = createDatabase();
  database.transaction(() => {
    for (const seed of seeds) variants.addVariant(database, seed);
  })();
  return database;
}

/** A journal left beside an earlier file of this name would be played back into the new one. */
function discard(path: string, endings = ['-journal', '']): void {
  for (const ending of endings) rmSync(path + ending, { force: true });
}

/** One connection to a project file. Every change is a transaction that is on the disk when the method returns. */
export class ProjectFile {
  readonly path: string;
  readonly #database: Database;
  readonly #identity: string | undefined;
  readonly #removedHere = new Set<string>();
  #dataVersion: unknown;
  #lastRead: Contents;

  private constructor(path: string, database: Database) {
    this.path = path;
    this.#database = database;
    this.#identity = path === IN_MEMORY ? undefined : fileIdentity(path);
    try {
      this.#lastRead = this.contents();
      this.#dataVersion = database.pragma('data_version', { simple: true });
    } catch (thrown) {
      database.close();
      throw thrown;
    }
  }

  static open(path: string): ProjectFile {
    return new ProjectFile(path, openDatabase(path));
  }

  /** Replaces any file at the path, once the new one is whole. */
  static create(path: string, seeds: readonly variants.NewVariant[]): ProjectFile {
    const model = seededDatabase(seeds);
    writeAtomically(path, model.serialize());
    model.close();
    discard(path, ['-journal']);
    return ProjectFile.open(path);
  }

  static inMemory(seeds: readonly variants.NewVariant[]): ProjectFile {
    return new ProjectFile(IN_MEMORY, seededDatabase(seeds));
  }

  readonly #read: runs.Transact = (work) => explaining(this.path, 'read', () => this.#transaction(work).deferred());

  readonly #write: runs.Transact = (work) => explaining(this.path, 'write', () => this.#transaction(work).immediate());

  #transaction<Value>(work: (database: Database) => Value): Transaction<() => Value> {
    if (!this.#database.open) throw new ServiceError('invalid', 'The project has been closed.');
    return this.#database.transaction(() => work(this.#database));
  }

  contents(): Contents {
    this.#lastRead = this.#read((database) => {
      const list = this.#variantsOf(database);
      const marks = variants.readMarks(database);
      const isMarked = (id: string): boolean => list.some((variant) => variant.id === id);
      if (!marks || !Object.values(marks).every(isMarked))
        throw damaged(this.path, 'its active or baseline variant is missing');
      return { variants: list, ...marks, runs: runs.listRuns(database) };
    });
    return this.#lastRead;
  }

  #variantsOf(database: Database): Variant[] {
    try {
      return variants.listVariants(database);
    } catch (thrown) {
      if (!(thrown instanceof ServiceError)) throw thrown;
      throw new ServiceError('unreadable', `${basename(this.path)} cannot be read: ${thrown.message}`);
    }
  }

  /** Whether another connection has written since this was last asked. Never waits for one that is writing now. */
  hasChangedElsewhere(): boolean {
    const before = this.#dataVersion;
    this.#database.pragma('busy_timeout = 0');
    // If it is locked or gone, the next question or the next save will tell.
    this.#dataVersion = ifPossible(() => this.#database.pragma('data_version', { simple: true })) ?? before;
    this.#database.pragma(`busy_timeout = ${LOCK_TIMEOUT}`);
    return this.#dataVersion !== before;
  }

  /** Whether saving the design would change more than how it is looked at. */
  wouldChangeCircuit(id: string, design: Design): boolean {
    const stored = this.#lastRead.variants.find((variant) => variant.id === id)?.design;
    return JSON.stringify({ ...stored, view: undefined }) !== JSON.stringify({ ...design, view: undefined });
  }

  saveDesign(id: string, design: Design, revision: number): number {
    const saved = this.#write((database) => variants.saveDesign(database, id, design, revision));
    const updated = this.#lastRead.variants.map((variant) => (variant.id === id ? { ...variant, design } : variant));
    this.#lastRead = { ...this.#lastRead, variants: updated };
    return saved;
  }

  addVariant(variant: variants.NewVariant): void {
    this.#write((database) => variants.addVariant(database, variant));
  }

  updateVariant(id: string, change: variants.VariantChange): void {
    this.#write((database) => variants.updateVariant(database, id, change));
  }

  /** It can be restored until this connection is closed. */
  removeVariant(id: string): void {
    this.#write((database) => variants.removeVariant(database, id));
    this.#removedHere.add(id);
  }

  restoreVariant(id: string): void {
    this.#write((database) => variants.restoreVariant(database, id));
    this.#removedHere.delete(id);
  }

  storeRun(record: RunRecord, design: Design, result: Result): Promise<number> {
    return runs.storeRun(this.#write, record, design, result);
  }

  loadResult(runId: number): Promise<Result> {
    return runs.loadResult(this.#read, this.path, runId);
  }

  loadRunDesign(runId: number): Design {
    return this.#read((database) => runs.loadRunDesign(database, runId));
  }

  /** It replaces the study's earlier result. That of a removed study stays, for undo, until the project is closed. */
  storeStudy(variantId: string, kept: KeptStudy): Promise<void> {
    return studies.storeStudy(this.#write, variantId, kept);
  }

  loadStudy(variantId: string, studyId: string): Promise<KeptStudy | undefined> {
    return studies.loadStudy(this.#read, this.path, variantId, studyId);
  }

  /** If this file can no longer be read, the designs that it last held are rescued without their runs. */
  async #duplicate(path: string): Promise<ProjectFile> {
    try {
      await this.#database.backup(path);
      return ProjectFile.open(path);
    } catch (thrown) {
      discard(path);
      if (this.#isReadable()) throw thrown;
      return ProjectFile.create(path, this.#lastRead.variants);
    }
  }

  #isReadable(): boolean {
    return ifPossible(() => this.#read((database) => database.pragma('quick_check(1)', { simple: true }))) === 'ok';
  }

  /** Whether the path leads to the very file that is open, and not to one that has taken its place. */
  isAt(path: string): boolean {
    return this.#identity !== undefined && this.#identity === fileIdentity(path);
  }

  /** Saves the designs, whatever has become of their variants meanwhile. */
  forceDesigns(designs: UnsavedDesigns = {}): void {
    this.#write((database) => {
      for (const [id, design] of Object.entries(designs)) variants.forceDesign(database, id, design);
    });
  }

  /** Writes a copy, with `designs` in it, that replaces any file at the path once it is whole. */
  async copyTo(path: string, designs?: UnsavedDesigns): Promise<void> {
    const { temporary, target, commit } = replacementFor(path);
    try {
      writeFileSync(temporary, '');
      const copy = await this.#duplicate(temporary);
      try {
        copy.forceDesigns(designs);
        copy.#write((database) => {
          for (const { id } of variants.removedVariants(database)) variants.purgeVariant(database, id);
        });
      } finally {
        copy.close();
      }
      discard(target, ['-journal']);
      commit();
    } catch (thrown) {
      if (existsSync(temporary)) discard(temporary);
      throw explained(thrown, path, 'write');
    }
  }

  close(): void {
    try {
      const due = this.#read(variants.removedVariants).filter(
        ({ id, removedAt }) => this.#removedHere.has(id) || removedAt < Date.now() - REMOVAL_GRACE,
      );
      for (const { id } of due) this.#write((database) => variants.purgeVariant(database, id));
      for (const id of this.#read(studies.abandonedStudies)) this.#write((database) => runs.removeRun(database, id));
    } catch {
      // Removed variants and studies stay hidden, and a later closing purges them.
    }
    this.#database.close();
  }
}
