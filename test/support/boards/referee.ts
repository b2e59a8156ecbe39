import { exportNetlist } from '../../../solver/export/export-netlist.ts';
import { readText, runText } from '../decks.ts';
import { ngspiceAnswers } from '../plain-decks/referee.ts';
import { board } from './generate.ts';

// The check cannot judge itself. ngspice starts a board from Voltsec's steady state, with plain switches in place of the
// block, and must stay there: from a wrong state it would drift to the right one. A closed loop is run opened.

const TOLERANCE = 0.005;
/** In time constants of the output, and the least in periods. */
const LENGTH = { timeConstants: 5, least: 150 };
const SIGNALS = ['v(out)', 'v(aux)', 'v(clamp)', 'i(vin)', 'i(l1)'];
/** ngspice gets an ideal edge past a stray inductance only with a shunt at each node. */
const OPTIONS = [
  'reltol=1e-4 abstol=1e-6 chgtol=1e-11 itl4=100',
  'reltol=1e-4 abstol=1e-6 vntol=1e-4 itl4=100 trtol=1e4 cshunt=1e-14',
  'reltol=1e-3 abstol=1e-5 vntol=1e-4 itl4=100 trtol=1e4 cshunt=1e-13',
  'reltol=1e-3 abstol=1e-4 vntol=1e-3 itl4=500 trtol=1e6 chgtol=1e-8 gmin=1e-9',
];
/** In the order in which they are tried. A snubber's ring or a clamp's pulse may need the finer steps. */
const SETTINGS = [300, 3000].flatMap((steps) =>
  OPTIONS.map((options) => ({ options: `method=gear ${options}`, steps })),
);

/** What is inside the block's subcircuit: a switch, and a second one or a diode of two straight lines. */
function plainSwitches(isSynchronous, duty, period) {
  const edge = period / 1e4;
  const rectifier = isSynchronous
    ? 'S2 anode cathode 0 gate LOW\n.model LOW SW(RON={RD} ROFF=1e8 VT=-0.5)'
    : 'B2 anode cathode I=v(anode,cathode)/1e8 + uramp(v(anode,cathode) - VD)/RD\nB3 source drain I=uramp(v(source,drain))/RON';
  return `VGATE gate 0 PULSE(0 1 0 ${edge} ${edge} ${duty * period - edge} ${period})
S1 drain source gate 0 HIGH\n.model HIGH SW(RON={RON} ROFF=1e8 VT=0.5)\n${rectifier}\n`;
}

/** Each inductor and capacitor with what it holds at the end of the period. */
function startedFrom(circuit, { signals }) {
  const last = (name) => signals.find((signal) => signal.name === name.toLowerCase())?.values.at(-1) ?? 0;
  return circuit.replace(/^([LC]\w+) (\w+) (\w+) .*$/gm, (line, name, from, to) => {
    const amperes = last(`i(${name})`);
    const end = line.includes('Lser') ? `${name}.lser` : to;
    const volts = last(`v(${from})`) - last(`v(${end})`) - amperes * Number(/Rser=(\S+)/.exec(line)?.[1] ?? 0);
    return `${line} IC=${name.startsWith('L') ? amperes : volts}`;
  });
}

/** `right`, `wrong`, or `unjudged` where Voltsec has no steady state or ngspice stops under all settings. */
export function refereeBoard(seed) {
  const { about, openLoop, period, duty, settling } = board(seed);
  const ours = runText(openLoop, { mode: 'switched' });
  if (ours.runs.length === 0) return { verdict: 'unjudged', detail: `${about}\n  ${ours.messages}` };

  const signals = SIGNALS.filter((name) => ours.run('op').signals.some((signal) => signal.name === name));
  const cycles = Math.max(Math.ceil((LENGTH.timeConstants * settling) / period), LENGTH.least);
  const started = `${startedFrom(openLoop, ours.run('period'))}\n.tran ${period} ${cycles * period} uic`;
  const exported = exportNetlist(readText(started).circuit, { dialect: 'ngspice', switched: true }).text;
  const deck = {
    about: 'board',
    ngspiceCircuit: exported
      .replaceAll('\n+', ' ')
      .replace(/^\.(TRAN|OPTIONS|NODESET|END$).*$/gim, '')
      .replace(
        /(?<=^\.SUBCKT PWMSW.*\n)[\s\S]*?(?=^\.ENDS)/m,
        plainSwitches(openLoop.includes('SYNC=1'), duty, period),
      ),
    edges: [],
    period,
    stop: cycles * period,
    isUic: true,
    measurements: signals.map((signal) => ({
      statistic: 'AVG',
      signal,
      from: (cycles - 20) * period,
      to: cycles * period,
    })),
  };
  const lines = [about];
  for (const setting of SETTINGS) {
    const answers = ngspiceAnswers(deck, setting);
    if (!answers) continue;
    const error = Math.max(...answers.map(({ value, size }, k) => Math.abs(ours.op(signals[k]) - value) / size));
    if (error <= TOLERANCE) return { verdict: 'right', detail: about, error };
    const pairs = answers.map(
      ({ value }, k) => `${signals[k]} ${ours.op(signals[k]).toPrecision(5)} against ${value.toPrecision(5)}`,
    );
    lines.push(`  ${pairs.join(', ')}`);
  }
  return { verdict: lines.length > 1 ? 'wrong' : 'unjudged', detail: lines.join('\n') };
}
