import { randomUUID } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { checkReplaceable, writeAtomically } from '../storage/files.ts';
import { LIMITS } from '../storage/limits.ts';
import { ProjectFile, type UnsavedDesigns } from '../storage/project-file.ts';
import type { UserData } from '../storage/user-data.ts';
import type { NewVariant } from '../storage/variants.ts';
import type { Project, UploadedFile } from './api.ts';
import { ServiceError } from './failure.ts';

interface OpenProject {
  file: ProjectFile;
  /** Set for a project that is only in memory. */
  memory?: { readonly name: string; readonly whyUnsaved?: string };
}

/** The projects that one window has open, by handle. Without user data, untitled ones live in memory. */
export class OpenProjects {
  readonly #byHandle = new Map<string, OpenProject>();
  readonly #userData: UserData | undefined;
  readonly #onOpened: (path: string) => void;

  constructor(userData: UserData | undefined, onOpened: (path: string) => void) {
    this.#userData = userData;
    this.#onOpened = onOpened;
  }

  #lookUp(handle: string): OpenProject {
    const entry = this.#byHandle.get(handle);
    if (!entry) throw new ServiceError('invalid', 'That project is not open.');
    return entry;
  }

  #adopt(entry: OpenProject, handle: string = randomUUID()): Project {
    this.#byHandle.set(handle, entry);
    if (!entry.memory) this.#onOpened(entry.file.path);
    return this.describe(handle);
  }

  file(handle: string): ProjectFile {
    return this.#lookUp(handle).file;
  }

  /** The file, for a change. An untitled project is kept for good once a change has been more than a look at it. */
  fileToEdit(handle: string, isWork = true): ProjectFile {
    const { file, memory } = this.#lookUp(handle);
    if (memory?.whyUnsaved) throw new ServiceError('unwritable', memory.whyUnsaved);
    if (isWork) this.#userData?.markEdited(file.path);
    return file;
  }

  /** Asks nothing of the file, which may be gone. */
  identify(handle: string): Pick<Project, 'name' | 'path'> {
    const { file, memory } = this.#lookUp(handle);
    if (memory) return { name: memory.name };
    if (this.#userData?.isUntitled(file.path)) return { name: this.#userData.nameOf(file.path) };
    return { name: parse(file.path).name, path: file.path };
  }

  describe(handle: string): Project {
    return { handle, ...this.identify(handle), ...this.file(handle).contents() };
  }

  open(path: string): Project {
    return this.#adopt({ file: ProjectFile.open(path) });
  }

  /** Where the app's folder cannot be written the project still opens, and each edit is told so. */
  createUntitled(name: string, variants: readonly NewVariant[]): Project {
    let whyUnsaved: string | undefined;
    try {
      if (this.#userData)
        return this.#adopt({ file: ProjectFile.create(this.#userData.reserveUntitled(name), variants) });
    } catch (thrown) {
      if (!(thrown instanceof ServiceError && thrown.code === 'unwritable')) throw thrown;
      whyUnsaved = `Voltsec's own folder takes no untitled project. ${thrown.message}`;
    }
    return this.#adopt({ file: ProjectFile.inMemory(variants), memory: { name, whyUnsaved } });
  }

  /** An untitled project from the bytes of a project file. */
  openCopy({ name, bytes }: UploadedFile): Project {
    if (!this.#userData) throw new ServiceError('unwritable', 'There is no folder for untitled projects.');
    const path = this.#userData.reserveUntitled(parse(name).name);
    try {
      writeAtomically(path, bytes);
      const project = this.open(path);
      this.#userData.markEdited(path);
      return project;
    } catch (thrown) {
      this.#userData.discardUntitled(path);
      if (!(thrown instanceof ServiceError)) throw thrown;
      const message = thrown.message.replace(parse(path).base, () => name);
      throw new ServiceError(thrown.code, message);
    }
  }

  /** The handle goes on with the new file. The open file is written in place, since Windows cannot rename over it. */
  async saveAs(handle: string, path: string, designs?: UnsavedDesigns): Promise<Project> {
    const old = this.file(handle);
    if (old.isAt(path)) {
      this.fileToEdit(handle).forceDesigns(designs);
      return this.describe(handle);
    }
    checkReplaceable(path);
    await old.copyTo(path, designs);
    const project = this.#adopt({ file: ProjectFile.open(path) }, handle);
    old.close();
    if (old.path !== path) this.#userData?.discardUntitled(old.path);
    return project;
  }

  async bytesOf(handle: string, designs?: UnsavedDesigns): Promise<Uint8Array> {
    const folder = mkdtempSync(join(tmpdir(), 'voltsec-'));
    try {
      const path = join(folder, 'copy.voltsec');
      await this.file(handle).copyTo(path, designs);
      if (statSync(path).size > LIMITS.messageBytes)
        throw new ServiceError('invalid', 'The project is too large to download.');
      return readFileSync(path);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  /** The handles whose files another window or the command line has written to since this was last asked. */
  changedElsewhere(): string[] {
    return [...this.#byHandle].filter(([, { file }]) => file.hasChangedElsewhere()).map(([handle]) => handle);
  }

  paths(): string[] {
    return [...this.#byHandle.values()].map(({ file }) => file.path);
  }

  close(handle: string): void {
    this.file(handle).close();
    this.#byHandle.delete(handle);
  }

  closeAll(): void {
    for (const handle of this.#byHandle.keys()) this.close(handle);
  }
}
