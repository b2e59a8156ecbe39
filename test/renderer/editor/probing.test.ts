import { beforeEach, expect, test, vi } from 'vitest';
import { toggleTrace } from '../../../renderer/session/traces.ts';
import { click, command, drag, place, start } from './gestures.ts';

vi.mock('../../../renderer/session/traces.ts');

beforeEach(() => {
  start();
  place('resistor', [0, 0]);
  for (const x of [-30, 30]) place('label', [x, 0]);
  place('ground', [0, 200]);
  place('resistor', [30, 200]);
  command('tool.probe');
  toggleTrace.mockClear();
});

test.each([
  ['R1.1', 'R1.2', ['v(net1,net2)']],
  ['R1.2', 'R1.1', ['v(net2,net1)']],
  ['R1.2', 'R2.1', ['v(net2)']],
  ['R2.1', 'R2.1', []],
])('a drag of the probe from %s to %s plots %j', (from, to, traces) => {
  drag(from, to);
  expect(toggleTrace.mock.calls.flat()).toEqual(traces);
});

test('a click on a part plots its current', () => {
  click([0, 0]);
  expect(toggleTrace.mock.calls).toEqual([['i(r1)']]);
});
