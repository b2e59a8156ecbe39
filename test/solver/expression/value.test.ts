import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../../solver/expression/evaluate.ts';
import { itemsOf } from '../../../solver/expression/expr.ts';
import { ExpressionError } from '../../../solver/expression/expression-error.ts';
import { formatQuantity, formatValue } from '../../../solver/expression/format.ts';
import { parseExpression } from '../../../solver/expression/parse.ts';
import { printExpression } from '../../../solver/expression/print.ts';
import { parseValue, parseValueList } from '../../../solver/expression/value.ts';

const typed = (text) => evaluate(parseValue(text), (name) => (name === 'RLOAD' ? 60 : undefined));
const inDeck = (text, options = {}) => evaluate(parseExpression(text, { notation: 'spice', ...options }));

describe('a typed value', () => {
  test.each([
    ['4k7', 4700],
    ['4,7k', 4700],
    ['6.8 k', 6800],
    ['10\u00b5F', 1e-5],
    ['10\u03bcF', 1e-5],
    ['1Meg', 1e6],
    ['1MHz', 1e6],
    ['2.2 M\u2126', 2.2e6],
    ['1m', 1e-3],
    ['2.2e-6', 2.2e-6],
    ['4R7', 4.7],
    ['3V3', 3.3],
    ['1F', 1],
    ['1fF', 1e-15],
    ['0,125', 0.125],
    ['\u22125 V', -5],
    ['25%', 0.25],
    ['{RLOAD/2}', 30],
    ['-2^2', -4],
    ['2^3^2', 512],
    ['max(1, 2k) - 1/4', 1999.75],
    ['RLOAD > 50 ? 1 : 2', 1],
  ])('%s is %d', (text, value) => expect(typed(text)).toBe(value));

  test.each([
    ['1M', /ambiguous: write 1Meg for mega or 1m for milli/],
    ['4M7', /write 4.7Meg/],
    ['2*1M', /ambiguous/],
    ['1,000', /write 1000 or 1.000/],
    ['10 apples', /not a number/],
    ['4k7k', /not a number/],
    ['1kk', /not a number/],
    ['1.2.3', /out of place/],
    ['(1+2', /"\)" is missing/],
    ['foo(1)', /no function "foo"/],
    ['sqrt(1,2)', /takes 1 argument/],
    ['1e999', /too large/],
    ['', /empty/],
  ])('%s is refused', (text, message) => expect(() => typed(text)).toThrow(message));

  test('a list is split at spaces, and at commas that are no decimal point', () => {
    expect(itemsOf(parseValueList('0 0, 1m 5; {max(1, 2)} 6')).map((item) => evaluate(item))).toEqual([
      0, 0, 1e-3, 5, 2, 6,
    ]);
    expect(() => parseValueList('1,5 2')).toThrow(/ambiguous/);
  });

  test('any text gives a value or a plain message', () => {
    const pieces = fc.constantFrom(
      ..."0 1 9 . , e k M u ( ) { } + - * / ^ ? : V( I( if( a ' % ! < = µ".split(' '),
      ' ',
    );
    const texts = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.array(pieces, { maxLength: 20 }).map((each) => each.join('')),
    );
    const property = fc.property(texts, (text) => {
      try {
        expect(typed(text)).toBeTypeOf('number');
      } catch (problem) {
        expect(problem).toBeInstanceOf(ExpressionError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
    expect(() => typed('('.repeat(1e5))).toThrow(/nested/);
    expect(() => typed(`1${'+1'.repeat(1e5)}`)).toThrow(/more than/);
  });
});

test('in a deck M is milli, F is femto, and the dialect decides the powers', () => {
  expect(['1M', '1MHz', '1F', '1MEG', '10uFarad', '2mil'].map((text) => inDeck(text))).toEqual([
    1e-3, 1e-3, 1e-15, 1e6, 1e-5, 50.8e-6,
  ]);
  expect(inDeck('(-2)**3', { power: 'pwr' })).toBe(8);
  expect(inDeck('1^1', { caret: 'xor' })).toBe(0);
  expect(inDeck('log(exp(2))')).toBeCloseTo(2, 14);
});

test('quantities are rounded before their prefix is chosen', () => {
  expect(formatQuantity(999.9996, 'V')).toBe('1 kV');
  expect(formatQuantity(-4.7e-6, 'F')).toBe('-4.7 µF');
  expect(formatQuantity(0.25)).toBe('0.25');
  expect(formatQuantity(47.04, '°', 3)).toBe('47°');
});

test('a formatted value reads back alike in both notations', () => {
  const property = fc.property(fc.double({ min: 1e-20, max: 1e20, noNaN: true }), (value) => {
    const rounded = Number(value.toPrecision(12));
    expect([typed(formatValue(value)), inDeck(formatValue(value))]).toEqual([rounded, rounded]);
  });
  fc.assert(property, { seed: 2 });
});

test.each(['1 - (2 - 3)', '8/(4/2)', '-(1 + 2)*3', '2*-3', '1 - -2', '(1 < 2) + 1', '-(-2)^2', '(0 | 1) & 0'])(
  '%s prints with the parentheses that it needs',
  (text) => expect(typed(printExpression(parseValue(text)))).toBe(typed(text)),
);
