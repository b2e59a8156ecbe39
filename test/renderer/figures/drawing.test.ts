import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { frameShapes } from '../../../renderer/figures/drawing/frame.ts';
import { domainOf, layOut } from '../../../renderer/figures/drawing/layout.ts';
import { PAPER_COLOURS } from '../../../renderer/figures/drawing/palette.ts';
import { curvePath } from '../../../renderer/figures/drawing/paths.ts';
import { extremesOf } from '../../../renderer/figures/drawing/pyramid.ts';
import { ticksFor } from '../../../renderer/figures/drawing/scales.ts';
import { panesByUnit } from '../../../renderer/figures/figure.ts';
import { formatReading } from '../../../renderer/figures/numbers.ts';
import { plotSvg } from '../../../renderer/figures/plot-svg.ts';
import { afterKey } from '../../../renderer/plots/viewer/zoom.ts';
import { grid } from '../../solver/measure/runs.ts';

const figureOf = (x, y, label = 'v(a)') => ({
  axis: { label: 'time', unit: 's' },
  panes: panesByUnit([{ label, colour: 0, unit: 'V', x, y }]),
});

/** Every point that is drawn, in pixels. */
function drawn(figure, zoom = {}) {
  const [at] = layOut(figure, zoom, 800, 300).panes;
  const points = [];
  const add = (x, y) => points.push([x, y]);
  curvePath(at.pane.series[0], at, 1, { moveTo: add, lineTo: add }, (x, top, bottom) =>
    points.push([x, top], [x, bottom]),
  );
  return { at, points };
}

test('the pyramid agrees with a plain search', () => {
  const values = grid(0, 1, 9000).map((_, k) => (k % 97 === 0 ? Number.NaN : Math.sin(k * k)));
  const agrees = (a, b) => {
    const [from, to] = [Math.min(a, b), Math.max(a, b)];
    const part = values.slice(from, to).filter((value) => !Number.isNaN(value));
    expect(extremesOf(values, from, to)).toEqual({ min: Math.min(...part), max: Math.max(...part) });
  };
  fc.assert(fc.property(fc.nat(9000), fc.nat(9000), agrees), { seed: 3, numRuns: 300 });
});

describe('a trace', () => {
  const x = grid(0, 1, 1_000_001);

  test('of a million points keeps a spike one point wide, in a few points per pixel', () => {
    const y = x.map((_, k) => (k === 654_321 ? 5 : k === 12_345 ? -3 : Math.sin(k)));
    const { at, points } = drawn(figureOf(x, y));
    expect(points.length).toBeLessThan(5 * 800);
    for (const [time, height] of [
      [0.654321, 5],
      [0.012345, -3],
    ]) {
      expect(points.some(([px, py]) => Math.abs(px - at.x(time)) <= 1 && py === at.y(height))).toBe(true);
    }
  });

  test('crosses the pane when zoomed in between two of its points', () => {
    const { at, points } = drawn(figureOf(grid(0, 1, 2), grid(0, 1, 2)), { x: [0.5, 0.5 + 1e-8] });
    expect(points).toHaveLength(2);
    for (const [px, py] of points) expect(at.y.invert(py)).toBeCloseTo(at.x.invert(px), 12);
    expect(points[0][0]).toBeLessThan(at.left);
    expect(points[1][0]).toBeGreaterThan(at.right);
  });

  test('is drawn without NaN, whatever its values and zoom', () => {
    const values = fc.array(fc.oneof(fc.double({ min: -1e20, max: 1e20 }), fc.constant(0)), {
      minLength: 1,
      maxLength: 30,
    });
    const range = fc.option(
      fc.tuple(fc.double({ min: -2, max: 40, noNaN: true }), fc.double({ min: -2, max: 40, noNaN: true })),
      { nil: undefined },
    );
    const clean = (y, zoom, vertical) => {
      const figure = figureOf(Float64Array.from(y.keys()), Float64Array.from(y));
      expect(plotSvg(figure, { zoom: { x: zoom, y: [vertical] } })).not.toMatch(/NaN|Infinity|undefined/);
    };
    fc.assert(fc.property(values, range, range, clean), { seed: 4, numRuns: 300 });
  });
});

test.each([
  [{ unit: 's' }, [0, 0.04], 4, '0 s|10 ms|20 ms|30 ms|40 ms'],
  [{ unit: 'V' }, [70.6395, 70.6425], 3, '70.640 V|70.641 V|70.642 V'],
  [{ unit: 'A' }, [-0.6, 1.1], 3, '-0.5 A|0 A|0.5 A|1.0 A'],
  [{ unit: '°' }, [-280, 10], 3, '-270°|-180°|-90°|0°'],
  [{ unit: 'dB' }, [-45, 45], 4, '-40 dB|-20 dB|0 dB|20 dB|40 dB'],
  [{ unit: 'Hz', logarithmic: true }, [10, 1e5], 8, '10 Hz|100 Hz|1 kHz|10 kHz|100 kHz'],
  [{ unit: 'V' }, [23.81, 24.19], 2.5, '23.9 V|24.0 V|24.1 V'],
  [{ unit: '' }, [0.1, 0.5], 4, '0.1|0.2|0.3|0.4|0.5'],
])('ticks of %o over %o', (axis, domain, count, labels) => {
  expect(
    ticksFor(axis, domain, count)
      .flatMap(({ label }) => label ?? [])
      .join('|'),
  ).toBe(labels);
});

test.each([
  [70.642, 'V', '70.642 V'],
  [12, 'V', '12.000 V'],
  [-0.5, 'A', '-500.00 mA'],
  [0.25, '', '0.25000'],
  [999.999, 'Hz', '1.0000 kHz'],
  [100, '%', '100.00 %'],
  [0, 'W', '0 W'],
])('the reading of %d %s', (value, unit, text) => expect(formatReading(value, unit)).toBe(text));

test('the view stops at the ends of the data, and a zoom outside it is ignored', () => {
  const figure = figureOf(grid(0, 1, 11), grid(0, 10, 11));
  const press = (key, zoom) => afterKey(key, zoom, layOut(figure, zoom, 800, 300));
  expect(press('ArrowLeft', { x: [0.01, 0.51] }).x).toEqual([expect.closeTo(0, 12), expect.closeTo(0.5, 12)]);
  expect(press('-', { x: [0.1, 0.9] }).x).toBeUndefined();
  expect(domainOf(layOut(figure, { x: [2, 3] }, 800, 300).x)).toEqual([0, 1]);
});

test("an export keeps a user's text as text", () => {
  const svg = plotSvg(figureOf(grid(0, 1, 2), grid(0, 1, 2), '<script>&'), { title: '"><b>' });
  expect(svg).toContain('&#60;script&#62;&#38;');
  expect(svg).not.toMatch(/<script|<b>|var\(/);
});

test("exports use the light theme's colours", () => {
  const [light] = readFileSync(new URL('../../../renderer/theme.css', import.meta.url), 'utf8').split('[data-theme');
  for (const [name, colour] of Object.entries(PAPER_COLOURS)) expect(light).toContain(`--${name}: ${colour};`);
});

test("a pane's label lies outside every pane, where no trace is drawn", () => {
  const { axis, panes } = figureOf(Float64Array.of(0, 1), Float64Array.of(1, 0));
  const names = ['v(out)', 'i(l1)'];
  const layout = layOut(
    { axis, panes: names.map((label) => ({ ...panes[0], axis: { label, unit: 'V' } })) },
    {},
    800,
    300,
  );
  const shapes = frameShapes(layout, () => 'black');
  for (const [k, name] of names.entries()) {
    // Letters of 11 px rise 11 px above their line, and fall 3 px below it.
    const { y } = shapes.find(({ text }) => text === name).attributes;
    expect(y - 11).toBeGreaterThan(layout.panes[k - 1]?.bottom ?? 0);
    expect(y + 3).toBeLessThan(layout.panes[k].top);
  }
});
