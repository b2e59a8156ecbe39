import type { Analysis, AnalysisOf, Range, Setting, Sweep } from '../circuit/analysis.ts';
import type { Parameter } from '../circuit/circuit.ts';
import { note } from '../circuit/diagnostic.ts';
import { pointsOf } from '../circuit/ranges.ts';
import { Names } from '../circuit/targets.ts';
import { Values } from '../circuit/values.ts';
import { type Expr, named, num } from '../expression/expr.ts';
import { byStep, rounded } from './by-step.ts';
import type { Deck } from './deck.ts';
import { type Axis, exportedSettings, type Plan, slotOf } from './plan.ts';
import { Lines } from './scope-writer.ts';
import { combinations } from './solve.ts';
import { spell, spellNumber } from './spell.ts';

// PSpice takes no parameters in an analysis, so these lines hold numbers.

const SCALES = { linear: 'LIN', decade: 'DEC', octave: 'OCT' } as const;
/** The fewest steps that the other simulator may take over a transient. */
const FEWEST_STEPS = 2000;

const spellAll = (values: Iterable<number>): string[] => Array.from(values, (value) => spellNumber(value));
const pointsIn = (deck: Deck, range: Range): number[] => [...pointsOf(range, new Values(deck.circuit), 'A sweep')];

function frequencies(deck: Deck, range: Range): string[] {
  if (range.scale === 'linear' || range.scale === 'decade' || range.scale === 'octave') {
    const [points, from, to] = [range.points, range.from, range.to].map((value) => deck.number(value));
    return [SCALES[range.scale], String(Math.round(points)), ...spellAll([from, to])];
  }
  const points = pointsIn(deck, range);
  if (deck.scope.dialect === 'ltspice') return ['LIST', ...spellAll(points)];
  points.sort((a, b) => a - b);
  const ends = spellAll([points[0], points[points.length - 1]]);
  if (points.length === 1) return ['LIN', '1', ...ends];
  deck.remarks.push(note('The list of frequencies has become a sweep from the lowest to the highest.'));
  return ['DEC', '100', ...ends];
}

function dcSweep(deck: Deck, { swept }: Plan, { target, range }: Sweep): string[] {
  const found = Names.of(deck.circuit).target(target);
  const what =
    swept || !('part' in found)
      ? ['PARAM', deck.parameter(swept?.parameter ?? target)]
      : [deck.part(deck.circuit.parts[found.part].name)];
  const points = pointsIn(deck, range);
  const [first, last] = [points[0], points[points.length - 1]];
  if (range.scale !== 'step' && range.scale !== 'linear') return [...what, 'LIST', ...spellAll(points)];
  const increment = (last - first) / (points.length - 1) || 1;
  // PSpice wants the increment positive, and ngspice wants it signed.
  return [...what, ...spellAll([first, last, deck.scope.dialect === 'ngspice' ? increment : Math.abs(increment)])];
}

/** `.TRAN` takes its times by position, so those that were left to the solver are given values. */
function withAllTimes(deck: Deck, analysis: AnalysisOf<'tran'>): Analysis {
  const time = (expr: Expr | undefined): number => (expr ? deck.number(expr) : 0);
  const start = time(analysis.start);
  const usual = rounded((time(analysis.stop) - start) / FEWEST_STEPS, 3);
  const printStep = time(analysis.printStep) || usual;
  const maxStep = time(analysis.maxStep) || Math.min(printStep, usual);
  return { ...analysis, printStep: num(printStep), start: num(start), maxStep: num(maxStep) };
}

function wordsOf(deck: Deck, plan: Plan, { type, value }: Setting): string[] {
  if (!value) return [];
  switch (type) {
    case 'sweep':
      return dcSweep(deck, plan, value);
    case 'frequencies':
      return frequencies(deck, value);
    case 'time':
      return [spellNumber(deck.number(value))];
    case 'start':
      return [deck.scope.dialect === 'pspice' ? 'SKIPBP' : 'UIC'];
    case 'source':
    case 'probe':
      return [deck.part(value)];
    case 'output':
      return [spell(deck.written(value), deck.scope.dialect)];
    case 'signals':
      return [];
  }
}

function statementOf(deck: Deck, plan: Plan, analysis: Analysis): string[] {
  const settings = exportedSettings(analysis.kind === 'tran' ? withAllTimes(deck, analysis) : analysis);
  return [`.${slotOf(analysis)?.toUpperCase()}`, ...settings.flatMap((setting) => wordsOf(deck, plan, setting))];
}

/** PSpice has one .STEP, so nested steps are counted by one parameter, which the stepped ones follow. */
function counter(deck: Deck, steps: readonly Axis[]): { axis: Axis; values: Map<string, Expr> } {
  const parameter = deck.scope.parameters.fresh('RUN', '*');
  const all = combinations(steps);
  const runs = all.map((_, k) => k + 1);
  const values = new Map<string, Expr>();
  for (const [k, axis] of steps.entries()) {
    const samples = runs.map((run) => ({ at: [run], value: all[run - 1][k] }));
    values.set(axis.parameter, byStep([parameter], samples, 15));
  }
  return { axis: { parameter, values: runs }, values };
}

/** ngspice has no .STEP. Each run leaves its own plot. */
function writeLoops(lines: Lines, steps: readonly Axis[]): void {
  lines.section('ngspice has no .STEP: this loop leaves one plot per step');
  lines.statement('.control');
  for (const [k, { values }] of steps.entries()) lines.append([`foreach value${k} ${values.join(' ')}`]);
  for (const [k, { parameter }] of steps.entries())
    lines.statement(`alterparam ${parameter.toLowerCase()} = $value${k}`);
  lines.append(['reset', 'run', ...steps.map(() => 'end'), '.endc']);
}

/** The `.PARAM` lines, and the analyses with their steps. */
export function writeAnalyses(deck: Deck, plan: Plan): { parameters: Lines; analyses: Lines } {
  const { circuit, scope } = deck;
  const [parameters, analyses] = [new Lines(), new Lines()];
  const counted = scope.dialect === 'pspice' && plan.steps.length > 1 ? counter(deck, plan.steps) : undefined;
  const steps = counted
    ? [counted.axis]
    : plan.steps.map((axis) => ({ ...axis, parameter: deck.parameter(axis.parameter) }));

  if (circuit.parameters.length > 0) parameters.section();
  if (counted) parameters.statement('.PARAM', `${counted.axis.parameter}=1`);
  const swept = new Set(deck.solved.axes.map(({ parameter }) => parameter));
  const isInner = ({ path }: Parameter): number => Number(path !== undefined);
  for (const { name, value } of [...circuit.parameters].sort((a, b) => isInner(a) - isInner(b))) {
    const key = name.toLowerCase();
    const written = counted?.values.get(key) ?? (swept.has(key) ? num(deck.number(named(name))) : deck.written(value));
    parameters.statement('.PARAM', `${deck.parameter(name)}=${scope.value(written)}`);
  }

  analyses.section();
  // ngspice 39 crashes on a .TF that has a .NODESET and no .OP before it.
  const has = (wanted: string): boolean => circuit.analyses.some(({ kind }) => kind === wanted);
  if (has('tf') && !has('op') && scope.dialect !== 'ltspice') analyses.statement('.OP');
  for (const analysis of circuit.analyses) analyses.statement(...statementOf(deck, plan, analysis));
  if (scope.dialect === 'ngspice') {
    if (steps.length > 0) writeLoops(analyses, steps);
  } else {
    // LTspice's first .STEP is its innermost.
    for (const { parameter, values } of [...steps].reverse())
      analyses.statement('.STEP PARAM', parameter, 'LIST', ...spellAll(values));
  }
  return { parameters, analyses };
}
