import fc from 'fast-check';
import { produce } from 'immer';
import { describe, expect, it } from 'vitest';
import { changesFrom } from '../../../solver/compare/apply.ts';
import { differencesOf, marksOf } from '../../../solver/compare/differences.ts';
import { settingText, withSetting } from '../../../solver/schematic/settings.ts';
import { DRAWN_DIVIDER as base, deck, example, part, wire, withSeriesResistor } from './designs.ts';

const table = (...designs) =>
  differencesOf(designs).map(({ kind, name, cells }) => [kind, name, ...cells.map(({ text }) => text)]);
const edited = (recipe, design = base) => produce(design, (draft) => void recipe(draft));
const applyAll = (from, source, target) =>
  changesFrom(from, source).reduce((design, change) => change.apply(design), target);

const DECK = 'divider\n.PARAM RLOW=3k\nV1 in 0 10\nR1 in out 1k\nR2 out 0 {RLOW}\nC1 out 0 1u\n.TRAN 1u 1m\n';

describe('differences', () => {
  it('finds none however the parts are moved, turned and ordered', () => {
    const buck = example('buck');
    const order = fc.shuffledSubarray(buck.parts, { minLength: buck.parts.length });
    const property = fc.property(order, fc.nat(1000), (parts, shift) => {
      const moved = parts.map((one, k) => ({
        ...one,
        x: one.x + 10 * shift * k,
        turns: (shift + k) % 4,
        mirrored: k % 2 === 0,
      }));
      expect(table(buck, { ...buck, parts: moved, wires: buck.wires.toReversed(), notes: [] })).toEqual([]);
    });
    fc.assert(property, { seed: 6, numRuns: 30 });
  });

  it('ignores spelling, a default that is written out, and a part that was placed anew', () => {
    const respelled = edited((design) => {
      design.parts[1].values.R = '1000 Ω';
      design.parts[3].values.RSER = '0';
      design.parameters[0].value = '3k0';
    });
    const replaced = JSON.parse(JSON.stringify(base).replace(/"(id|part)":"C1"/g, '"$1":"another"'));
    expect(table(base, respelled, replaced)).toEqual([]);
    expect(table(deck(DECK), deck(`${DECK.toLowerCase().replace('1k', '1000')}* a comment\n`))).toEqual([]);
  });

  it('lists only the values that differ, for any number of designs', () => {
    expect(
      table(base, withSetting(base, 'C1', '4u7'), withSetting(withSetting(base, 'RLOW', '1k'), 'C1.RSER', '10m')),
    ).toEqual([
      ['parameter', 'RLOW', '3 kΩ', '3 kΩ', '1 kΩ'],
      ['value', 'C1', '1 µF', '4.7 µF', '1 µF'],
      ['value', 'C1.RSER', '0 Ω', '0 Ω', '10 mΩ'],
    ]);
  });

  it('blames only the pin that moved, though its old net took a new name', () => {
    expect(table(base, withSeriesResistor(base))).toEqual([
      ['part', 'R3', undefined, 'Resistor 2 kΩ'],
      ['wiring', 'R1', '2 → R2.1 and C1.1', '2 → R3.1'],
    ]);
  });

  it('lets a label decide which side of a cut stayed where it was', () => {
    const cut = DECK.replace('R1 in out 1k', 'R1 in mid 1k\nR3 mid out 1').replace('C1 out', 'C1 mid');
    expect(table(deck(DECK), deck(cut))).toEqual([
      ['part', 'R3', undefined, 'Resistor 1 Ω'],
      ['wiring', 'R1', '2 → out', '2 → mid'],
      ['wiring', 'C1', '1 → out', '1 → mid'],
    ]);
  });

  it('tells a renamed part from a new one, and does not take a like id for the same part', () => {
    expect(
      table(
        base,
        edited((design) => Object.assign(design.parts[1], { name: 'RTOP' })),
      ),
    ).toEqual([['name', 'R1', 'R1', 'RTOP']]);
    const other = edited((design) =>
      Object.assign(design.parts[3], { type: 'inductor', name: 'L1', values: { L: '1m' } }),
    );
    expect(table(base, other).filter(([kind]) => kind === 'part')).toEqual([
      ['part', 'C1', 'Capacitor 1 µF', undefined],
      ['part', 'L1', undefined, 'Inductor 1 mH'],
    ]);
  });

  it('marks added, removed, changed and rewired parts, and those that follow a parameter', () => {
    const variant = edited(
      (design) => {
        design.parts = design.parts.filter(({ id }) => id !== 'V1');
        design.wires = design.wires.filter(({ id }) => !id.includes('V1'));
      },
      withSetting(withSeriesResistor(base), 'RLOW', '1k'),
    );
    expect(Object.fromEntries(marksOf(base, variant))).toEqual({
      V1: 'removed',
      R1: 'rewired',
      R2: 'changed',
      R3: 'added',
    });
  });

  it('compares decks by their text and their settings alike', () => {
    const rewritten = deck(DECK.replace('C1 out', 'C1 in').replace('1m', '2m').replace('1k', '2k'));
    expect(table(deck(DECK), rewritten, withSetting(deck(DECK), 'r1', '2k'))).toEqual([
      ['value', 'R1', '1 kΩ', '2 kΩ', '2 kΩ'],
      ['wiring', 'C1', '1 → out', '1 → in', '1 → out'],
      ['analysis', 'Transient', ...['1 ms', '2 ms', '1 ms'].map((stop) => `0 s to ${stop}, print step 1 µs`)],
    ]);
    expect(table(deck(DECK), deck(DECK.replaceAll('out', 'tap')))).toEqual([['net', 'Net out', 'out', 'tap']]);
  });
});

describe('applying changes', () => {
  it("carries values and wiring over, and keeps the target's own changes", () => {
    const source = withSetting(withSeriesResistor(base), 'RLOW', '5k');
    const target = edited((design) => Object.assign(design.parts[0], { x: 90 }), withSetting(base, 'R1', '470'));
    const merged = applyAll(base, source, target);
    expect(table(source, merged)).toEqual([['value', 'R1', '1 kΩ', '470 Ω']]);
    expect(merged.parts[0].x).toBe(90);
    expect(applyAll(base, source, merged)).toEqual(merged);
  });

  it('takes a value back to its default', () => {
    const lossy = withSetting(base, 'C1.RSER', '1');
    expect(table(base, applyAll(lossy, base, withSetting(base, 'C1.RSER', '2')))).toEqual([]);
  });

  it('swaps one block for another', () => {
    const [mosfet, igbt] = [example('mosfet-or-igbt'), example('mosfet-or-igbt.igbt')];
    const merged = applyAll(mosfet, igbt, withSetting(mosfet, 'L1', '7m'));
    expect(table(igbt, merged).map(([, name]) => name)).toEqual(['L1']);
  });

  it('refuses what would give a circuit that neither variant has', () => {
    const source = withSeriesResistor(base);
    expect(() => applyAll(base, source, withSeriesResistor(base, 'R4'))).toThrow(
      'Both variants changed the same wires',
    );
    const namesake = edited((design) => {
      design.parts.push({ ...part('resistor', 'R3', { R: '1' }), id: 'own' });
      design.wires.push(wire('own.1 V1.1'), wire('own.2 G.1'));
    });
    expect(() => applyAll(base, source, namesake)).toThrow('Both variants added a part named R3');
    expect(() => applyAll(source, withSetting(source, 'R3', '1'), base)).toThrow('no resistor R3');
  });

  it('merges the lines of decks, and refuses two edits of one line', () => {
    const source = deck(DECK.replace('C1 out', 'C1 in'));
    const target = withSetting(deck(DECK.replace('{RLOW}', '{2*RLOW}')), 'V1', '5');
    const merged = applyAll(deck(DECK), source, target);
    expect(merged.deck.text).toBe(DECK.replace('C1 out', 'C1 in').replace('{RLOW}', '{2*RLOW}'));
    expect(settingText(merged, 'V1')).toBe('5');
    expect(() => applyAll(deck(DECK), source, deck(DECK.replace('0 1u', '0 2u')))).toThrow('a.cir at line 6');
  });
});
