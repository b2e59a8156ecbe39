import { hasErrors } from '../../../solver/circuit/diagnostic.ts';
import { runText } from '../decks.ts';
import { board } from './generate.ts';

// Whether a board's averaged answer is right, from a switched run of its own with no budget and a full loop sweep.
// It shares nothing of the check's comparison, and reads only what a designer would.

const MEANS = ['v(out)', 'v(far)', 'v(aux)', 'v(clamp)', 'v(in)', 'i(l1)', 'i(l2)', 'i(l3)', 'i(lf)', 'i(lo)'];
const STRESSES = ['iripple', 'ipeak_t', 'ipeak_d', 'irms_t', 'irms_d', 'vblock_t', 'vblock_d'].map(
  (name) => `${name}(x1)`,
);

function valuesOf({ runs }) {
  const singles = runs.filter(({ analysis }) => analysis !== 'period').flatMap(({ signals }) => signals);
  return new Map(singles.map(({ name, values }) => [name, values[0]]));
}

const isUnstable = ({ diagnostics }) => diagnostics.some(({ message }) => /is unstable/.test(message));

/** The names of the signals that are wrong. */
function faultsOf(averaged, switched) {
  const [ours, theirs] = [valuesOf(averaged), valuesOf(switched)];
  const allowed = [
    ...MEANS.map((name) => [name, (value) => 0.01 * Math.max(Math.abs(value), 0.1 * theirs.get(`pp(${name})`))]),
    ...[...STRESSES, 'crossover'].map((name) => [name, (value) => 0.1 * Math.abs(value)]),
    ['efficiency', () => 1],
    ['phase_margin', () => 5],
  ];
  const faults = allowed.flatMap(([name, within]) =>
    Math.abs(ours.get(name) - theirs.get(name)) > within(theirs.get(name)) ? name : [],
  );
  if (theirs.has('t') && ours.has('crossover') !== theirs.has('crossover')) faults.push('crossover');
  return isUnstable(averaged) === isUnstable(switched) ? faults : ['stable', ...faults];
}

/**
 * `right` and `warned` are as they should be. `missed` is wrong without a word, and a `false alarm` right but warned of.
 */
export function judgeBoard(seed) {
  const { about, text, details } = board(seed);
  const started = performance.now();
  const averaged = runText(text, { check: true });
  const milliseconds = performance.now() - started;
  const checks = averaged.runs.map(({ check }) => check);
  const outcome = (verdict, remark = '') => ({
    verdict,
    details,
    checks,
    milliseconds,
    detail: `${about}\n  ${remark}`,
  });
  if (hasErrors(averaged.diagnostics)) return outcome('refused', averaged.messages);
  const unchecked = checks.find(({ status }) => status === 'unchecked');
  if (unchecked) return outcome('unchecked', unchecked.reason);

  const isWarned = averaged.diagnostics.some(({ severity }) => severity === 'warning');
  // A loop's sweep takes far longer than its steady state, and is spared where that settles the matter.
  const point = runText(text.replace(/^\.LOOP.*\n/m, ''), { mode: 'switched' });
  if (isWarned && !hasErrors(point.diagnostics) && faultsOf(averaged, point).length > 0)
    return outcome('warned', averaged.messages);
  const switched = text.includes('.LOOP') ? runText(text, { mode: 'switched' }) : point;
  if (hasErrors(switched.diagnostics)) return outcome('unjudged', switched.messages);
  const faults = faultsOf(averaged, switched);
  if (faults.length === 0)
    return outcome(isWarned && !isUnstable(switched) ? 'false alarm' : 'right', averaged.messages);
  return isWarned ? outcome('warned', averaged.messages) : outcome('missed', faults.join(' '));
}
