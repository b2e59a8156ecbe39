import { type Draft, produce } from 'immer';
import type { Design, DesignPart } from '../../solver/schematic/design.ts';
import { currentDesign, documentStore, edit, editView, type Recipe } from '../session/document.ts';

// A new name is carried into everything that used the old one.

interface Renaming {
  /** In an expression: a value, a trace, an output. */
  expression(text: string): string;
  /** In a bare name: a sweep's target, an input, a load. */
  target(text: string): string;
}

const LABEL = 'Rename';
const same = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();
const CALL = /([\p{L}_][\p{L}\d_]*)\(([^()]*)\)/gu;
/** A probe of a net or a part, which is skipped whole; a number with its suffix; or a name that is not called. */
const WORD = /\b[vip]\([^()]*\)|[\d.][\p{L}\d_.]*|[\p{L}_][\p{L}\d_]*\(?/giu;

function partRenaming(from: string, to: string): Renaming {
  // An instance's name also starts the paths of what it holds: v(xa.sw).
  const inPaths = (inner: string): string =>
    inner.replace(/(?<=^|[,\s])[^,\s.:]+(?=[.:])/g, (first) => (same(first, from) ? to : first));
  return {
    expression: (text) =>
      text.replace(CALL, (_, fn, inner) => `${fn}(${!same(fn, 'v') && same(inner, from) ? to : inPaths(inner)})`),
    target(text) {
      const [part, ...rest] = text.split('.');
      return same(part, from) ? [to, ...rest].join('.') : text;
    },
  };
}

function netRenaming(from: string, to: string): Renaming {
  const nets = (inner: string): string => inner.replace(/[^,\s]+/g, (net) => (same(net, from) ? to : net));
  return {
    expression: (text) => text.replace(CALL, (call, fn, inner) => (same(fn, 'v') ? `${fn}(${nets(inner)})` : call)),
    target: (text) => text,
  };
}

function parameterRenaming(from: string, to: string): Renaming {
  return {
    expression: (text) => text.replace(WORD, (word) => (same(word, from) ? to : word)),
    target: (text) => (same(text, from) ? to : text),
  };
}

/** The fields of analyses, studies, measurements and tolerances that hold bare names, and those that hold expressions. */
const TARGET_FIELDS = new Set(['target', 'input', 'probe', 'loads']);
const EXPRESSION_FIELDS = new Set(
  'expression output saved stop start maxStep values from to points at min max'.split(' '),
);

function carryInFields(holder: object, renaming: Renaming, listName?: string): void {
  for (const [key, value] of Object.entries(holder)) {
    const field = listName ?? key;
    if (typeof value === 'object' && value) carryInFields(value, renaming, Array.isArray(value) ? key : undefined);
    if (typeof value !== 'string') continue;
    if (TARGET_FIELDS.has(field)) Reflect.set(holder, key, renaming.target(value));
    if (EXPRESSION_FIELDS.has(field)) Reflect.set(holder, key, renaming.expression(value));
  }
}

function carryInDesign(design: Draft<Design>, renaming: Renaming): void {
  const { parts, parameters, analyses, studies, measurements, tolerances, loads } = design;
  for (const { values } of parts) for (const key of Object.keys(values)) values[key] = renaming.expression(values[key]);
  for (const parameter of parameters) parameter.value = renaming.expression(parameter.value);
  carryInFields({ analyses, studies, measurements, tolerances, loads }, renaming);
}

/** What an edit renamed. Nothing is carried while the old or the new name also means something else. */
function renamingBetween(before: Design, after: Design): Renaming | undefined {
  const isLabel = ({ type }: DesignPart): boolean => type === 'label';
  const kinds = [
    [partRenaming, ({ parts }: Design) => parts.filter((part) => !isLabel(part))],
    [netRenaming, ({ parts }: Design) => parts.filter(isLabel)],
    [parameterRenaming, ({ parameters }: Design) => parameters],
  ] as const;
  for (const [renaming, itemsOf] of kinds) {
    const [old, now] = [before, after].map((design) => itemsOf(design).map(({ name }) => name));
    const at = old.findIndex((name, k) => name !== now[k]);
    const [from, to] = [old[at], now[at]];
    if (from && to && !old.some((name, k) => k !== at && (same(name, from) || same(name, to))))
      return renaming(from, to);
  }
  return undefined;
}

function carryInView({ expression, target }: Renaming): void {
  editView((view) => {
    for (const slider of view.sliders) slider.target = target(slider.target);
    for (const pane of Object.values(view.plots).flatMap((plot) => plot.panes)) {
      for (const [k, trace] of pane.traces.entries()) pane.traces[k] = expression(trace);
    }
  });
}

function rename(list: 'parts' | 'parameters', id: string, name: string): void {
  const before = currentDesign();
  const setName: Recipe = (design) => {
    for (const item of design[list]) if (item.id === id) item.name = name;
  };
  const renaming = renamingBetween(before, produce(before, setName));
  edit(LABEL, (design) => {
    setName(design);
    if (renaming) carryInDesign(design, renaming);
  });
  if (renaming) carryInView(renaming);
}

/** For a label, this renames its net. */
export const renamePart = (id: string, name: string): void => rename('parts', id, name);
export const renameParameter = (id: string, name: string): void => rename('parameters', id, name);

// Undo and redo leave the view alone, so its traces and sliders have to follow by themselves.
documentStore.subscribe((now, before) => {
  const left = [now.past.at(-1), now.future.at(-1)].find((step) => step?.design === before.design);
  const renaming = left?.label === LABEL && renamingBetween(before.design, now.design);
  if (renaming) carryInView(renaming);
});
