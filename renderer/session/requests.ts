import { shallow } from 'zustand/vanilla/shallow';
import type { RunRecord } from '../../electron/service/api.ts';
import type { RunMode } from '../../solver/analyses/result.ts';
import type { Analysis } from '../../solver/circuit/analysis.ts';
import type { CircuitReading } from '../../solver/circuit/circuit.ts';
import { fingerprint } from '../../solver/circuit/fingerprint.ts';
import type { Design } from '../../solver/schematic/design.ts';
import { probesOf, withSharedProbes } from '../../solver/schematic/probes.ts';
import { readDesign } from '../../solver/schematic/read-design.ts';
import { sameContent } from './document.ts';
import { currentProject, designOf } from './drafts.ts';

/** One analysis of one design in one mode: all that a run needs, and all that tells whether a result is current. */
export interface RunRequest {
  readonly variantId: string;
  readonly design: Design;
  readonly analysis: Analysis;
  readonly mode: RunMode;
  readonly fingerprint: string;
}

interface Read {
  readonly design: Design;
  readonly reading: CircuitReading;
  readonly fingerprints: Map<string, string>;
}

const lastRead = new Map<string, Read>();

/** Of the view, only the traces inside subcircuits matter to a run. */
const hasSameProbes = ({ reading }: Read, { view }: Design): boolean =>
  reading.circuit.analyses.every((analysis) => shallow(analysis.probes ?? [], probesOf(analysis, reading, view)));

function read(variantId: string, given: Design): Read {
  const variants = currentProject().variants.map(({ id }) => designOf(id));
  const design = withSharedProbes(given, variants);
  const last = lastRead.get(variantId);
  if (last && sameContent(last.design, design) && hasSameProbes(last, design)) return { ...last, design };
  const fresh = { design, reading: readDesign(design), fingerprints: new Map() };
  lastRead.set(variantId, fresh);
  return fresh;
}

export const readingOf = (variantId: string, design = designOf(variantId)): CircuitReading =>
  read(variantId, design).reading;

export const plainMode = (design: Design): RunMode => (design.switched ? 'switched' : 'averaged');

export const shownMode = (design: Design, analysisId: string): RunMode =>
  design.view.verified?.includes(analysisId) ? 'verify' : plainMode(design);

export function requestFor(variantId: string, given: Design, analysis: Analysis, mode: RunMode): RunRequest {
  const { design, reading, fingerprints } = read(variantId, given);
  const key = `${mode} ${analysis.id}`;
  const print = fingerprints.get(key) ?? fingerprint(reading.circuit, analysis.id, mode);
  fingerprints.set(key, print);
  return { variantId, design, analysis, mode, fingerprint: print };
}

/** Each analysis of a variant, on the model that its design is set to. */
export function plainRequests(variantId: string): RunRequest[] {
  const design = designOf(variantId);
  return readingOf(variantId).circuit.analyses.map((one) => requestFor(variantId, design, one, plainMode(design)));
}

/** A slot is one analysis of one variant in one mode, across all edits of the design. */
export const slotOf = ({ variantId, analysis, mode }: RunRequest): string => `${variantId} ${mode} ${analysis.id}`;

/** The stored runs of the request's slot, newest first. */
export function historyOf({ variantId, analysis, mode }: RunRequest): RunRecord[] {
  const { runs } = currentProject();
  return runs.filter((run) => run.variantId === variantId && run.analysisId === analysis.id && run.mode === mode);
}

export const storedAnswer = (request: RunRequest): RunRecord | undefined =>
  historyOf(request).find((run) => run.fingerprint === request.fingerprint);

/** The analysis that the user chose to look at, or else the first that has a plot. */
export function frontAnalysis(design: Design, { circuit: { analyses } }: CircuitReading): Analysis | undefined {
  const chosen = analyses.find(({ id }) => id === design.view.analysisId);
  return chosen ?? analyses.find(({ kind }) => kind !== 'op') ?? analyses[0];
}

export const isBlank = (design: Design): boolean => !design.deck && design.parts.length === 0;
