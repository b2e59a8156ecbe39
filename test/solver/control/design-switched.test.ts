import { expect, test } from 'vitest';
import { signalNamed } from '../../../solver/analyses/result.ts';
import { proposeCompensator, requestSchema } from '../../../solver/compensation/propose.ts';
import { readDesign } from '../../../solver/schematic/read-design.ts';
import { simulate } from '../../../solver/simulate/simulate.ts';
import { designOf, expectNear } from './decks.ts';

function propose(deck, crossover, phaseMargin, more = {}) {
  const design = { ...designOf(deck), switched: true, ...more };
  return proposeCompensator(requestSchema.parse({ design, probe: 'XP', compensator: 'XA', crossover, phaseMargin }));
}

function expectOnTarget({ design, reason }, crossover, phaseMargin) {
  expect(reason).toBeUndefined();
  const loop = simulate(readDesign(design).circuit, { mode: 'switched' }).runs.at(-1);
  expect(loop.caution).toBeUndefined();
  expectNear(signalNamed(loop, 'crossover').values[0], crossover, 0.01);
  expect(signalNamed(loop, 'phase_margin').values[0]).toBeCloseTo(phaseMargin, 0);
}

const BLOCK = 'XA ref out err COMPTYPE3 PARAMS: FI=1k FZ1=1k FZ2=1k FP1=50k FP2=50k VMIN=0 VMAX=3';
const OPAMP = `R1 out fb 10k\nC3 out n 1n\nR3 n fb 1k\nR2 fb m 1k\nC1 m err 1n\nC2 fb err 10p
XA ref fb err OPAMP PARAMS: GBW=20meg VMIN=0 VMAX=3`;

/** 12 V to 5 V at 200 kHz, through a ramp of 2 V. */
const rampBuck = (compensator) => `VIN in 0 12
VRAMP ramp 0 PULSE(0 2 0 4.998u 1n 1n 5u)
S1 in sw vc ramp SW
S2 sw 0 ramp vc SW
.MODEL SW SW(RON=1m ROFF=10meg VT=0)
L1 sw out 22u
CO out 0 100u
RLOAD out 0 2
VREF ref 0 5
${compensator}
XP err vc LOOPPROBE
.LOOP XP DEC 10 100 90k`;

test('a buck of plain switches gets the K factor of its textbook plant', () => {
  const proposal = propose(rampBuck(BLOCK), 10e3, 60);
  expectOnTarget(proposal, 10e3, 60);
  // Far below the switching frequency the plant is (12 V/2 V)/(1 + sL/R + s²LC).
  const omega = 2 * Math.PI * 10e3;
  const [re, im] = [1 - omega ** 2 * 22e-6 * 100e-6, (omega * 22e-6) / 2];
  const k = Math.tan((Math.PI / 3 - Math.PI / 2 + Math.atan2(im, re)) / 4 + Math.PI / 4);
  expectNear(proposal.shape.zeros[0], 10e3 / k, 0.03);
  expectNear(proposal.shape.integrator, (10e3 * Math.hypot(re, im)) / 6 / k ** 2, 0.05);
});

test('an op-amp’s network is designed although its first values oscillate', () => {
  expectOnTarget(propose(rampBuck(OPAMP), 15e3, 55), 15e3, 55);
});

test('the switching frequency of plain switches limits the crossover', () => {
  expect(propose(rampBuck(BLOCK), 120e3, 60).reason).toMatch(/switches at 200 kHz/);
});

test('a target out of reach gets one that can be met', () => {
  const deck = rampBuck('XA ref out err COMPTYPE2 PARAMS: FI=20 FZ=5k FP=50k VMIN=0 VMAX=3');
  const { reason, reachable } = propose(deck, 1e3, 60);
  expect(reason).toMatch(/would also cross 0 dB/);
  // Under a resonance of 3.39 kHz with a Q of 4.26, an integrator has 6 dB to spare at a crossover of about 400 Hz.
  expect(reachable).toBeGreaterThan(200);
  expect(reachable).toBeLessThan(600);
});

test('the delay of a sample-and-hold is made up for', () => {
  const deck = `VIN in 0 12
X1 in sw sw 0 d PWMSW PARAMS: FS=400k RON=5m RD=5m SYNC=1
L1 sw out 2u
CO out 0 220u RSER=3m
RLOAD out 0 0.3
VREF ref 0 1.8
XA ref out err COMPTYPE3 PARAMS: FI=1k FZ1=5k FZ2=5k FP1=100k FP2=100k VMIN=0 VMAX=1
XP err vc LOOPPROBE
VCLOCK clock 0 PULSE(0 1 1u 1n 1n 0.1u 2.5u)
S1 vc d clock 0 SAMPLE
CHOLD d 0 1n
.MODEL SAMPLE SW(RON=1 ROFF=1G VT=0.5)
.LOOP XP DEC 10 100 190k`;
  expectOnTarget(propose(deck, 25e3, 50), 25e3, 50);
});

test('a resonant converter’s loop is designed through its oscillator', () => {
  const deck = `VIN in 0 48
BF f 0 V={150k - 20k*V(vc)}
BTRIANGLE 0 tri I={4n*V(f)*(2*V(gate) - 1)}
CT tri 0 1n
VONE one 0 1
SLATCH one gate 0 tri LATCH
RGATE gate 0 1k
.MODEL LATCH SW(RON=1m ROFF=1G VT=0 VH=1)
SH in sw gate 0 HIGH
SL sw 0 0 gate LOW
.MODEL HIGH SW(RON=50m ROFF=10meg VT=0.5)
.MODEL LOW SW(RON=50m ROFF=10meg VT=-0.5)
CR sw a 250n
LR a p 10u
LM p 0 50u
RCORE p 0 10k
D1 p out RECTIFIER
D2 return p RECTIFIER
D3 0 out RECTIFIER
D4 return 0 RECTIFIER
.MODEL RECTIFIER D(RON=20m VFWD=0.4)
CO out return 47u
RLOAD out return 12
ESENSE sensed 0 out return 0.1
VREF ref 0 2.1
XA ref sensed err COMPTYPE2 PARAMS: FI=500 FZ=5k FP=20k VMIN=0 VMAX=3
XP err vc LOOPPROBE
.LOOP XP DEC 10 10 40k`;
  expectOnTarget(propose(deck, 500, 100), 500, 100);
});
