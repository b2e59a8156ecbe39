import { seeded } from './random.ts';

/** Each with its output, its inductor's current over the load's, and the nets across which von and voff lie. */
const STAGES = [
  { wiring: ['in sw sw 0', 'sw a', 'a out'], slopes: ['in out', 'out 0'], gain: (d) => d, current: () => 1 },
  {
    wiring: ['sw 0 out sw', 'in a', 'a sw'],
    slopes: ['in 0', 'out in'],
    gain: (d) => 1 / (1 - d),
    current: (d) => 1 / (1 - d),
  },
  {
    wiring: ['in sw sw out', 'sw a', 'a 0'],
    slopes: ['in 0', '0 out'],
    gain: (d) => d / (d - 1),
    current: (d) => 1 / (1 - d),
  },
];
const COMPENSATORS = [
  'COMPPI PARAMS: KP=0.5 KI=300',
  'COMPTYPE2 PARAMS: FI=500 FZ=200 FP=20k',
  'COMPTYPE3 PARAMS: FI=200 FZ1=500 FZ2=500 FP1=30k FP2=50k',
];

/** A constant-power load keeps its power down to `cutOut` times the output. */
export function randomRegulator(seed, cutOut = 0.5) {
  const draw = seeded(seed);
  const { wiring, slopes, gain, current } = draw.pick(STAGES);
  const [vin, duty, FS] = [draw.decades(5, 300), draw.between(0.15, 0.75), draw.decades(5e4, 1e6)];
  const R = (draw.decades(1, 300) * vin) / 20;
  const [L, C] = [(draw.decades(0.03, 5) * R) / (2 * FS), draw.decades(20, 2000) / (FS * R)];
  const output = vin * gain(duty);
  const volts = Math.abs(output);
  const amperes = (volts / R) * current(duty);
  const RI = 0.5 / (amperes + (vin * duty) / (L * FS));
  const ramp = (draw.between(0.3, 0.8) * RI * (vin + volts)) / (L * FS);
  const heat = draw.pick(['', `RTH=${6000 / (amperes ** 2 * R)} TCRON=6m RTHD=${50 / amperes} TCVD=-1.5m`]);
  const load = draw.pick([`R1 out 0 ${R}`, `XL out 0 LOADPOWER PARAMS: P=${volts ** 2 / R} VMIN=${volts * cutOut}`]);
  const modulator = draw.pick([
    `XM c il von voff d CPMMOD PARAMS: RI=${RI} VRAMP=${ramp} FS=${FS} L=${L} DMAX=0.92`,
    'XM c d PWMMOD PARAMS: VRAMP=2 DMAX=0.92',
  ]);
  const deck = `VIN in 0 ${vin}\nX1 ${wiring[0]} d PWMSW PARAMS: FS=${FS} RON=${0.003 * R} VD=0.4 ${heat}
XI ${wiring[1]} il ISENSE\nL1 ${wiring[2]} ${L}\nXV ${slopes[0]} von VSENSE\nXW ${slopes[1]} voff VSENSE
C1 out 0 ${C}\n${load}\nE1 fb 0 out 0 ${2.5 / output}\nVR ref 0 2.5
XC ref fb c ${draw.pick(COMPENSATORS)} VMIN=0 VMAX=${2 + ramp}\n${modulator}\n.OP`;
  return { deck, output };
}
