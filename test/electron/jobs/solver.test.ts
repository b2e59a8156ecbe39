import { afterAll, expect, it, vi } from 'vitest';
import { startNodeProcess } from '../../../electron/jobs/solver.ts';
import { Service } from '../../../electron/service/service.ts';
import { signalNamed } from '../../../solver/analyses/result.ts';
import { readDesign } from '../../../solver/schematic/read-design.ts';
import { DIVIDER, deckOf, ENDLESS } from '../helpers.ts';

// One real solver process serves all of these.

const processes = [];
const events = [];
const service = new Service({
  startProcess: (...handlers) => processes[processes.push(startNodeProcess(...handlers)) - 1],
});
const { api } = service.connect({ emit: (event) => events.push(event) });
const { handle, activeVariantId: variantId } = await api.newProject({});
afterAll(() => service.close());

function lastAnalysisOf(deck: string) {
  const design = deckOf(deck);
  return { design, analysisId: readDesign(design).circuit.analyses.at(-1).id, mode: 'averaged' as const };
}

const run = (jobId: string, deck: string, keep = true) =>
  api.run({ handle, variantId, jobId, keep, ...lastAnalysisOf(deck) });
const output = ({ runs }) => signalNamed(runs[0], 'v(out)').values[0];
const progressOf = (jobId: string) => vi.waitUntil(() => events.find((event) => event.jobId === jobId), 60_000);

it('runs an analysis, and stores it only if asked to', async () => {
  const { record, result } = await run('kept', DIVIDER);
  expect(output(result)).toBeCloseTo(7.5, 9);
  expect(await api.loadResult({ handle, runId: record.id })).toEqual(result);
  await run('passing', DIVIDER.replace('3k', '4k'), false);
  expect((await api.reloadProject({ handle })).runs).toEqual([record]);
});

it('gives the outputs of many inputs in their order', async () => {
  const lows = Array.from({ length: 30 }, (_, k) => k + 1);
  const inputs = lows.map((low) => lastAnalysisOf(DIVIDER.replace('3k', `${low}k`)));
  const outputs = await api.computeEach({ jobId: 'many', task: 'analyse', inputs });
  expect(outputs.map(({ result }) => output(result))).toEqual(
    lows.map((low) => expect.closeTo((10 * low) / (low + 1), 9)),
  );
  expect(await api.computeEach({ jobId: 'none', task: 'analyse', inputs: [] })).toEqual([]);
});

it('refuses a task that it does not know, or an input that does not fit', async () => {
  await expect(api.compute({ jobId: 'j', task: 'toString', input: {} })).rejects.toMatchObject({ code: 'invalid' });
  const inputs = [lastAnalysisOf(DIVIDER), {}];
  await expect(api.computeEach({ jobId: 'j', task: 'analyse', inputs })).rejects.toThrow('design: expected object');
});

it('answers a slider while a long run reports progress, and cancels that run', async () => {
  const long = run('long', ENDLESS).catch((error) => error.code);
  expect((await progressOf('long')).fraction).toBeLessThan(1);
  expect(output((await run('slider', DIVIDER, false)).result)).toBeCloseTo(7.5, 9);
  await api.cancel({ jobId: 'long' });
  expect(await long).toBe('cancelled');
});

it('says so when the process dies, and carries on with another', async () => {
  const doomed = run('doomed', ENDLESS).catch((error) => error.code);
  await progressOf('doomed');
  processes[0].kill();
  expect(await doomed).toBe('solver-died');
  expect(output((await run('next', DIVIDER)).result)).toBeCloseTo(7.5, 9);
  expect(processes).toHaveLength(2);
});
