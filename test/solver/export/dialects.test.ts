import { expect, test } from 'vitest';
import { exportNetlist } from '../../../solver/export/export-netlist.ts';
import { circuitOf } from './agreement.ts';

// Our reader takes every dialect's spelling, so a round trip cannot tell whether PSpice or LTspice gets its own.

const CIRCUIT = circuitOf(`dialects
V1 in 0 SIN(2 1 1k)
L1 in out 1m
L2 in b 1m RSER=2
R1 out 0 10
R2 b 0 10
B1 logged 0 V=ln(V(in))
B2 limited 0 V=limit(V(in), 0, 1)
B3 floored 0 V=floor(V(in))
B4 chosen 0 V=if(V(in) > 2, 1, 0)
S1 out 0 in 0 RELAY
.MODEL RELAY SW(RON=1 ROFF=1meg VT=2 VH=0.5)
.TRAN 1u 1m UIC`);

test.each([
  // LTspice gives an inductor 1 mΩ unless told otherwise; the others do not know Rser.
  ['an ideal inductor', /^L1 .* 1m ?(.*)$/m, '', 'Rser=0', ''],
  ['an inductor after its own resistor', /^L2 .* 1m ?(.*)$/m, '', 'Rser=0', ''],
  ['a sine', /^V1 .*\b(SINE?)\(/m, 'SIN', 'SINE', 'SIN'],
  ['a behavioural source', /^(\w)\w*B1\w* .*=/m, 'G', 'B', 'B'],
  ['the natural logarithm', /B1.*?=\W*(\w+)/, 'LOG', 'LN', 'LN'],
  ['a limit', /B2.*?=\W*(\w+)/, 'LIMIT', 'LIMIT', 'MIN'],
  ['floor, which PSpice lacks', /B3.*?(FLOOR|ATAN)/, 'ATAN', 'FLOOR', 'FLOOR'],
  ['a choice', /B4.*?=\W*(\w+)/, 'IF', 'IF', 'ternary_fcn'],
  ['a switch’s model', /^\.MODEL \S+ (\w+)/m, 'VSWITCH', 'SW', 'SW'],
  ['a start from initial conditions', /^\.TRAN .* (\w+)$/m, 'SKIPBP', 'UIC', 'UIC'],
])('%s is spelled as each simulator has it', (_, pattern, ...spellings) => {
  const texts = ['pspice', 'ltspice', 'ngspice'].map((dialect) => exportNetlist(CIRCUIT, { dialect }).text);
  expect(texts.map((text) => pattern.exec(text)?.[1])).toEqual(spellings);
});
