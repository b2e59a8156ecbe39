import { accountsOf } from '../analyses/power/accounts.ts';
import { distinct } from '../circuit/check.ts';
import type { Diagnostic } from '../circuit/diagnostic.ts';
import { outcomeOf, type VariantResult } from './assessment.ts';
import { type Difference, differencesOf } from './differences.ts';
import { type ScoreRow, scorecardOf } from './scorecard.ts';

/** One loss at the operating point, for each variant that has it. */
export interface LossRow {
  readonly name: string;
  readonly watts: readonly (number | undefined)[];
}

/** The comparison of some variants, the first of which is the baseline. */
export interface Comparison {
  readonly variants: readonly VariantResult[];
  readonly differences: readonly Difference[];
  readonly scorecard: readonly ScoreRow[];
  /** Largest first. */
  readonly losses: readonly LossRow[];
  readonly problems: readonly { readonly variant: string; readonly diagnostic: Diagnostic }[];
}

/** A loss below this share of the largest is left out. */
const NEGLIGIBLE = 1e-4;

const RIPPLE_ESTIMATE = 'Current ripple (an estimate, not in the efficiency)';

function lossesOf(variant: VariantResult): Map<string, number> {
  const point = variant.circuit.analyses.find(({ kind, steps }) => kind === 'op' && steps.length === 0);
  const outcome = point && outcomeOf(variant, { analysisId: point.id, mode: variant.model });
  const power = outcome?.stale ? undefined : outcome?.result.runs.find((run) => run.power)?.power;
  const { losses = [], rippleEstimate = [] } = power ?? {};
  const accounts = losses.length > 0 ? accountsOf(variant.circuit) : [];
  const holders = new Map(accounts.flatMap(({ name, members }) => members.map((member) => [member.name, name])));
  const rows = new Map<string, number>();
  for (const { part, detail, watts } of losses) {
    // A subcircuit that holds no power stage is one row, as a vendor's model has hundreds of parts.
    const holder = holders.get(part) ?? part;
    const name = detail && holder === part ? `${part} ${detail}` : holder;
    rows.set(name, watts + (rows.get(name) ?? 0));
  }
  const ripple = rippleEstimate.reduce((sum, { watts }) => sum + watts, 0);
  return ripple > 0 ? rows.set(RIPPLE_ESTIMATE, ripple) : rows;
}

function lossRows(variants: readonly VariantResult[]): LossRow[] {
  const columns = variants.map(lossesOf);
  const rows = [...new Set(columns.flatMap((column) => [...column.keys()]))].map((name) => ({
    name,
    watts: columns.map((column) => column.get(name)),
  }));
  const size = (row: LossRow): number => Math.max(...row.watts.map((watts = 0) => Math.abs(watts)));
  rows.sort((a, b) => size(b) - size(a));
  return rows.filter((row) => size(row) > NEGLIGIBLE * size(rows[0]));
}

/** Errors and warnings, each once. A run made only for a suggested measurement is not the user's concern. */
function problemsOf(variant: VariantResult): Diagnostic[] {
  const { diagnostics, outcomes, model, plan, suggested } = variant;
  const asked = [...plan].some(([{ name }, mode]) => mode !== model && !suggested.has(name));
  const counted = outcomes.filter(({ stale, mode }) => !stale && (mode === model || asked));
  const all = [...diagnostics, ...counted.flatMap(({ result }) => result.diagnostics)];
  return distinct(all).filter(({ severity }) => severity !== 'note');
}

export function compare(variants: readonly VariantResult[]): Comparison {
  const differences = differencesOf(variants.map(({ design }) => design));
  const isSuggested = ({ kind, name, cells }: Difference): boolean =>
    kind === 'measurement' && variants.every(({ suggested }, column) => suggested.has(name) || !cells[column].text);
  return {
    variants,
    differences: differences.filter((difference) => !isSuggested(difference)),
    scorecard: scorecardOf(variants),
    losses: lossRows(variants),
    problems: variants.flatMap((variant) =>
      problemsOf(variant).map((diagnostic) => ({ variant: variant.name, diagnostic })),
    ),
  };
}
