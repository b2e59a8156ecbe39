import { describe, expect, test } from 'vitest';
import { circuitOf, disagreements } from '../export/agreement.ts';
import { hasNgspice } from '../export/ngspice.ts';

const STEP = 'XL out 0 LOADSTEP PARAMS: R=5 R2=3 TD=100u TR=5u PW=400u';
const buck = (
  heat,
  compensator,
  load = STEP,
) => `VIN in 0 12\nX1 in sw sw 0 d PWMSW PARAMS: FS=300k RON=50m VD=0.4 ${heat}
L1 sw out 22u\nC1 out 0 220u RSER=50m\nVREF ref 0 5 AC 1\nXC ref out vc ${compensator} VMIN=0 VMAX=2
XM vc d PWMMOD PARAMS: VRAMP=2 DMAX=0.9\n${load}`;
const PI = 'COMPPI PARAMS: KP=0.5 KI=1k';
const currentMode = (ohms) => `VG in 0 12\nX1 in sw sw 0 d PWMSW PARAMS: FS=200k\nXI sw a il ISENSE\nL1 a out 35u
C1 out 0 10u\nR1 out 0 ${ohms}\nVC c 0 PULSE(0.7 0.8 100u 5u 5u 1 2) AC 1\nXV in out von VSENSE
XM c il von out d CPMMOD PARAMS: RI=1 VRAMP=0.6 FS=200k L=35u DMAX=0.95`;

const DECKS = {
  'PI, with a load step': buck('', PI),
  'type II, with heat': buck('RTH=50 TCRON=6m RTHD=40 TCVD=-2m TTH=1m', 'COMPTYPE2 PARAMS: FI=200 FZ=400 FP=100k'),
  'type III, with a constant-power load': buck(
    '',
    'COMPTYPE3 PARAMS: FI=1k FZ1=2k FZ2=2k FP1=15k FP2=100k',
    `${STEP}\nXP out 0 LOADPOWER PARAMS: P=5`,
  ),
  'current mode, continuous': currentMode(10),
  'current mode, discontinuous': currentMode(60),
  'a bridge': 'V1 a 0 SIN(1 10 2k) AC 1\nXB a 0 p 0 IDEALBRIDGE\nL1 p q 1m\nR1 q 0 10',
  'a transfer function':
    'V1 a 0 PULSE(1 2 100u 5u 5u 1 2) AC 1\nX1 a y XFER PARAMS: NUM=(30u 2) DEN=(1n 20u 1)\nR1 y 0 1k',
};

describe.runIf(hasNgspice).each(['pspice', 'ngspice'])('exported for %s, ngspice agrees on', (dialect) => {
  test.each(Object.entries(DECKS))('%s', (_, deck) => {
    const circuit = circuitOf(`test\n${deck}\n.OP\n.AC DEC 10 10 100k\n.TRAN 1u 1m\n.END`);
    expect(disagreements(circuit, undefined, dialect)).toEqual([]);
  });
});
