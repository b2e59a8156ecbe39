import './bridge.ts';
import { beforeEach, expect, it } from 'vitest';
import { documentStore } from '../../../renderer/session/document.ts';
import {
  addTrace,
  frontTracePage,
  moveTrace,
  replaceTrace,
  showUsualTraces,
  toggleTrace,
  viewOf,
} from '../../../renderer/session/traces.ts';
import { DIVIDER, deckOf } from '../../electron/helpers.ts';
import { openProject, toasts, until } from './window.ts';

const panes = () => viewOf(frontTracePage()).panes.map(({ traces }) => traces);

beforeEach(async () => {
  await openProject(deckOf(`${DIVIDER}.TRAN 1u 1m\n`));
  await until(() => frontTracePage());
}, 120_000);

it('a trace joins the pane of its unit, and goes again with its pane, at no cost of an undo step', () => {
  expect(panes()).toEqual([['v(out)']]);
  for (const trace of ['I(R1)', 'V(in)']) toggleTrace(trace);
  addTrace('v( in )');
  expect(panes()).toEqual([['v(out)', 'v(in)'], ['i(r1)']]);
  toggleTrace('i(r1)');
  expect([panes(), documentStore.getState().past]).toEqual([[['v(out)', 'v(in)']], []]);
});

it('a trace is never shown twice, whether it is moved or edited into another', () => {
  toggleTrace('v(in)');
  moveTrace(frontTracePage(), 'v(in)');
  expect(panes()).toEqual([['v(out)'], ['v(in)']]);
  replaceTrace(frontTracePage(), 'v(out)', 'V(in)');
  expect(panes()).toEqual([['V(in)']]);
  showUsualTraces(frontTracePage());
  expect(panes()).toEqual([['v(out)']]);
});

it('a trace that the run lacks is refused by name', () => {
  toggleTrace('v(nowhere)');
  expect([panes(), toasts()]).toEqual([[['v(out)']], [expect.stringContaining('v(nowhere) cannot be plotted')]]);
});
