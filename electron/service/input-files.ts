import { readdirSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { decodeText } from '../../solver/netlist/decode.ts';
import { type FileAccess, gatherIncludes } from '../../solver/netlist/includes.ts';
import { type Design, emptyDesign, type NetlistFile } from '../../solver/schematic/design.ts';
import { designFromJson } from '../storage/design-json.ts';
import { isSqlite, readHeader, readInput, readStart } from '../storage/files.ts';
import { checkFileSize } from '../storage/limits.ts';
import type { UploadedFile } from './api.ts';
import { ServiceError } from './failure.ts';

// Decks, libraries and designs, from the disk or from a window's upload.

export const isProject = (name: string, bytes: Uint8Array): boolean => /\.voltsec$/i.test(name) || isSqlite(bytes);

export const isProjectFile = (path: string): boolean => isProject(path, readHeader(path));

function orElse<Value>(attempt: () => Value, fallback: Value): Value {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}

const diskAccess = (folder: string): FileAccess => ({
  read: (path, most) => orElse<Uint8Array | undefined>(() => readStart(resolve(folder, path), most), undefined),
  list: (path) => orElse(() => readdirSync(resolve(folder, path)), []),
});

/** An upload can include only what came with it, and nothing from the disk. */
const uploadAccess = (files: readonly UploadedFile[]): FileAccess => ({
  read: (path, most) => files.find(({ name }) => name === path)?.bytes.subarray(0, most),
  list: (folder) => (folder === '.' ? files.map(({ name }) => name) : []),
});

function textFile({ name, bytes }: UploadedFile): NetlistFile {
  checkFileSize(name, bytes.length);
  const text = decodeText(bytes);
  if (text.trim() === '') throw new ServiceError('invalid', `${name} is empty.`);
  if (text.replace(/\0+$/, '').includes('\0'))
    throw new ServiceError('invalid', `${name} is not a deck, a design or a project.`);
  return { name, text };
}

function designOf(file: UploadedFile, access: FileAccess): Design {
  const deck = textFile(file);
  if (/\.json$/i.test(deck.name) || /^\s*\{\s*"/.test(deck.text)) return designFromJson(deck.name, deck.text);
  return { ...emptyDesign(), deck, libraries: gatherIncludes(deck, access) };
}

/** The library comes first. It is reached as a deck would reach it, since its own first line is no title. */
function libraryOf(file: UploadedFile, access: FileAccess): NetlistFile[] {
  const { name } = textFile(file);
  return gatherIncludes({ name: '', text: `title\n.INC "${name}"` }, access);
}

const fromDisk = (path: string): UploadedFile => ({ name: basename(path), bytes: readInput(path) });

/** A deck, with what it includes, or a design. */
export const readDesignFile = (path: string): Design => designOf(fromDisk(path), diskAccess(dirname(path)));

export const readLibraryFile = (path: string): NetlistFile[] => libraryOf(fromDisk(path), diskAccess(dirname(path)));

/** Of several files, the first that none of the others includes. */
function mainFile(files: readonly UploadedFile[]): UploadedFile {
  const included = new Set(
    files.flatMap((file) => orElse(() => libraryOf(file, uploadAccess(files)).slice(1), [])).map(({ name }) => name),
  );
  const roots = files.filter(({ name }) => !included.has(name));
  return roots.find(({ name }) => /\.(json|cir|net|sp)$/i.test(name)) ?? roots[0] ?? files[0];
}

export function uploadedDesign(files: readonly UploadedFile[]): { name: string; design: Design } {
  const file = mainFile(files);
  return { name: file.name, design: designOf(file, uploadAccess(files)) };
}

export const uploadedLibrary = (files: readonly UploadedFile[]): NetlistFile[] =>
  libraryOf(mainFile(files), uploadAccess(files));
