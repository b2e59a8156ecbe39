import { describe, expect, it } from 'vitest';
import { signalNamed } from '../../../solver/analyses/result.ts';
import { decodeText } from '../../../solver/netlist/decode.ts';
import { gatherIncludes } from '../../../solver/netlist/includes.ts';
import { deckDesign } from '../../../solver/schematic/deck-design.ts';
import { readDesign } from '../../../solver/schematic/read-design.ts';
import { simulate } from '../../../solver/simulate/simulate.ts';
import { op } from './decks.ts';

const DECK = `Divider
.INC parts/Lower.inc
I1 0 out 100µA ; drives it
R1 out mid
* a comment inside a continuation

+ 4k7
.OP
.END
`;
const LOWER = '* 25 °C\nR2 mid 0 5300000000µ\n';

it('a library’s .END closes the subcircuit that it leaves open', () => {
  const model = '.SUBCKT LOAD p\nR1 p 0 4\n.backanno\n.end LOAD\n';
  expect(op('.LIB load.sub\nI1 0 out 2\nX1 out LOAD', 'v(out)', { 'load.sub': model })).toBeCloseTo(8, 9);
});

const utf8 = (text: string) => Buffer.from(text);
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const ENCODINGS = {
  'UTF-8': utf8,
  'UTF-8 with a mark': (text) => utf8(`\ufeff${text}`),
  'UTF-16': utf16,
  'UTF-16 with a mark': (text) => utf16(`\ufeff${text}`),
  'big-endian UTF-16': (text) => utf16(text).swap16(),
  'big-endian UTF-16 with a mark': (text) => utf16(`\ufeff${text}`).swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
};

/** A file system that minds case. */
function open(deckBytes: Uint8Array, files: Record<string, Uint8Array>) {
  const deck = { name: 'deck.cir', text: decodeText(deckBytes) };
  const libraries = gatherIncludes(deck, {
    read: (path, most) => files[path]?.subarray(0, most),
    list: (folder) => {
      const prefix = folder === '.' ? '' : folder;
      return Object.keys(files).flatMap((path) =>
        path.startsWith(prefix) ? path.slice(prefix.length).split('/')[0] : [],
      );
    },
  });
  return { libraries, ...readDesign(deckDesign(deck, libraries)) };
}

function output(deckBytes: Uint8Array, files = { 'parts/Lower.inc': utf8(LOWER) }) {
  const { circuit, diagnostics } = open(deckBytes, files);
  expect(diagnostics).toEqual([]);
  return signalNamed(simulate(circuit).runs[0], 'v(out)').values[0];
}

describe('files as people have them give the clean file’s result', () => {
  it.each(Object.keys(ENCODINGS))('%s, with an include in each encoding', (name) => {
    for (const encode of Object.values(ENCODINGS)) {
      expect(output(ENCODINGS[name](DECK), { 'parts/Lower.inc': encode(LOWER) })).toBeCloseTo(1, 12);
    }
  });

  it.each([
    ['CRLF', /\n/g, '\r\n'],
    ['CR', /\n/g, '\r'],
    ['tabs', / /g, '\t'],
    ['no-break spaces', / /g, '\u00a0'],
    ['indentation', /\n/g, '\n  '],
    ['a Greek mu', 'µ', 'μ'],
    ['an omega', '4k7', '4.7kΩ'],
    ['an ohm sign', '4k7', '4700\u2126'],
    ['GND', 'I1 0', 'I1 Gnd'],
    ['no .END', '.END\n', ''],
    ['text after .END', '.END\n', '.END\nQ1 and some notes'],
    ['an end-of-file mark', '.END\n', '\x1a'],
    ['the wrong case', 'parts/Lower.inc', 'PARTS/lower.INC'],
    ['quotes', 'parts/Lower.inc', '"parts/Lower.inc"'],
    ['backslashes', 'parts/Lower.inc', '.\\parts\\Lower.inc'],
  ])('%s', (_, from, to) => expect(output(utf8(DECK.replace(from, to)))).toBeCloseTo(1, 12));

  it('lines in two encodings', () => {
    expect(decodeText(Buffer.concat([utf8('1µ\n'), Buffer.from([0x32, 0xb5, 0x80])]))).toBe('1µ\n2µ€');
  });

  it('a path from another machine, and an include of an include', () => {
    const files = {
      'lower.inc': utf8('.include sub dir/a.inc'),
      'sub dir/a.inc': utf8('.inc b.inc'),
      'sub dir/b.inc': utf8(LOWER),
    };
    expect(output(utf8(DECK.replace('parts/', 'C:\\Users\\Someone Else\\')), files)).toBeCloseTo(1, 12);
  });
});

describe('an include that cannot be used', () => {
  it('is named with its line if it is missing', () => {
    expect(open(utf8(DECK), {}).diagnostics).toEqual([
      { severity: 'error', message: '.INC: the file "parts/Lower.inc" was not found.', source: { line: 2 } },
    ]);
  });

  it.each([
    'root:x:0:0:hunter2:/root:/bin/sh\n',
    'TOKEN=hunter2\nUSER=me\n',
    'my password is hunter2\n',
    '{ "key": "hunter2" }',
    '# hunter2\n',
  ])('is neither quoted nor kept if it is no netlist: %s', (text) => {
    const opened = open(utf8(DECK), { 'parts/Lower.inc': utf8(text) });
    expect(opened.diagnostics[0].message).toMatch(/is not a netlist/);
    expect(JSON.stringify([opened.diagnostics, opened.libraries])).not.toContain('hunter2');
  });
});
