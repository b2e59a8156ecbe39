import { expect, it } from 'vitest';
import { comparisonCsv } from '../../../renderer/report/csv.ts';
import { htmlReport } from '../../../renderer/report/html-report.ts';
import { overlayFigure, overlaysOf } from '../../../renderer/report/overlay.ts';
import { headlineOf } from '../../../renderer/report/study-table.ts';
import { compare } from '../../../solver/compare/comparison.ts';
import { withSetting } from '../../../solver/schematic/settings.ts';
import { DRAWN_DIVIDER, deck, measurement, variantResults, withSeriesResistor } from '../../solver/compare/designs.ts';

const RC = deck('rc\nV1 in 0 1 AC 1\nR1 in out 1k\nC1 out 0 1u\n.TRAN 1u 5m UIC\n.AC DEC 10 1 100k\n');

it('subtracts the baseline across unlike time steps, and in decibels and degrees', () => {
  const both = variantResults({ base: RC, fast: withSetting(RC, 'C1', '100n') });
  const overlays = overlaysOf(both);
  const [tran, ac] = ['tran', 'ac'].map((id) => overlays.find((overlay) => overlay.id === id));
  expect(tran.runs[0][0].axis.values).not.toEqual(tran.runs[1][0].axis.values);
  const [{ x, y, label, colour }] = overlayFigure(both, tran, { lessBaseline: true }).figure.panes[0].series;
  expect([label, colour]).toEqual(['fast', 1]);
  for (const [k, time] of x.entries()) expect(y[k]).toBeCloseTo(Math.exp(-time / 1e-3) - Math.exp(-time / 1e-4), 2);

  const [gain, phase] = overlayFigure(both, ac, { lessBaseline: true }).figure.panes.map((pane) => pane.series[0]);
  for (const [k, frequency] of gain.x.entries()) {
    const [slow, fast] = [1e-3, 1e-4].map((tau) => 2 * Math.PI * frequency * tau);
    expect(gain.y[k]).toBeCloseTo(10 * Math.log10((1 + slow ** 2) / (1 + fast ** 2)), 6);
    expect(phase.y[k]).toBeCloseTo(((Math.atan(slow) - Math.atan(fast)) * 180) / Math.PI, 6);
  }
});

it('writes a report of twenty variants that refers to no other file', () => {
  const designs = Array.from({ length: 20 }, (_, k) => [
    `v${k}`,
    withSetting(withSeriesResistor(DRAWN_DIVIDER), 'R3', `${k + 1}k`),
  ]);
  const report = htmlReport(
    compare(variantResults({ base: DRAWN_DIVIDER, ...Object.fromEntries(designs) })),
    'Twenty',
    new Date(0),
  );
  expect(report.match(/aria-label="Schematic"/g)).toHaveLength(21);
  expect(report).toContain('data-mark="added"');
  expect(report).toContain('1.2500 V');
  expect(report).not.toMatch(/\b(src|href)=|url\(|@import|<script/);
});

it("keeps users' text as text in HTML, SVG and CSV", () => {
  const text = '=1+1,"<img src=x>&';
  const base = {
    ...RC,
    deck: { ...RC.deck, text: `${RC.deck.text}* ${text}\n` },
    measurements: [measurement(text, 'v(out)')],
  };
  const drawn = {
    ...DRAWN_DIVIDER,
    title: text,
    parts: DRAWN_DIVIDER.parts.map((part, k) => (k === 3 ? { ...part, name: text } : part)),
  };
  const comparison = compare(variantResults({ [text]: base, drawn }).map((variant) => ({ ...variant, note: text })));
  const report = htmlReport(comparison, text, new Date(0));
  expect(report).not.toContain('<img');
  expect(report).toContain('&#60;img src=x&#62;&#38;');
  const quoted = `"'=1+1,""<img src=x>&"`;
  const [heading, row] = comparisonCsv(comparison).split('\n');
  expect(heading).toBe(`section,name,unit,min,max,${quoted},drawn`);
  expect(row).toContain(`measurement,${quoted},V,,,1,`);
});

it('gives a stale result no number in CSV, no losses, and a mark in the plot', () => {
  const base = deck('divider\nV1 in 0 10\nR1 in out 1k\nRLOAD out 0 3k\n.TRAN 1u 1m\n');
  const [fresh, old] = variantResults({ fresh: base, old: base });
  const both = [fresh, { ...old, outcomes: old.outcomes.map((outcome) => ({ ...outcome, stale: true })) }];
  const rows = comparisonCsv(compare(both))
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const cells = (name) =>
    rows
      .find((row) => row[1] === name)
      .slice(5)
      .map((cell) => cell && Number(cell));
  // 2.5 mA flows: 7.5 V at the output, and 6.25 mW in R1.
  expect([cells('Output'), cells('R1')]).toEqual([
    [expect.closeTo(7.5, 6), ''],
    [expect.closeTo(6.25e-3, 9), ''],
  ]);
  const { series } = overlayFigure(both, overlaysOf(both)[0]).figure.panes[0];
  expect(series.map(({ label }) => label)).toEqual(['fresh', 'old (stale)']);
});

it('never rounds a yield up to 100 %', () => {
  const column = { name: 'Tap', unit: 'V', min: 0, values: new Float64Array(100_000).fill(-1, 0, 1) };
  const result = { study: { kind: 'monte-carlo' }, count: 100_000, factors: [], remarks: [], columns: [column] };
  expect(headlineOf(result)).toMatchObject({ verdict: expect.stringMatching(/^Yield 99.99 %/), passes: false });
});
