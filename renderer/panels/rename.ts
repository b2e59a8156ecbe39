import type { Draft } from 'immer';
import type { Design } from '../../solver/schematic/design.ts';
import { edit, editView } from '../editor/document.ts';

// A new name is carried into everything that used the old one.

interface Renaming {
  /** In an expression: a value, a trace, an output. */
  expression(text: string): string;
  /** In a bare name: a sweep's target, an input, a load. */
  target(text: string): string;
}

const same = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();
const CALL = /([\p{L}_][\p{L}\d_]*)\(([^()]*)\)/gu;
/** A probe of a net or a part, which is skipped whole; a number with its suffix; or a name that is not called. */
const WORD = /\b[vip]\([^()]*\)|[\d.][\p{L}\d_.]*|[\p{L}_][\p{L}\d_]*\(?/giu;

function partRenaming(from: string, to: string): Renaming {
  return {
    expression: (text) =>
      text.replace(CALL, (call, fn, inner) => (!same(fn, 'v') && same(inner, from) ? `${fn}(${to})` : call)),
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

function rename(label: string, change: (design: Draft<Design>) => Renaming | undefined): void {
  let renaming: Renaming | undefined;
  edit(label, (design) => {
    renaming = change(design);
    if (renaming) carryInDesign(design, renaming);
  });
  if (!renaming) return;
  const { expression, target } = renaming;
  editView((view) => {
    for (const slider of view.sliders) slider.target = target(slider.target);
    for (const pane of Object.values(view.plots).flatMap((plot) => plot.panes)) {
      pane.traces = pane.traces.map((trace) => expression(trace));
    }
  });
}

/** For a label, this renames its net. Nothing is carried while the old or the new name also means something else. */
export function renamePart(id: string, name: string): void {
  rename('Rename', ({ parts }) => {
    const part = parts.find((candidate) => candidate.id === id);
    if (!part) return undefined;
    const [from, isLabel] = [part.name, part.type === 'label'];
    const peers = parts.filter((other) => other.id !== id && (other.type === 'label') === isLabel);
    part.name = name;
    if (!from || !name || peers.some((other) => same(other.name, from) || same(other.name, name))) return undefined;
    return isLabel ? netRenaming(from, name) : partRenaming(from, name);
  });
}

export function renameParameter(id: string, name: string): void {
  rename('Rename parameter', ({ parameters }) => {
    const parameter = parameters.find((candidate) => candidate.id === id);
    if (!parameter) return undefined;
    const from = parameter.name;
    const clashes = parameters.some((other) => other.id !== id && (same(other.name, from) || same(other.name, name)));
    parameter.name = name;
    return from && name && !clashes ? parameterRenaming(from, name) : undefined;
  });
}
