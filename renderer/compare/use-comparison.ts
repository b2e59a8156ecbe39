import { useEffect, useRef } from 'react';
import { shallow } from 'zustand/vanilla/shallow';
import type { Variant } from '../../electron/service/api.ts';
import type { Outcome, VariantResult } from '../../solver/compare/assessment.ts';
import { type Comparison, compare } from '../../solver/compare/comparison.ts';
import { jobsInSlot } from '../session/jobs.ts';
import type { RunRequest } from '../session/requests.ts';
import { failureOf, hasResult, isFast, stateOf } from '../session/results.ts';
import { runEach } from '../session/runs.ts';
import { loadResult } from '../session/stored-results.ts';
import {
  assessmentOf,
  isRunnable,
  notifyVariantViewsSoon,
  requestsOf,
  sharedMeasurements,
} from '../session/variant-status.ts';

/** The newest result, current or stale. One that is only in the file is loaded, and the views then re-render. */
function outcomeFor(request: RunRequest, runnable: boolean): Outcome[] {
  const which = {
    analysisId: request.analysis.id,
    mode: request.mode === 'switched' ? 'switched' : 'averaged',
  } as const;
  const diagnostics = failureOf(request);
  if (diagnostics) return [{ ...which, result: { runs: [], diagnostics }, stale: false }];
  const { record, result, stale } = stateOf(request, true);
  if (record && !result) void loadResult(record.id).then(notifyVariantViewsSoon, notifyVariantViewsSoon);
  return result ? [{ ...which, result, stale: stale || !runnable }] : [];
}

const isDue = (request: RunRequest): boolean =>
  !hasResult(request) && !failureOf(request) && jobsInSlot(request).every(({ purpose }) => purpose === 'checking');

const dependenciesOf = ({ id, name, note, colour, design, outcomes }: VariantResult): unknown[] => [
  id,
  name,
  note,
  colour,
  design,
  ...outcomes.flatMap(({ result, stale }) => [result.diagnostics, stale]),
];

export interface LiveComparison {
  readonly comparison: Comparison;
  /** The runs that are out of date, and too slow to be rerun without being asked. */
  readonly waiting: number;
}

/** Compares the variants, the first as the baseline. Whatever is fast is brought up to date by itself. */
export function useComparison(variants: readonly Variant[]): LiveComparison {
  const shared = sharedMeasurements();
  const due: RunRequest[] = [];
  const results = variants.map(({ id, name, note, colour }): VariantResult => {
    const assessment = assessmentOf(id, shared);
    const [requests, runnable] = [requestsOf(id, assessment), isRunnable(id)];
    const outcomes = requests.flatMap((request) => outcomeFor(request, runnable));
    if (runnable) due.push(...requests.filter(isDue));
    return { ...assessment, id, name, note, colour, outcomes };
  });
  useEffect(() => {
    void runEach(due.filter(isFast));
  });

  const inputs = results.flatMap(dependenciesOf);
  const last = useRef<{ inputs: unknown[]; comparison: Comparison }>(undefined);
  if (!last.current || !shallow(last.current.inputs, inputs)) last.current = { inputs, comparison: compare(results) };
  return { comparison: last.current.comparison, waiting: due.filter((request) => !isFast(request)).length };
}
