import type { Circuit, CircuitReading } from '../circuit/circuit.ts';
import type { SourceLine } from '../circuit/diagnostic.ts';
import { num } from '../expression/expr.ts';
import { inductor } from '../parts/inductor.ts';
import { type Card, type NetlistFile, titleOf } from './cards.ts';
import { ltspiceEvidence } from './dialect.ts';
import { Draft } from './draft.ts';
import { FirstPass } from './first-pass.ts';
import { flatten, topScope } from './flatten.ts';
import { AnalysisReader } from './read-analyses.ts';
import { type Requests, readRequests } from './read-requests.ts';
import { Report } from './report.ts';

export interface DeckReading extends CircuitReading {
  /** The traces that `.PRINT`, `.PLOT` and `.PROBE` name, by analysis id. */
  readonly traces: Requests['traces'];
}

function applyInitialCurrents({ parts, initialCurrents, report }: Draft): void {
  if (initialCurrents.size === 0) return;
  const places = new Map(parts.map((part, k) => [part.name.toLowerCase(), k]));
  for (const [name, { value, source }] of initialCurrents) {
    const k = places.get(name) ?? -1;
    if (parts[k]?.definition === inductor) parts[k] = { ...parts[k], values: { ...parts[k].values, IC: value } };
    else report.add('error', `.IC: there is no inductor ${name.toUpperCase()}.`, source);
  }
}

/** LTspice's `startup`. It leaves alone what is inside a subcircuit, such as a controller's reference. */
function rampSupplies({ parts, report }: Draft, source: SourceLine): void {
  for (const [k, part] of parts.entries()) {
    const { definition, values, owner } = part;
    const isSupply = definition.waveform && !values.WAVE && !owner;
    if (isSupply) parts[k] = { ...part, values: { ...values, RAMP: num(20e-6) } };
  }
  report.add('note', 'With "startup", the DC sources outside subcircuits rise from zero in the first 20 µs.', source);
}

/**
 * Reads a deck and the files that it includes into one flat circuit. A mistake in them is a diagnostic.
 * `settings` are the caller's to apply; here they reach only the numbers that measurements and options hold.
 */
export function readDeck(
  deck: NetlistFile,
  libraries: readonly NetlistFile[],
  settings: Readonly<Record<string, string>> = {},
): DeckReading {
  const report = new Report();
  let circuit: Circuit = { title: '', parts: [], parameters: [], analyses: [] };
  let traces: Requests['traces'] = {};
  report.guard(() => {
    const { title, line, looksLikePart } = titleOf(deck.text);
    if (looksLikePart)
      report.add('warning', 'The first line of a deck is its title, so this is not read as a part.', { line });
    const firstPass = new FirstPass(libraries, report);
    firstPass.readDeck(deck.text, line);

    const draft = new Draft(report, ltspiceEvidence(deck.text));
    const scope = topScope(draft, firstPass.top);
    const analysisReader = new AnalysisReader(scope);
    const others: Card[] = [];
    flatten(scope, (card) => analysisReader.read(card) || others.push(card));
    applyInitialCurrents(draft);
    if (analysisReader.startUp) rampSupplies(draft, analysisReader.startUp);
    const analyses = analysisReader.analyses();
    draft.readPending();
    const { traces: named, ...requests } = readRequests(others, analyses, scope, settings);
    draft.readPending();

    const { parts, parameters, couplings, initialVoltages, nodesets } = draft;
    circuit = { title, parts, parameters, analyses, couplings, initialVoltages, nodesets, ...requests };
    traces = named;
  });
  return { circuit, diagnostics: report.diagnostics, traces };
}
