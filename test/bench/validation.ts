import { runText } from '../support/decks.ts';
import { bcmBoost, biolekBoost, igbtBoost, mosfetBoost } from '../support/paper-circuits.ts';

// npm run validation prints the tables of docs/validation.md. The papers' figures are quoted as text.

const UNITS = {
  'v(out)': 'V',
  'i(l1)': 'A',
  'pp(v(out))': 'V',
  'pp(i(l1))': 'A',
  pin: 'W',
  pout: 'W',
  efficiency: '%',
};

/** Reads a deck's operating point, by signal. */
function solved(deck, mode = 'averaged') {
  const { op } = runText(deck, { mode });
  return (name) => `${op(name).toPrecision(name === 'efficiency' ? 3 : 5)} ${UNITS[name] ?? 'A'}`;
}

function table(title, rows) {
  const lines = rows.map((cells) => `| ${cells.join(' | ')} |`);
  console.log([title, '', lines[0], `|${'---|'.repeat(rows[0].length)}`, ...lines.slice(1), ''].join('\n'));
}

const [averaged, switched] = [solved(biolekBoost()), solved(biolekBoost(), 'switched')];
table('PWMSW', [
  ['', 'Paper, averaged', 'Voltsec, averaged', 'Paper, switched', 'Voltsec, switched'],
  ['Output', '70.642 V', averaged('v(out)'), '70.636 V', switched('v(out)')],
  ['Inductor current', '1.570 A', averaged('i(l1)'), '1.571 A', switched('i(l1)')],
  ['Output ripple', '', '', '1.657 V', switched('pp(v(out))')],
  ['Current ripple', '', averaged('iripple(x1)'), '0.2238 A', switched('pp(i(l1))')],
  ['Input power', '94.189 W', averaged('pin'), '', switched('pin')],
  ['Output power', '83.171 W', averaged('pout'), '', switched('pout')],
  ['Efficiency', '88.3 %', averaged('efficiency'), '', switched('efficiency')],
]);

const both = (deck, mode) => ['v(out)', 'efficiency'].map(solved(deck, mode)).join(', ');
const threeWays = (deck) => [both(deck(1)), both(deck(0)), both(deck(0), 'switched')];
table('BCMSW', [
  ['Losses', 'Table 1, averaged', 'Table 1, switched', 'PUBLISHED=1', 'Default', 'Switched'],
  ['None', '33.67 V, 100 %', '', '', both(bcmBoost('no')), both(bcmBoost('no'), 'switched')],
  ['Small', '33.72 V, 96.6 %', '33.716 V, 96.5 %', ...threeWays((published) => bcmBoost('small', published))],
  ['Large', '33.13 V, 92.5 %', '32.93 V, 91.8 %', ...threeWays((published) => bcmBoost('large', published))],
]);

table('IGBTDTS', [
  ['Load', 'PUBLISHED=1', 'Default', 'Switched'],
  ...[2, 10, 23].map((amperes) => [`${amperes} A`, ...threeWays((PUBLISHED) => igbtBoost({ amperes, PUBLISHED }))]),
]);

const mosfet = [solved(mosfetBoost(1)), solved(mosfetBoost()), solved(mosfetBoost(), 'switched')];
table('MOSCELL', [
  ['', 'Paper', 'PUBLISHED=1', 'Default', 'Switched'],
  ['Output', '4.486 V', ...mosfet.map((read) => read('v(out)'))],
  ['Inductor current', '2.733 A', ...mosfet.map((read) => read('i(l1)'))],
  ['Efficiency', '91 %', ...mosfet.map((read) => read('efficiency'))],
]);

const startUp = (published, mode) => {
  const { values } = runText(`${bcmBoost('small', published)}\n.TRAN 1u 2m UIC`, { mode }).signal('tran', 'i(l1)');
  return `${values.reduce((most, value) => Math.max(most, value)).toPrecision(3)} A`;
};
table('BCMSW from rest', [
  ['', 'PUBLISHED=1', 'Default', 'Switched'],
  ['Peak inductor current, small losses', startUp(1), startUp(0), startUp(0, 'switched')],
]);
