import { shallow } from 'zustand/vanilla/shallow';
import type { CircuitReading } from '../../solver/circuit/circuit.ts';
import { hasErrors } from '../../solver/circuit/diagnostic.ts';
import { documentStore } from './document.ts';
import { designOf } from './drafts.ts';
import { dragDesign } from './drag-design.ts';
import { jobsInSlot, runningJobs } from './jobs.ts';
import { distinct } from './problems.ts';
import { frontAnalysis, isBlank, type RunRequest, readingOf, requestFor, shownMode, slotOf } from './requests.ts';
import { awaitsStoring, failureOf, hasNeverRun, hasResult, isFast, keepsUpWithDrag, run, stateOf } from './results.ts';
import { type AnalysisState, type SessionState, sessionStore } from './state.ts';

// Follows the design being edited: publishes its circuit, results and problems, and reruns what is fast.

/** Live results are stored once the design has been left alone for this long. */
const SETTLE_MS = 400;
/** The operating point follows a drag this often. */
const POINT_INTERVAL_MS = 150;

interface Wanted {
  readonly reading: CircuitReading;
  readonly runnable: boolean;
  readonly analyses: readonly RunRequest[];
  /** A verified analysis is also run plain, which is what variants are compared by. */
  readonly averaged: readonly RunRequest[];
  readonly front: RunRequest | undefined;
  readonly operatingPoint: RunRequest | undefined;
}

let storeTimer: ReturnType<typeof setTimeout> | undefined;
let pointTimer: ReturnType<typeof setTimeout> | undefined;
let storing: Promise<unknown> = Promise.resolve();

const averagedOf = ({ variantId, design, analysis }: RunRequest): RunRequest =>
  requestFor(variantId, design, analysis, 'averaged');

function wanted(): Wanted | undefined {
  const { project, tuning, analyses: shown } = sessionStore.getState();
  if (!project) return undefined;
  const variantId = project.activeVariantId;
  // Of all gestures, only a slider's is simulated before it ends.
  const design = tuning ? dragDesign(documentStore.getState().design, (id) => shown[id]?.result) : designOf(variantId);
  const reading = readingOf(variantId, design);
  const { analyses } = reading.circuit;
  const requests = analyses.map((analysis) => {
    const request = requestFor(variantId, design, analysis, shownMode(design, analysis.id));
    if (request.mode !== 'verify') return request;
    // The switched overlay sits out a drag that it would slow down, and lets the first averaged plot go ahead of it.
    const averaged = averagedOf(request);
    const sitsOut = tuning ? !keepsUpWithDrag(request) : hasNeverRun(request) && hasNeverRun(averaged);
    return sitsOut ? averaged : request;
  });
  const points = analyses.filter(({ kind }) => kind === 'op');
  const point = points.find(({ steps }) => steps.length === 0) ?? points[0];
  return {
    reading,
    runnable: !isBlank(design) && !hasErrors(reading.diagnostics),
    analyses: requests,
    averaged: design.switched ? [] : analyses.map((analysis) => requestFor(variantId, design, analysis, 'averaged')),
    front: requests.find(({ analysis }) => analysis === frontAnalysis(design, reading)),
    operatingPoint: point && requestFor(variantId, design, point, 'averaged'),
  };
}

/** The analysis in front first, then the operating point, then the rest; each slot once. */
function byUrgency({ front, operatingPoint, analyses, averaged }: Wanted): RunRequest[] {
  const all = [front, operatingPoint, ...analyses, ...averaged].filter((request) => request !== undefined);
  return [...new Map(all.map((request) => [slotOf(request), request])).values()];
}

const isPoint = (request: RunRequest, { operatingPoint }: Wanted): boolean =>
  operatingPoint !== undefined && slotOf(request) === slotOf(operatingPoint);

const isOnShow = (request: RunRequest, now: Wanted): boolean =>
  isPoint(request, now) || (now.front !== undefined && slotOf(request) === slotOf(now.front));

/** Whether it is rerun without being asked. */
function follows(request: RunRequest, now: Wanted): boolean {
  if (!now.runnable) return false;
  if (isPoint(request, now)) return true;
  if (isOnShow(request, now)) return isFast(request);
  return isFast(request) && request.mode === 'averaged' && !sessionStore.getState().tuning;
}

function published(now: Wanted, before: SessionState): Partial<SessionState> {
  const diagnostics = [...now.reading.diagnostics];
  const present = (request: RunRequest, last: AnalysisState | undefined): AnalysisState => {
    const { record, result, stale } = stateOf(request, isOnShow(request, now));
    const failure = now.runnable ? failureOf(request) : undefined;
    // Under a slider a result is always a frame behind, which is no reason to flicker.
    const keepsUp = before.tuning && follows(request, now) && !failure;
    const outdated = record !== undefined && (!now.runnable || (stale && !keepsUp));
    diagnostics.push(...(failure ?? []), ...(outdated ? [] : (result?.diagnostics ?? [])));
    const jobIds = jobsInSlot(request).map(({ id }) => id);
    const progress = before.jobs.find(({ id }) => jobIds.includes(id))?.progress;
    // While a result of another mode is on its way, the plot that was there stays in view.
    const awaited = (!result || stale) && !failure && (progress !== undefined || follows(request, now));
    const { variantId, mode } = last?.record ?? {};
    const standIn = awaited && last?.result && variantId === request.variantId && mode !== request.mode;
    const own = standIn ? { ...last, stale: !keepsUp, progress } : { record, result, stale: outdated, progress };
    // Before the first switched overlay there is no such plot, and the averaged result takes its place.
    const plain = awaited && !result && request.mode === 'verify' ? stateOf(averagedOf(request), false) : undefined;
    const state = plain?.result && !plain.stale ? { ...plain, progress } : own;
    return last && shallow(last, state) ? last : state;
  };
  const operatingPoint = now.operatingPoint ? present(now.operatingPoint, before.operatingPoint) : { stale: false };
  const analyses = Object.fromEntries(
    now.analyses.map((request) => [request.analysis.id, present(request, before.analyses[request.analysis.id])]),
  );
  const problems = isBlank(documentStore.getState().design) ? [] : distinct(diagnostics);
  return {
    reading: now.reading,
    operatingPoint,
    analyses: shallow(analyses, before.analyses) ? before.analyses : analyses,
    problems: JSON.stringify(problems) === JSON.stringify(before.problems) ? before.problems : problems,
  };
}

export function followDesign(): void {
  const now = wanted();
  const before = sessionStore.getState();
  const { reading, analyses, operatingPoint, problems } = sessionStore.getInitialState();
  const next = now ? published(now, before) : { reading, analyses, operatingPoint, problems };
  if (!shallow({ ...before, ...next }, before)) sessionStore.setState(next);
  if (now) catchUp(now);
}

function due(now: Wanted): RunRequest[] {
  const isUnderWay = (request: RunRequest): boolean =>
    jobsInSlot(request).some(({ purpose, request: { fingerprint } }) => {
      const stillServes = fingerprint === request.fingerprint || sessionStore.getState().tuning;
      return purpose === 'asked' || (purpose === 'first' && stillServes);
    });
  return byUrgency(now).filter(
    (request) => follows(request, now) && !hasResult(request) && !failureOf(request) && !isUnderWay(request),
  );
}

/** Under a slider the plot in front goes at full rate, and the operating point beside it takes turns. */
function waitsInDrag(request: RunRequest, now: Wanted): boolean {
  if (!sessionStore.getState().tuning || !isPoint(request, now) || !now.front || isPoint(now.front, now)) return false;
  if (pointTimer !== undefined) return true;
  pointTimer = setTimeout(() => {
    pointTimer = undefined;
    followDesign();
  }, POINT_INTERVAL_MS);
  return false;
}

/**
 * One round at a time, each of the design as it then is: edits made meanwhile are skipped, not queued.
 * The end of every run comes back here. What is not on show runs one by one, and holds up nothing that is.
 */
function catchUp(now: Wanted): void {
  const live = runningJobs().filter(({ purpose }) => purpose === 'live');
  if (live.some(({ request }) => isOnShow(request, now))) return;
  const open = due(now).filter((request) => !waitsInDrag(request, now));
  const onShow = open.filter((request) => isOnShow(request, now));
  const round = onShow.length > 0 || live.length > 0 ? onShow : open.slice(0, 1);
  for (const request of round) {
    // A first run may be long, so it gets progress and Cancel from the start, and no time limit.
    const isFirst = hasNeverRun(request) && isOnShow(request, now) && !isPoint(request, now);
    void run(request, isFirst ? 'first' : 'live');
  }
  if (onShow.length > 0) holdStoring();
  else storeTimer ??= setTimeout(storeResults, SETTLE_MS);
}

function holdStoring(): void {
  clearTimeout(storeTimer);
  storeTimer = undefined;
}

const triedStoring = new WeakMap<CircuitReading, Set<string>>();

/** Puts the live results in the file, so that they are there when the project is next opened. */
export function storeResults(): Promise<unknown> {
  holdStoring();
  const now = wanted();
  if (!now?.runnable || sessionStore.getState().tuning) return storing;
  const tried = triedStoring.get(now.reading) ?? new Set();
  triedStoring.set(now.reading, tried);
  const requests = byUrgency(now).filter((request) => awaitsStoring(request) && !tried.has(slotOf(request)));
  for (const request of requests) tried.add(slotOf(request));
  storing = Promise.all([storing, ...requests.map((request) => run(request, 'storing'))]).then(() => undefined);
  return storing;
}
