import { randomUUID } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import type { Design } from '../../solver/schematic/design.ts';
import type { Api, Project, Variant } from '../service/api.ts';
import { ServiceError } from '../service/failure.ts';
import { designFromJson, designToJson } from './design-json.ts';
import { LIMITS } from './limits.ts';

// The queries on variants. The caller holds a transaction.

export interface NewVariant {
  readonly name: string;
  readonly design: Design;
  readonly parentId?: string;
  /** These three are given when a project is rebuilt from memory. */
  readonly id?: string;
  readonly note?: string;
  readonly colour?: number;
}

export type VariantChange = Omit<Parameters<Api['updateVariant']>[0], 'handle' | 'variantId'>;
type Marks = Pick<Project, 'activeVariantId' | 'baselineVariantId'>;
type Heading = Pick<Variant, 'id' | 'name' | 'colour' | 'revision'>;

const NOT_REMOVED = 'FROM variant WHERE removed_at IS NULL ORDER BY position';

const headings = (database: Database): Heading[] =>
  database.prepare<[], Heading>(`SELECT id, name, colour, revision ${NOT_REMOVED}`).all();

export const listVariants = (database: Database): Variant[] =>
  database
    .prepare<[], Omit<Variant, 'design'> & { design: string }>(
      `SELECT id, name, note, colour, revision, design ${NOT_REMOVED}`,
    )
    .all()
    .map((row) => ({ ...row, design: designFromJson(`the variant "${row.name}"`, row.design) }));

export const readMarks = (database: Database): Marks | undefined =>
  database
    .prepare<[], Marks>(
      'SELECT active_variant_id AS activeVariantId, baseline_variant_id AS baselineVariantId FROM project',
    )
    .get();

export function existingVariant(database: Database, id: string): Heading {
  const variant = headings(database).find((heading) => heading.id === id);
  if (!variant) throw new ServiceError('conflict', 'That variant is no longer in the project.');
  return variant;
}

const isTaken = (name: string, others: readonly Heading[]): boolean =>
  others.some((other) => other.name.toLowerCase() === name.toLowerCase());

function checkedName(typed: string, others: readonly Heading[]): string {
  const name = typed.trim().normalize();
  if (!name) throw new ServiceError('invalid', 'A variant needs a name.');
  if (isTaken(name, others)) throw new ServiceError('invalid', `There is already a variant named "${name}".`);
  return name;
}

function freeColour(others: readonly Heading[]): number {
  const used = new Set(others.map((other) => other.colour));
  let colour = 0;
  while (used.has(colour)) colour++;
  return colour;
}

/** The first one is the active variant and the baseline. */
export function addVariant(database: Database, variant: NewVariant): void {
  const others = headings(database);
  if (others.length >= LIMITS.variants) {
    throw new ServiceError('invalid', `A project holds at most ${LIMITS.variants} variants.`);
  }
  const { id = randomUUID(), note = '', colour = freeColour(others), parentId = null } = variant;
  database
    .prepare(
      `INSERT INTO variant (id, position, parent_id, name, note, colour, design) VALUES (
         ?, (SELECT coalesce(max(position) + 1, 0) FROM variant), (SELECT id FROM variant WHERE id = ?), ?, ?, ?, ?)`,
    )
    .run(id, parentId, checkedName(variant.name, others), note, colour, designToJson(variant.design));
  database.prepare('INSERT OR IGNORE INTO project VALUES (1, ?, ?)').run(id, id);
}

/** Gives the new revision. */
export function saveDesign(database: Database, id: string, design: Design, revision: number): number {
  const stored = existingVariant(database, id);
  if (stored.revision !== revision) {
    throw new ServiceError('conflict', `"${stored.name}" was changed by another window or by the command line.`);
  }
  database
    .prepare('UPDATE variant SET design = ?, revision = ? WHERE id = ?')
    .run(designToJson(design), revision + 1, id);
  return revision + 1;
}

export function updateVariant(database: Database, id: string, { name, note, active, baseline }: VariantChange): void {
  existingVariant(database, id);
  if (name !== undefined) {
    const others = headings(database).filter((other) => other.id !== id);
    database.prepare('UPDATE variant SET name = ? WHERE id = ?').run(checkedName(name, others), id);
  }
  if (note !== undefined) database.prepare('UPDATE variant SET note = ? WHERE id = ?').run(note, id);
  if (active) database.prepare('UPDATE project SET active_variant_id = ?').run(id);
  if (baseline) database.prepare('UPDATE project SET baseline_variant_id = ?').run(id);
}

/** Only hides it, with its runs, until `purgeVariant`. */
export function removeVariant(database: Database, id: string): void {
  existingVariant(database, id);
  const successor = headings(database).find((other) => other.id !== id);
  if (!successor) throw new ServiceError('invalid', 'The last variant of a project cannot be removed.');
  database.prepare('UPDATE variant SET removed_at = ? WHERE id = ?').run(Date.now(), id);
  for (const mark of ['active_variant_id', 'baseline_variant_id']) {
    database.prepare(`UPDATE project SET ${mark} = ? WHERE ${mark} = ?`).run(successor.id, id);
  }
}

/** Where its name or colour has been taken meanwhile, it gets another. */
export function restoreVariant(database: Database, id: string): void {
  const removed = database
    .prepare<[string], Heading>('SELECT name, colour FROM variant WHERE id = ? AND removed_at IS NOT NULL')
    .get(id);
  if (!removed) throw new ServiceError('invalid', 'There is no such variant to restore.');
  const others = headings(database);
  let { name, colour } = removed;
  for (let count = 2; isTaken(name, others); count++) name = `${removed.name} ${count}`;
  if (others.some((other) => other.colour === colour)) colour = freeColour(others);
  database.prepare('UPDATE variant SET removed_at = NULL, name = ?, colour = ? WHERE id = ?').run(name, colour, id);
}

export const removedVariants = (database: Database): { id: string; removedAt: number }[] =>
  database
    .prepare<[], { id: string; removedAt: number }>(
      'SELECT id, removed_at AS removedAt FROM variant WHERE removed_at IS NOT NULL',
    )
    .all();

export function purgeVariant(database: Database, id: string): void {
  database.prepare('DELETE FROM variant WHERE id = ? AND removed_at IS NOT NULL').run(id);
}

/** Saves a design without regard to revisions, and brings its variant back if that was removed. */
export function forceDesign(database: Database, id: string, design: Design): void {
  if (removedVariants(database).some((variant) => variant.id === id)) restoreVariant(database, id);
  const stored = headings(database).find((heading) => heading.id === id);
  if (stored) saveDesign(database, id, design, stored.revision);
  else addVariant(database, { id, name: `recovered ${id.slice(0, 4)}`, design });
}
