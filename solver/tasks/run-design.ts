import type { Result, RunMode } from '../analyses/result.ts';
import type { AnalysisKind } from '../circuit/analysis.ts';
import type { Circuit } from '../circuit/circuit.ts';
import { hasErrors } from '../circuit/diagnostic.ts';
import type { Design } from '../schematic/design.ts';
import { readDesign } from '../schematic/read-design.ts';
import { simulate } from '../simulate/simulate.ts';

export interface RunOptions {
  readonly mode?: RunMode;
  /** Only the analyses of this kind. */
  readonly kind?: AnalysisKind;
}

/** Reads a design and runs its analyses. The diagnostics are those of both steps. */
export function runDesign(design: Design, { mode, kind }: RunOptions = {}): { circuit: Circuit; result: Result } {
  const { circuit, diagnostics } = readDesign(design);
  if (hasErrors(diagnostics)) return { circuit, result: { runs: [], diagnostics } };
  const analysisIds = kind && circuit.analyses.filter((analysis) => analysis.kind === kind).map(({ id }) => id);
  const result = simulate(circuit, { mode, analysisIds });
  return { circuit, result: { ...result, diagnostics: [...diagnostics, ...result.diagnostics] } };
}
