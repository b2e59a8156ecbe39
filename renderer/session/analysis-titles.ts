import type { Analysis } from '../../solver/circuit/analysis.ts';
import { ANALYSES } from '../../solver/circuit/analysis-table.ts';
import type { Design } from '../../solver/schematic/design.ts';

export function analysisTitle({ id, kind }: Pick<Analysis, 'id' | 'kind'>, design: Design): string {
  return design.analyses.find((analysis) => analysis.id === id)?.title || ANALYSES[kind].title;
}
