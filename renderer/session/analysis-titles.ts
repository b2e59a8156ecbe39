import type { Analysis, AnalysisKind } from '../../solver/circuit/analysis.ts';
import type { Design } from '../../solver/schematic/design.ts';

export const ANALYSIS_NAMES: Readonly<Record<AnalysisKind, string>> = {
  op: 'Operating point',
  tran: 'Transient',
  ac: 'AC sweep',
  dc: 'DC sweep',
  tf: 'Transfer function',
  loop: 'Loop gain',
  pz: 'Poles and zeros',
};

export function analysisTitle({ id, kind }: Pick<Analysis, 'id' | 'kind'>, design: Design): string {
  return design.analyses.find((analysis) => analysis.id === id)?.title || ANALYSIS_NAMES[kind];
}
