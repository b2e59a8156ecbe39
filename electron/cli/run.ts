import { csvLines } from '../../solver/measure/csv.ts';
import { measure } from '../../solver/measure/measure.ts';
import { runDesign } from '../../solver/tasks/run-design.ts';
import { loadDesign } from './load-design.ts';
import type { DesignOptions, FormatOptions } from './options.ts';
import { print, report } from './output.ts';
import { jsonLine, runsJson, withoutRepeatedPoints } from './result-json.ts';
import { summary } from './summary.ts';

export async function run(
  file: string,
  options: DesignOptions & FormatOptions & { switched?: boolean },
): Promise<void> {
  const design = await loadDesign(file, options);
  const { circuit, result } = runDesign(design, { mode: options.switched ? 'switched' : 'averaged' });
  const { runs, diagnostics } = result;
  const measured = runs.length > 0 ? measure(circuit.measurements ?? [], runs) : [];
  report(file, diagnostics);

  if (options.json) {
    const measurements = measured.map(({ measurement: { name }, ...reading }) => ({
      name: name.toLowerCase(),
      ...reading,
    }));
    await print(jsonLine({ runs: runsJson(runs), diagnostics, ...(measured.length > 0 && { measurements }) }));
  } else if (runs.length > 0) {
    const shown = withoutRepeatedPoints(runs);
    await print(options.csv ? csvLines(shown) : summary(circuit, shown, measured));
  }
}
