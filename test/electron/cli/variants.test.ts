import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { build } from '../../../electron/launch/build.ts';
import { ProjectFile } from '../../../electron/storage/project-file.ts';
import { measurePoints } from '../../../solver/studies/points.ts';
import { runStudy } from '../../../solver/studies/study.ts';
import { DRAWN_DIVIDER, deck, measurement } from '../../solver/compare/designs.ts';
import { DIVIDER } from '../helpers.ts';
import { workplace } from './workplace.ts';

beforeAll(() => build('node'), 120_000);

const near = (value: number) => expect.closeTo(value, 9);

function runIds(path: string) {
  const file = ProjectFile.open(path);
  const { runs } = file.contents();
  file.close();
  return runs.map(({ id }) => id);
}

it('adds, lists, renames and removes variants, and refuses what would be lost or wrong', () => {
  const { voltsec } = workplace({ 'a.cir': DIVIDER });
  voltsec('import', 'a.cir', '-o', 'p.voltsec');
  voltsec('variant', 'add', 'p.voltsec', 'low', '--set', 'RLOW=1k', '--note', 'half');
  voltsec('variant', 'add', 'p.voltsec', 'slow', '--from', 'LOW', '--set', 'C1=2u');
  voltsec('variant', 'rename', 'p.voltsec', 'slow', 'slow and low');
  const refusals = [
    [['add', 'p.voltsec', 'Low'], 'already a variant'],
    [['add', 'p.voltsec', 'x', '--set', 'C1=-1u'], 'C1'],
    [['add', 'a.cir', 'x'], 'not a project'],
  ];
  for (const [words, message] of refusals) {
    expect(voltsec('variant', ...words)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  }
  voltsec('variant', 'remove', 'p.voltsec', 'low');
  expect(voltsec('variant', 'list', 'p.voltsec').stdout).toBe(
    'base          baseline\nslow and low  RLOW: 3 kΩ → 1 kΩ; C1: 1 µF → 2 µF\n',
  );
});

it('compares a drawing, stores the runs once, and checks limits', () => {
  const design = { ...DRAWN_DIVIDER, measurements: [measurement('Current', 'i(r1)', { max: '3m' })] };
  const { voltsec, cwd } = workplace({ 'a.json': JSON.stringify(design) });
  voltsec('import', 'a.json', '-o', 'p.voltsec');
  voltsec('variant', 'add', 'p.voltsec', 'low', '--set', 'RLOW=1k');

  const printed = voltsec('compare', 'p.voltsec', '--json');
  expect(printed.status).toBe(0);
  expect(JSON.parse(printed.stdout)).toMatchObject({
    variants: [
      {
        name: 'base',
        runs: [{ analysis: 'op', signals: { 'i(r1)': [near(2.5e-3)] } }],
        measurements: [{ pass: true }],
      },
      { name: 'low', measurements: [{ name: 'current', value: near(5e-3), change: near(2.5e-3), pass: false }] },
    ],
    differences: [{ kind: 'parameter', name: 'RLOW', values: { base: '3 kΩ', low: '1 kΩ' } }],
  });
  const stored = runIds(join(cwd, 'p.voltsec'));
  expect(stored).toHaveLength(2);

  expect(voltsec('compare', 'p.voltsec', '--check', '--html', 'out.html')).toMatchObject({
    status: 1,
    stderr: 'p.voltsec: error: low: Current is 5 mA, but should be ≤ 3 mA.\n',
  });
  expect(readFileSync(join(cwd, 'out.html'), 'utf8')).toContain('Fails 1 of 1');
  const relaxed = voltsec(
    'compare',
    'p.voltsec',
    'low',
    'base',
    '--check',
    '--limit',
    'current=..6m',
    '--measure',
    'p=p(r1)',
  );
  expect([relaxed.status, relaxed.stderr]).toEqual([0, '']);
  expect(relaxed.stdout).toMatch(/Scorecard +low +base\n.*pass 5.0000 mA +pass 2.5000 mA\n.* p +25.000 mW +6.2500 mW/s);
  expect(runIds(join(cwd, 'p.voltsec'))).toEqual(stored);
});

it('runs a study of a deck on all cores, with the same numbers as on one', async () => {
  const { voltsec } = workplace({ 'a.cir': DIVIDER });
  const flags = ['--monte-carlo', '500', '--seed', '7', '--tolerance', 'R1=5%:normal', '--limit', 'v(out)=7.5..'];
  const { stdout, stderr, status } = voltsec('study', 'a.cir', ...flags, '--json', '--check');
  const design = deck(DIVIDER, { tolerances: [{ target: 'R1', percent: 5, distribution: 'normal' }] });
  const study = { id: '', name: '', kind: 'monte-carlo', runs: 500, seed: 7 };
  const alone = await runStudy(design, study, async (requests) => requests.map((request) => measurePoints(request)));
  const { points, measurements, passed } = JSON.parse(stdout);
  expect(measurements.map(({ values }) => values)).toEqual([[...alone.columns[0].values]]);
  expect(passed).toBe(points.r1.filter((ohms) => ohms <= 1000).length);
  expect([status, stderr]).toEqual([1, `a.cir: error: v(out) misses its limits at ${500 - passed} of 500 points.\n`]);
});

it('sweeps to CSV, names the points that fail, and tells wrong usage apart', () => {
  const { voltsec } = workplace({ 'a.cir': DIVIDER });
  const { stdout, stderr, status } = voltsec(
    'study',
    'a.cir',
    '--sweep',
    'RLOW=1k..3k:2',
    '--sweep',
    'C1=1u,-1u',
    '--measure',
    'tap=v(out)',
    '--csv',
  );
  const [heading, first, second] = stdout.split('\n');
  expect(heading).toBe('point,RLOW [Ω],C1 [F],tap [V],remark');
  expect(first.split(',').slice(0, 4).map(Number)).toEqual([1, 1000, 1e-6, near(5)]);
  expect(second).toMatch(/^2,1000,-0.000001,,"Failed: C1/);
  expect([status, stderr]).toEqual([1, expect.stringContaining('At 2 points, such as RLOW = 1 kΩ, C1 = -1 µF')]);
  expect(voltsec('study', 'a.cir', '--corners', '--tolerance', 'R1=5').status).toBe(2);
});

it('keeps every row of a table whose names hold line breaks', () => {
  const printedWith = (name: string) => {
    const { voltsec } = workplace({ 'a.cir': DIVIDER });
    voltsec('import', 'a.cir', '-o', 'p.voltsec');
    voltsec('variant', 'add', 'p.voltsec', name, '--set', 'RLOW=1k', '--note', name);
    const compared = voltsec('compare', 'p.voltsec', '--measure', `${name}=v(out)`).stdout;
    return compared + voltsec('variant', 'list', 'p.voltsec').stdout;
  };
  const plain = printedWith('two short lines');
  expect(plain).toMatch(/RLOW \(parameter\) +3 kΩ +1 kΩ.*R1 +6.250 mW/s);
  expect(printedWith('two\tshort\nlines')).toBe(plain);
});

it('runs the active variant, and compares none by a result that an edit has outdated', () => {
  const { voltsec, cwd, output } = workplace({ 'a.cir': DIVIDER });
  voltsec('import', 'a.cir', '-o', 'p.voltsec');
  voltsec('variant', 'add', 'p.voltsec', 'edited');
  voltsec('compare', 'p.voltsec');
  const file = ProjectFile.open(join(cwd, 'p.voltsec'));
  const { id, revision } = file.contents().variants[1];
  file.saveDesign(id, deck(DIVIDER.replace('3k', '1k')), revision);
  file.updateVariant(id, { active: true });
  file.close();

  expect(output('p.voltsec')).toEqual(near(5));
  const { variants } = JSON.parse(voltsec('compare', 'p.voltsec', '--json').stdout);
  expect(variants.map(({ runs }) => runs[0].signals['v(out)'][0])).toEqual([near(7.5), near(5)]);
});

it("adds --tolerance to the design's own, and replaces the one of the same name", () => {
  const tolerances = ['V1', 'R1'].map((target) => ({ target, percent: 10, distribution: 'uniform' }));
  const { voltsec } = workplace({ 'a.json': JSON.stringify(deck(DIVIDER, { tolerances })) });
  const { points } = JSON.parse(voltsec('study', 'a.json', '--corners', '--tolerance', 'r1=1%', '--json').stdout);
  expect([points.v1, points.r1].map((values) => Math.max(...values))).toEqual([near(11), near(1010)]);
});
