import { ngspice, samplesOf, voltsec } from './harness.ts';

const CIRCUIT = `VIN in 0 SIN(60 2 50)
VCTL d 0 SIN(0.25 0.02 120)
L1 in x 6m
RL x sw 3
C1 out c 1m
RC c 0 1
RLOAD out 0 60
.TRAN 1u 1 0 1u
.save v(out) i(l1)
${samplesOf('v(out)', [0.01, 0.1, 0.333, 0.5, 0.777, 0.999])}`;

/** The least that ngspice needs here: continuous conduction only, with RE worked out by hand. */
const SWITCH = `VS sw s 0
BT s 0 V=v(d)*i(VS)+(1-v(d))*(v(out)+0.6+(1+v(d)*0.98360656)*i(VS))
BD 0 out I=(1-v(d))*i(VS)`;

export const averagedTransient = {
  name: 'averaged',
  work: 'Averaged transient, a million points',
  target: [10, 20],
  run: () => ({
    ours: voltsec(`${CIRCUIT}\nX1 sw 0 out sw d PWMSW PARAMS: RON=1 VD=0.6 RD=1 FS=10k`),
    theirs: ngspice(`${CIRCUIT}\n${SWITCH}\n.options reltol=0.1 trtol=100`),
    tolerance: 1e-5,
  }),
};
