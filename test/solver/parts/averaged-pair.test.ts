import { describe, expect, test } from 'vitest';
import { relativeError, runText } from '../../support/decks.ts';
import { TIED } from '../../support/tied-circuits.ts';

/** Holds averaged signals to the switched steady state, and the power balance to itself. */
function expectAsSwitched(deck, tolerances) {
  const [averaged, switched] = [runText(deck), runText(deck, { mode: 'switched' })];
  expect(averaged.diagnostics).toEqual([]);
  for (const [name, tolerance] of Object.entries(tolerances)) {
    expect(relativeError(averaged.op(name), switched.op(name)), name).toBeLessThan(tolerance);
  }
  const { input, output, losses } = averaged.run('op').power;
  expect(
    relativeError(
      losses.reduce((sum, { watts }) => sum + watts, output),
      input,
    ),
  ).toBeLessThan(1e-8);
  return averaged;
}

describe('large losses in discontinuous conduction', () => {
  test('a boost into a fixed voltage has the charge and the heat of its two exponential arcs', () => {
    const { op, run } = runText(`VIN in 0 3\nVD d 0 0.5\nL1 in sw 5u Rser=1\nVOUT out 0 12
X1 sw 0 out sw d PWMSW PARAMS: FS=100k RON=0.5`);
    const peak = 2 * (1 - Math.exp(-1.5));
    const rising = 2 * 0.5 - (peak * 0.5) / 1.5;
    const falling = 0.5 * (peak - 9 * Math.log(1 + peak / 9));
    const meanSquare = (3 * rising - 0.25 * peak ** 2) / 1.5;
    expect(relativeError(op('i(l1)'), rising + falling)).toBeLessThan(1e-3);
    expect(relativeError(op('i(vout)'), falling)).toBeLessThan(3e-3);
    expect(relativeError(op('ipeak_t(x1)'), peak)).toBeLessThan(1e-3);
    expect(relativeError(op('pcond_t(x1)'), 0.5 * meanSquare)).toBeLessThan(1e-3);
    const booked = run('op').power.losses.find(({ detail }) => detail === 'transistor conduction');
    expect(relativeError(booked.watts, 0.5 * meanSquare)).toBeLessThan(0.005);
  });

  test.each([
    ['buck', 'sw out', 'in sw sw 0 d PWMSW PARAMS: RON=0.3'],
    ['boost', 'in sw', 'sw 0 out sw d PWMSW PARAMS: RON=0.3'],
    ['buck-boost', 'sw 0', 'in sw sw out d IGBTDTS PARAMS: RIGBT=0.3 VIGBT=0.5'],
  ])('a %s is as the switched one', (_, inductor, block) => {
    for (const ohms of [30, 300]) {
      const deck = `VIN in 0 5\nVD d 0 0.4\nL1 ${inductor} 4.7u Rser=0.6\nX1 ${block} FS=100k RD=0.2 VD=0.4
C1 out 0 100u Rser=0.2\nRLOAD out 0 ${ohms}`;
      expectAsSwitched(deck, { 'v(out)': 0.006, efficiency: 0.01, 'pcond_t(x1)': 0.01, 'pcond_d(x1)': 0.02 });
    }
  });
});

describe('a plain diode beside the block’s own', () => {
  test.each(['second output', 'discontinuous second output', 'flybuck', 'split boost'])('feeds a %s', (name) => {
    const { run } = expectAsSwitched(TIED[name], { 'v(out)': 0.002, 'v(aux)': 0.007, efficiency: 0.007, 'p(d2)': 0.1 });
    expect(
      run('op')
        .power.loads.map(({ part }) => part)
        .sort(),
    ).toEqual(['R2', 'RLOAD']);
    expect(run('op').signals.filter(({ name }) => name.includes('x1.'))).toEqual([]);
  });

  test('takes all the current where its drop is the lower', () => {
    const { op } = runText(TIED['Schottky diode']);
    const drop = 0.025865 * Math.log(5 / 1e-6) + 0.02 * 5;
    expect(op('v(out)')).toBeCloseTo(0.4 * 12 - 0.6 * drop, 4);
    expect([op('i(d2)'), op('irms_d(x1)')]).toEqual([expect.closeTo(3, 6), expect.closeTo(0, 6)]);
  });

  test('starts up from rest', () => {
    const { op, signal } = runText(`${TIED['second output']}\n.OP\n.TRAN 10u 20m UIC`);
    expect(relativeError(signal('tran', 'v(aux)').values.at(-1), op('v(aux)'))).toBeLessThan(1e-3);
  });

  test('passes only its leakage at d = 0', () => {
    expect(Math.abs(runText(TIED['second output'].replace('VD d 0 0.4', 'VD d 0 0')).op('i(d2)'))).toBeLessThan(1e-6);
  });
});

describe('two blocks on one inductor', () => {
  const STRESSES = { 'iripple(x1)': 0.02, 'irms_t(x1)': 0.02, 'irms_d(x2)': 0.02, 'ipeak_t(x2)': 0.02 };

  test.each(['four switches', 'two switches', 'full bridge'])('%s have the switched means and stresses', (name) => {
    expectAsSwitched(TIED[name], { 'v(out)': 0.001, 'i(l1)': 0.004, 'i(vin)': 0.004, ...STRESSES });
  });

  test('that switch together are a buck-boost in discontinuous conduction', () => {
    const { op } = runText(TIED['discontinuous two switches']);
    expect(op('v(out)')).toBeCloseTo((12 * 0.3) / Math.sqrt((2 * 4.7e-6 * 400e3) / 100), 6);
  });
});
