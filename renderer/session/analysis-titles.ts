import type { Analysis } from '../../solver/circuit/analysis.ts';
import { ANALYSIS_NAMES } from '../../solver/compare/wording.ts';
import type { Design } from '../../solver/schematic/design.ts';

export function analysisTitle({ id, kind }: Pick<Analysis, 'id' | 'kind'>, design: Design): string {
  return design.analyses.find((analysis) => analysis.id === id)?.title || ANALYSIS_NAMES[kind];
}
