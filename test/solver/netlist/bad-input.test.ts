import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { collecting } from '../../../solver/circuit/check.ts';
import { hasErrors } from '../../../solver/circuit/diagnostic.ts';
import { LIMITS } from '../../../solver/circuit/limits.ts';
import { exportNetlist } from '../../../solver/export/export-netlist.ts';
import { ExpressionError } from '../../../solver/expression/expression-error.ts';
import { parseExpression } from '../../../solver/expression/parse.ts';
import { parseValue, parseValueList } from '../../../solver/expression/value.ts';
import { decodeText } from '../../../solver/netlist/decode.ts';
import { subcircuitsIn } from '../../../solver/netlist/subcircuits.ts';
import { simulate } from '../../../solver/simulate/simulate.ts';
import { faults, read } from './decks.ts';

const times = (count: number, line: (k: number) => string) =>
  Array.from({ length: count }, (_, k) => line(k)).join('\n');
const files = (count: number, text: (k: number) => string) =>
  Object.fromEntries(Array.from({ length: count }, (_, k) => [`f${k}`, text(k)]));
const doubling = (leaf: string) =>
  `X1 a s0\n${times(40, (k) => `.SUBCKT s${k} p\nX1 p s${k + 1}\nX2 p s${k + 1}\n.ENDS`)}\n.SUBCKT s40 p\n${leaf}\n.ENDS`;

describe('cycles and bombs are refused with their cause', () => {
  it.each([
    ['an include cycle', '.inc a', { a: '.inc b', b: '.inc a' }, /cycle: a → b → a/],
    ['deep includes', '.inc f0', files(30, (k) => `.inc f${k + 1}`), /Includes are nested more than 20/],
    [
      'an include bomb',
      '.inc f0',
      files(19, (k) => (k < 18 ? `.inc f${k + 1}\n`.repeat(9) : '')),
      /more than 1,000 files/,
    ],
    ['a parameter cycle', '.PARAM a={b} b={a}\nR1 x 0 {a}', {}, /circle: a → b → a/],
    [
      'a chain of parameters',
      `R1 a 0 {p0}\n${times(5000, (k) => `.PARAM p${k}={p${k + 1}}`)}`,
      {},
      /chain of more than/,
    ],
    ['a function cycle', '.FUNC f(x) {g(x)}\n.FUNC g(x) {f(x)}\nR1 a 0 {f(1)}', {}, /cycle: f → g → f/],
    [
      'a function bomb',
      `${times(60, (k) => `.FUNC f${k}(x) {f${k + 1}(x) + f${k + 1}(x)}`)}\n.FUNC f60(x) {x}\nR1 a 0 {f0(1)}`,
      {},
      /terms/,
    ],
    ['an argument bomb', `.FUNC f(x) {x*x}\nR1 a 0 {${'f('.repeat(60)}1${')'.repeat(60)}}`, {}, /terms/],
    ['a subcircuit cycle', 'X1 a A\n.SUBCKT A p\nX1 p B\n.ENDS\n.SUBCKT B p\nX1 p A\n.ENDS', {}, /cycle: A → B → A/],
    [
      'deep subcircuits',
      `X1 a s0\n${times(60, (k) => `.SUBCKT s${k} p\nX1 p s${k + 1}\n.ENDS`)}`,
      {},
      /nested more than 50/,
    ],
    ['a subcircuit bomb', doubling('R1 p 0 1'), {}, /more than 200,000 parts/],
    ['a bomb of parameters', doubling(times(500, (k) => `.PARAM p${k}=1`)), {}, /more than 200,000 parameters/],
    ['deep parentheses', `R1 a 0 {${'('.repeat(9999)}1${')'.repeat(9999)}}`, {}, /nested/],
    ['a long sum', `R1 a 0 {${'1+'.repeat(4000)}1}`, {}, /nested/],
    ['a long word', `R1 a 0 ${'1'.repeat(100_000)}x1x`, {}, /word has more than 300/],
    ['a long statement', `X1 ${'a '.repeat(1_000_000)}s`, {}, /statement has more than 2,000,000/],
    ['a long line in a subcircuit bomb', doubling(`R1 p 0 {${'1+'.repeat(150)}1}`), {}, /terms/],
    ['a huge file', ' '.repeat(LIMITS.characters), {}, /32,000,000 characters/],
    ['endless faults', 'what\n'.repeat(10_000), {}, /too many faults/],
  ])('%s', (_, deck, included, cause) => {
    expect(
      faults(deck, included)
        .map(({ message }) => message)
        .join('\n'),
    ).toMatch(cause);
  });
});

const SAMPLE = `.PARAM R=10 G={R/2}
.FUNC f(x) {LIMIT(x, 0, 1)**2}
V1 in 0 DC 12 AC 1 PULSE(0 12 0 1u 1u 1m 2m)
L1 in sw 100u Rser=0.1 IC=0
L2 c 0 1m
K1 L1 L2 0.1
C1 out 0 10u
R1 out 0 {R}
E1 d 0 TABLE {f(V(in)/20)} = (0,0) (1,0.9)
G1 0 c POLY(1) in 0 0 1m
F1 c 0 V1 1m
X1 sw 0 out sw d PWMSW PARAMS: FS=100k
X2 out LOAD G={G}
.SUBCKT LOAD p PARAMS: G=1
D1 0 p DM
S1 p 0 p 0 SM
.MODEL DM D(IS=1n CJO=1p)
.MODEL SM SW(VT={G*100})
.ENDS
.STEP PARAM R LIST 10 20
.AC DEC 2 1 1k
.TF V(out) V1
.NODESET V(out)=1
.MEAS AC gain FIND VDB(out) AT=10
.PRINT AC V(out)
.OPTIONS RELTOL=1n`;
const PIECE = /[\w.]+|[^\w.]/g;
const ODD = [
  'constructor',
  '__proto__',
  'toString',
  '1e999',
  '-1',
  '0',
  "'",
  '"',
  '\n+',
  '\0',
  'µ',
  '^',
  'time',
  '.ENDS',
  '.lib',
  'V(',
  '`',
  '$',
];
const piece = fc.constantFrom(...new Set(SAMPLE.match(PIECE)), ...ODD);
const settings = (numRuns: number) => ({
  seed: Number(process.env.FUZZ_SEED ?? 5),
  numRuns: numRuns * Number(process.env.FUZZ_SCALE ?? 1),
});

describe('no input throws', () => {
  it('of values and expressions', () => {
    const text = fc.oneof(
      fc.string({ unit: 'grapheme' }),
      fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join('')),
    );
    const parses = (input: string) => {
      for (const parse of [parseValue, parseValueList, parseExpression]) {
        try {
          expect(parse(input).kind).toBeDefined();
        } catch (thrown) {
          expect(thrown).toBeInstanceOf(ExpressionError);
        }
      }
    };
    fc.assert(fc.property(text, parses), settings(1500));
  });

  it('of bytes', () => {
    const reads = (bytes: Uint8Array) => {
      const text = decodeText(bytes);
      expect(read(`${text}\n.inc a`, { a: text }).diagnostics).toBeInstanceOf(Array);
    };
    fc.assert(fc.property(fc.uint8Array({ maxLength: 200, size: 'max' }), reads), settings(300));
  });

  it('of damaged decks, when read, solved and exported', () => {
    expect(faults(SAMPLE)).toEqual([]);
    const edit = fc.tuple(fc.noBias(fc.nat()), fc.nat(2), fc.array(piece, { maxLength: 2 }));
    const survives = (edits) => {
      const pieces = SAMPLE.match(PIECE);
      for (const [at, removed, added] of edits) pieces.splice(at % pieces.length, removed, ...added);
      const text = pieces.join('');
      for (const { parameters } of subcircuitsIn([{ name: 'a.lib', text }])) expect(parameters).toBeInstanceOf(Array);
      const { circuit, diagnostics } = read(text);
      for (const { message } of diagnostics) expect(message).not.toMatch(/undefined|\[object|NaN/);
      if (hasErrors(diagnostics)) return;
      simulate(circuit, { analysisIds: ['op'] });
      const exported = collecting([], () => exportNetlist(circuit));
      if (exported) expect(exported.text).not.toMatch(/undefined|\[object|NaN|Infinity/);
    };
    fc.assert(fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), survives), settings(400));
  });
});
