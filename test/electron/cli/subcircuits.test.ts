import { beforeAll, expect, it } from 'vitest';
import { build } from '../../../electron/launch/build.ts';
import { workplace } from './workplace.ts';

beforeAll(() => build('node'), 120_000);

/** 1 V across equal resistors in series, with the nets n1, n2, … between them. */
function ladder(count: number, more = '') {
  const net = (k: number) => (k === 0 ? 'top' : k === count ? '0' : `n${k}`);
  const resistors = Array.from({ length: count }, (_, k) => `R${k} ${net(k)} ${net(k + 1)} 1`);
  const deck = `ladder\n.SUBCKT LADDER top\n${resistors.join('\n')}\n.ENDS\nV1 in 0 1\nXA in LADDER\n${more}`;
  return workplace({ 'a.cir': deck });
}

it('the summary lists a small subcircuit, and folds a large one but for what is asked', () => {
  expect(ladder(2).voltsec('run', 'a.cir').stdout).toMatch(/v\(xa\.n1\) +500 mV/);
  const { stdout } = ladder(300, '.OP\n.PRINT OP V(XA.n150)').voltsec('run', 'a.cir');
  expect(stdout).toMatch(/v\(xa\.n150\) +500 mV/);
  expect(stdout).toMatch(/Inside XA +898 more/);
  expect(stdout.split('\n').length).toBeLessThan(20);
});

it('a comparison measures an inner signal that the variant itself does not ask for', () => {
  const { stdout } = ladder(4, '.TRAN 1m').voltsec('compare', 'a.cir', '--measure', 'tap=tran:max:v(xa.n1)', '--json');
  const { measurements } = JSON.parse(stdout).variants[0];
  expect(measurements.find(({ name }) => name === 'tap').value).toBeCloseTo(0.75, 9);
});
