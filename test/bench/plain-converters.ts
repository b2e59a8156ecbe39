// Ordinary SPICE converters, with no block of Voltsec's, which start from rest. `steps` is how many ngspice takes in a
// period at the least: about as few as keep its mean output within 0.1 %.

const pulse = (name, delay, width, period) => `V${name} ${name} 0 PULSE(0 1 ${delay} 5n 5n ${width - 5e-9} ${period})`;

const DEVICES = '.model POWER SW(RON=25m ROFF=1Meg VT=0.5)\n.model DIODE D(IS=10n N=1.2 RS=15m)';

/** Two switches with their body diodes, from `in` to ground, whose gates take turns with dead time between them. */
const leg = (net, delay, period, deadTime) => `${pulse(`h${net}`, delay + deadTime, period / 2 - deadTime, period)}
${pulse(`l${net}`, delay + period / 2 + deadTime, period / 2 - deadTime, period)}
SH${net} in ${net} h${net} 0 POWER
SL${net} ${net} 0 l${net} 0 POWER
DH${net} ${net} in DIODE
DL${net} 0 ${net} DIODE`;

const flyback = {
  name: 'flyback',
  title: 'a flyback with leakage, a clamp and a snubber',
  period: 8e-6,
  cycles: 2000,
  steps: 20,
  circuit: `VIN in 0 48
${pulse('g', 0, 3.2e-6, 8e-6)}
LP in d 180u
LS 0 s 45u
K1 LP LS 0.985
S1 d 0 g 0 POWER
CSN d sn 470p
RSN sn 0 150
DCL d clamp DIODE
CCL clamp in 47n
RCL clamp in 3.3k
D1 s out DIODE
C1 out 0 100u
RLOAD out 0 10
${DEVICES}`,
};

const hysteretic = {
  name: 'hysteretic',
  title: 'a hysteretic buck with a soft start and no clock',
  period: 4e-6,
  isFreeRunning: true,
  cycles: 2000,
  steps: 20,
  circuit: `VIN in 0 15
VREF set 0 5
RSS set ref 10k
CSS ref 0 33n
S1 in sw ref out BAND
D1 0 sw DIODE
L1 sw out 15u
RC out c 40m
C1 c 0 220u
RLOAD out 0 2
.model BAND SW(RON=25m ROFF=1Meg VT=0 VH=18m)
${DEVICES}`,
};

const bridge = {
  name: 'bridge',
  title: 'a phase-shifted full bridge',
  period: 10e-6,
  cycles: 1000,
  steps: 20,
  circuit: `VIN in 0 100
${leg('a', 0, 10e-6, 120e-9)}
${leg('b', 3.5e-6, 10e-6, 120e-9)}
LK a p 4u
RK p q 0.2
LP q b 640u
LS1 s1 0 40u
LS2 0 s2 40u
K1 LP LS1 1
K2 LP LS2 1
K3 LS1 LS2 1
RP q b 20k
D1 s1 k DIODE
D2 s2 k DIODE
LO k out 22u
C1 out 0 150u
RLOAD out 0 2
${DEVICES}`,
};

const boostPhase = (k) => `${pulse(`g${k}`, k * 1e-6, 1.7e-6, 3e-6)}
L${k} in x${k} 10u
RL${k} x${k} sw${k} ${20 + 5 * k}m
S${k} sw${k} 0 g${k} 0 POWER
D${k} sw${k} out DIODE`;

const interleaved = {
  name: 'interleaved',
  title: 'a boost of three phases',
  period: 3e-6,
  cycles: 3000,
  steps: 10,
  circuit: `VIN in 0 12
${[0, 1, 2].map(boostPhase).join('\n')}
C1 out 0 220u
RLOAD out 0 6
${DEVICES}`,
};

const llc = {
  name: 'llc',
  title: 'an LLC below resonance, with a bridge rectifier',
  period: 5e-6,
  cycles: 1500,
  steps: 50,
  circuit: `VIN in 0 200
${leg('sw', 0, 5e-6, 100e-9)}
CSW sw 0 150p
CR sw r 33n
LR r p 15u
LP p 0 80u
LS s t 5u
K1 LP LS 1
RP p 0 50k
RT t 0 100k
D1 s out DIODE
D2 t out DIODE
D3 0 s DIODE
D4 0 t DIODE
C1 out 0 100u
RLOAD out 0 5
${DEVICES}`,
};

const synchronous = {
  name: 'synchronous',
  title: 'a buck of two switches and no diode',
  period: 2e-6,
  cycles: 30_000,
  steps: 5,
  circuit: `VIN in 0 24
${pulse('g', 0, 0.45e-6, 2e-6)}
S1 in sw g 0 POWER
S2 sw 0 0 g LOW
L1 sw out 10u
C1 out 0 330u
RLOAD out 0 2.5
.model LOW SW(RON=10m ROFF=1Meg VT=-0.5)
${DEVICES}`,
};

export const PLAIN_CONVERTERS = [flyback, hysteretic, bridge, interleaved, llc, synchronous];
