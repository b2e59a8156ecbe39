import { type Analysis, type Setting, settingsOf } from '../circuit/analysis.ts';
import { collecting } from '../circuit/check.ts';
import type { Circuit } from '../circuit/circuit.ts';
import { type Diagnostic, refusal } from '../circuit/diagnostic.ts';
import type { Measurement } from '../circuit/measurement.ts';
import { Values } from '../circuit/values.ts';
import { voltage } from '../expression/expr.ts';
import type { DesignAnalysis, DesignMeasurement, FieldTexts } from './design.ts';
import { readField, readOptionalField, readRange, readSweep } from './fields.ts';

function required(text: string, what: string): string {
  if (text.trim() === '') throw refusal(`The analysis needs ${what}.`);
  return text.trim();
}

function readSetting({ type, value, label, noun, ifAbsent }: Setting<FieldTexts>): Setting['value'] {
  if (value === undefined || (ifAbsent && typeof value === 'string' && !value.trim())) return undefined;
  const what = `The ${noun ?? label.toLowerCase()}`;
  switch (type) {
    case 'sweep':
      return readSweep(value);
    case 'frequencies':
      return readRange(value, what);
    case 'time':
      return readField(value, what);
    case 'start':
      return value;
    case 'source':
      return required(value, 'an input source');
    case 'probe':
      return required(value, 'a loop probe');
    case 'output': {
      // A bare name is a net's.
      const output = required(value, 'an output, such as V(out)');
      return output.includes('(') ? readField(output, what) : voltage(output);
    }
    case 'signals':
      return value.length > 0 ? value.map((name) => name.trim().toLowerCase()) : undefined;
  }
}

function readAnalysis(analysis: DesignAnalysis): Analysis {
  const common = { id: analysis.id, steps: analysis.steps.map(readSweep), kind: analysis.kind };
  const settings = settingsOf<FieldTexts>(analysis).map((setting) => [setting.name, readSetting(setting)]);
  return { ...common, ...Object.fromEntries(settings) };
}

export function readAnalyses(analyses: readonly DesignAnalysis[], diagnostics: Diagnostic[]): Analysis[] {
  return analyses.flatMap((analysis) => collecting(diagnostics, () => readAnalysis(analysis)) ?? []);
}

/** The circuit's own measurements, then the design's. One that cannot be read is a warning, and stops no run. */
export function readMeasurements(
  circuit: Circuit,
  own: readonly DesignMeasurement[],
  diagnostics: Diagnostic[],
): Measurement[] {
  const values = new Values(circuit);
  const faults: Diagnostic[] = [];
  const read = ({ name, analysisId, expression, statistic, ...fields }: DesignMeasurement): Measurement => {
    const [at, from, to, min, max] = (['at', 'from', 'to', 'min', 'max'] as const).map((field) => {
      const what = `The field "${field}" of measurement ${name}`;
      // What is itself in per cent takes a limit of "94%" as 94, not as 0.94.
      const inPercent = ['overshoot', 'thd'].includes(statistic) || /^\s*efficiency\s*$/i.test(expression);
      const expr = readOptionalField(inPercent ? fields[field]?.replace(/%\s*$/, '') : fields[field], what);
      return expr && values.number(expr, what);
    });
    const ofOperatingPoint = circuit.analyses.some(({ id, kind }) => id === analysisId && kind === 'op');
    return { name, analysisId, ofOperatingPoint, expression, statistic, at, from, to, min, max };
  };
  const measurements = own.flatMap((measurement) => collecting(faults, () => read(measurement)) ?? []);
  diagnostics.push(...faults.map((fault): Diagnostic => ({ ...fault, severity: 'warning' })));
  const byName = new Map((circuit.measurements ?? []).map((inDeck) => [inDeck.name.toLowerCase(), inDeck]));
  for (const measurement of measurements) {
    const { name, expression, min, max } = measurement;
    // One that only repeats the name of a .MEAS gives it limits.
    const limited = expression.toLowerCase() === name.toLowerCase() ? byName.get(name.toLowerCase()) : undefined;
    byName.set(name.toLowerCase(), limited ? { ...limited, name, min, max } : measurement);
  }
  return [...byName.values()];
}
