import { useMemo } from 'react';
import type { Run } from '../../../solver/analyses/result.ts';
import { stepLabel } from '../../figures/figure.ts';
import { formatReading } from '../../figures/numbers.ts';
import { describeRoot, poleZeroFigure, rootsOf } from '../../figures/roots.ts';
import { TableHead } from '../../ui/index.ts';
import { frontPlot } from '../front-plot.ts';
import { Plot } from '../Plot.tsx';
import { ScrollRegion } from '../viewer/ScrollRegion.tsx';

export function PoleZeroMap({ runs, title }: { readonly runs: readonly Run[]; readonly title: string }) {
  const figure = useMemo(() => poleZeroFigure(runs), [runs]);
  if (figure.panes[0].series.length === 0) return <p className="empty">This response has no poles and no zeros.</p>;
  return (
    <div className="fill-row">
      <Plot ref={frontPlot} figure={figure} title={title} />
      <ScrollRegion className="results-side" label="List of poles and zeros">
        <table className="table">
          <TableHead first="Root" numeric={['Frequency', 'Q']} />
          {runs.map((run) => (
            <tbody key={stepLabel(run.step)}>
              {run.step && (
                <tr>
                  <th scope="rowgroup" colSpan={3} className="caption">
                    {stepLabel(run.step)}
                  </th>
                </tr>
              )}
              {[...rootsOf(run).entries()].map(([key, root]) => (
                <tr key={key} className={root.inRightHalf ? 'text-error' : undefined}>
                  <th scope="row">{describeRoot(root)}</th>
                  <td className="numeric">{formatReading(root.frequency, 'Hz')}</td>
                  <td className="numeric">{root.q === undefined ? '' : formatReading(root.q, '', 3)}</td>
                </tr>
              ))}
            </tbody>
          ))}
        </table>
      </ScrollRegion>
    </div>
  );
}
