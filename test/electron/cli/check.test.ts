import { beforeAll, expect, it } from 'vitest';
import { build } from '../../../electron/launch/build.ts';
import { workplace } from './workplace.ts';

beforeAll(() => build('node'), 120_000);

/** 6 W go to the load, and C·V²·f = 0.2304 W to the snubber. */
const FILES = {
  'buck.cir': `buck\nVIN in 0 24\nVD d 0 0.5\nX1 in sw sw 0 d PWMSW PARAMS: FS=200k SYNC=1\nL1 sw out 47u\nC1 out 0 47u
RLOAD out 0 24\nRS sw n 100\nCS n 0 2n\n.op\n`,
};
const EFFICIENCY = { signal: 'efficiency', averaged: expect.closeTo(100, 3), switched: expect.closeTo(96.3, 1) };
const DIFFERS = {
  status: 'differs',
  reason: expect.stringContaining('RS'),
  rows: expect.arrayContaining([EFFICIENCY]),
};

it('run checks unless it is told not to, and exits with 0', () => {
  const { voltsec, runs } = workplace(FILES);
  const { status, stdout, stderr } = voltsec('run', 'buck.cir');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/warning: The averaged result differs/)]);
  expect(stdout).toMatch(/Differs from the switched circuit +averaged +switched\n +efficiency +100 % +96.3\d* %/);
  expect(runs('buck.cir')[0].check).toEqual(DIFFERS);
  expect(voltsec('run', 'buck.cir', '--csv').stdout).toMatch(/,check\nop,.*,differs\n$/);
  expect(runs('buck.cir', '--no-check')[0].check).toBeUndefined();
});

it('compare checks a result that was stored without a verdict, and then keeps that', () => {
  const { voltsec } = workplace(FILES);
  voltsec('import', 'buck.cir', '-o', 'p.voltsec');
  const checkOf = (...flags) =>
    JSON.parse(voltsec('compare', 'p.voltsec', '--json', ...flags).stdout).variants[0].runs[0].check;
  expect([checkOf('--no-check'), checkOf(), checkOf('--no-check')]).toEqual([undefined, DIFFERS, DIFFERS]);
});

it('study has a verdict, and --no-check leaves --check to judge the limits', () => {
  const { voltsec } = workplace(FILES);
  const study = (...flags) => voltsec('study', 'buck.cir', '--sweep', 'RLOAD=1,24', '--json', ...flags);
  const { check, diagnostics } = JSON.parse(study().stdout);
  expect([check, diagnostics]).toMatchObject([{ status: 'differs', at: { rload: 24 } }, [{ severity: 'warning' }]]);
  const { status, stdout } = study('--limit', 'v(out)=13..', '--check', '--no-check');
  expect([status, JSON.parse(stdout).check]).toEqual([1, undefined]);
});
