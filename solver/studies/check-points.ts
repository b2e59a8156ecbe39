import type { Check, Run } from '../analyses/result.ts';
import { verdictOn } from '../analyses/verdict.ts';
import type { Circuit } from '../circuit/circuit.ts';
import { type Settings, Values } from '../circuit/values.ts';
import { nominalAndExtremes, nominalOf } from '../simulate/check/sampling.ts';
import type { Plan } from './plan.ts';
import type { Column } from './points.ts';

/** Of the points at which a measurement is lowest or highest. */
const MOST_EXTREMES = 12;

function extremesOf({ values }: Column): number[] {
  let [lowest, highest] = [-1, -1];
  values.forEach((value, k) => {
    if (Number.isNaN(value)) return;
    if (!(value >= values[lowest])) lowest = k;
    if (!(value <= values[highest])) highest = k;
  });
  return lowest < 0 ? [] : [lowest, highest];
}

/** The points of a study to hold against the switched circuit: a sweep's nominal one and corners, and each measurement's extremes. */
export function pointsToCheck(circuit: Circuit, plan: Plan, columns: readonly Column[]): number[] {
  const targets = plan.factors.map(({ target }) => target);
  const settingsAt = (point: number): Settings => {
    const values = plan.valuesAt(point);
    return Object.fromEntries(targets.map((target, k) => [target, values[k]]));
  };
  const grid = plan.axes ? Array.from({ length: plan.count }, (_, point) => settingsAt(point)) : [];
  const ofGrid = nominalAndExtremes(grid, nominalOf(new Values(circuit), circuit, targets), 0);
  const extremes = [...new Set(columns.flatMap(extremesOf))].slice(0, MOST_EXTREMES);
  return [...new Set([...ofGrid, ...extremes])];
}

/** The worst verdict on the runs at one point, if they have any. */
export function verdictAt(settings: Settings, runs: readonly Run[]): Check[] {
  const verdict = verdictOn(runs);
  const at = Object.fromEntries(Object.entries(settings).map(([target, value]) => [target.toLowerCase(), value]));
  return verdict ? [{ ...verdict, at: { ...at, ...verdict.at } }] : [];
}
