import { refusal } from '../../solver/circuit/diagnostic.ts';
import { assess } from '../../solver/compare/assessment.ts';
import type { Design, DesignMeasurement } from '../../solver/schematic/design.ts';
import type { MeasureOptions } from './variant-commands.ts';

const named =
  (name: string) =>
  (other: { name: string }): boolean =>
    other.name.toLowerCase() === name.toLowerCase();

/** The design with the measurements in force, after `--measure`, `--limit` and `--switched`. These are never stored. */
export function withMeasureFlags(given: Design, shared: readonly DesignMeasurement[], options: MeasureOptions): Design {
  const { measure = [], limit = [] } = options;
  const { design, circuit } = assess(given, shared);
  const analysisOf = (word: string): string => {
    const { analyses } = circuit;
    const analysis = analyses.find(({ id }) => id === word) ?? analyses.find(({ kind }) => kind === word.toLowerCase());
    if (analysis) return analysis.id;
    throw refusal(`There is no analysis "${word}" to measure. There are: ${analyses.map(({ id }) => id).join(', ')}.`);
  };
  const measurements = [...design.measurements];
  const put = (measurement: DesignMeasurement): void => {
    const at = measurements.findIndex(named(measurement.name));
    measurements[at < 0 ? measurements.length : at] = measurement;
  };
  for (const flag of measure) put({ ...flag, id: flag.name, analysisId: analysisOf(flag.analysisId) });
  for (const { name, min, max } of limit) {
    const analysisId = circuit.measurements?.find(named(name))?.analysisId ?? analysisOf('op');
    const limited = measurements.find(named(name)) ?? {
      id: name,
      name,
      analysisId,
      statistic: 'value',
      expression: name,
    };
    put({ ...limited, min, max });
  }
  return { ...design, measurements, switched: options.switched ?? design.switched };
}
