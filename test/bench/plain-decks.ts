import { ngspice, voltsec } from './harness.ts';

// Ordinary SPICE decks with no block of Voltsec's. Both programs read the same text, at their default tolerances.

const DEVICES = '.model SWITCH SW(RON=30m ROFF=1Meg VT=0.5)\n.model DIODE D(IS=1n N=1.2 RS=20m)';

const BUCK = `VIN in 0 24
VG g 0 PULSE(0 1 0 10n 10n 1.99u 5u)
S1 in sw g 0 SWITCH
D1 0 sw DIODE
L1 sw out 33u
C1 out 0 47u
RLOAD out 0 4`;

const SEPIC = `VIN in 0 12
VG g 0 PULSE(0 1 0 10n 10n 2.74u 5u)
L1 in x 68u
RL x sw 80m
S1 sw 0 g 0 SWITCH
CS sw a 4.7u
L2 a y 68u
RL2 y 0 80m
D1 a out DIODE
C1 out 0 47u
RLOAD out 0 15`;

function plainDeck(name, title, circuit) {
  const deck = `${circuit}\n${DEVICES}\n.save v(out)\n.tran 100n 20m\n.meas tran m0 avg v(out) from=19m to=20m`;
  return {
    name,
    work: `A plain SPICE deck, unchanged: ${title} of a switch and a diode, 4,000 cycles`,
    target: [5],
    run: () => ({ ours: voltsec(deck), theirs: ngspice(deck), tolerance: 2e-3 }),
  };
}

export const plainDecks = [plainDeck('plain-buck', 'a buck', BUCK), plainDeck('plain-sepic', 'a SEPIC', SEPIC)];
