import './bridge.ts';
import { describe, expect, it } from 'vitest';
import { edit, editView, undo } from '../../../renderer/session/document.ts';
import { currentProject } from '../../../renderer/session/drafts.ts';
import { runningJobs } from '../../../renderer/session/jobs.ts';
import { storeResults } from '../../../renderer/session/live.ts';
import { historyOf, plainRequests } from '../../../renderer/session/requests.ts';
import { cancelRuns, runAll, runAllVariants, runAnalysis, setSwitched } from '../../../renderer/session/runs.ts';
import { flushSaves, switchVariant } from '../../../renderer/session/saving.ts';
import { sessionStore } from '../../../renderer/session/state.ts';
import {
  currentResults,
  inputsOf,
  keepStudy,
  keyOf,
  storeUnsavedStudies,
  studyStore,
} from '../../../renderer/session/study-results.ts';
import { assessmentOf, statusOf } from '../../../renderer/session/variant-status.ts';
import { addVariant } from '../../../renderer/session/variants.ts';
import { signalNamed } from '../../../solver/analyses/result.ts';
import { measurePoints } from '../../../solver/studies/points.ts';
import { runStudy } from '../../../solver/studies/study.ts';
import { DIVIDER, deckOf, ENDLESS } from '../../electron/helpers.ts';
import { link } from './bridge.ts';
import { callsOf, DISK_FULL, hold, openProject, setLowSide, setTitle, toasts, until } from './window.ts';

// The divider gives 10 V · RLOW/(1 kΩ + RLOW): 7.5 V as it stands, 5 V at 1k, and 8 V at 4k.

const point = () => sessionStore.getState().operatingPoint;
const shown = () => ({ volts: signalNamed(point().result.runs[0], 'v(out)').values[0], stale: point().stale });
const current = (volts) => ({ volts: expect.closeTo(volts, 6), stale: false });
const outdated = (volts) => ({ ...current(volts), stale: true });
const idle = () => until(() => runningJobs().length === 0);
const settled = () => until(() => point().result && !point().stale && runningJobs().length === 0);
const liveRuns = () => callsOf('run').filter(({ keep }) => !keep);
const setText = (text) => edit('Typing', ({ deck }) => void Object.assign(deck, { text }));

async function solved(start?) {
  const project = await openProject(start);
  await settled();
  return project;
}

describe('a result', () => {
  it('is stale from the moment of an edit or an undo until its new run ends', async () => {
    await solved();
    expect(shown()).toEqual(current(7.5));
    setLowSide('1k');
    expect(shown()).toEqual(outdated(7.5));
    await settled();
    expect(shown()).toEqual(current(5));
    undo();
    expect(shown()).not.toEqual(current(5));
    await settled();
    expect(shown()).toEqual(current(7.5));
  });

  it('stays current through edits that leave the circuit alone', async () => {
    await solved();
    setTitle('renamed');
    editView((view) => void Object.assign(view, { analysisId: 'op' }));
    setText(`${DIVIDER}* a comment\n`);
    expect([shown(), liveRuns().length]).toEqual([current(7.5), 1]);
  });

  it('that arrives after further edits is stale, and only the newest of those is run', async () => {
    await solved();
    const first = hold('run');
    for (const ohms of ['1k', '2k', '4k']) setLowSide(ohms);
    const second = hold('run');
    first();
    await until(() => liveRuns().length === 3);
    expect(shown()).toEqual(outdated(5));
    second();
    await settled();
    expect(shown()).toEqual(current(8));
    expect(liveRuns().map(({ design }) => design.settings.RLOW)).toEqual([undefined, '1k', '4k']);
  });

  it.each([
    ['cannot be read', `${DIVIDER}R9 out\n`],
    ['cannot be solved', `${DIVIDER}V2 in 0 5\n`],
  ])('stays in view, marked stale, while the circuit %s', async (_, text) => {
    await solved();
    setText(text);
    await idle();
    expect(shown()).toEqual(outdated(7.5));
    expect(sessionStore.getState().problems[0].severity).toBe('error');
    expect(statusOf(currentProject().activeVariantId)).toBe('failed');
    undo();
    expect([shown(), sessionStore.getState().problems]).toEqual([current(7.5), []]);
  });

  it('belongs to its variant', async () => {
    await solved();
    const base = currentProject().activeVariantId;
    const second = await addVariant({
      name: 'second',
      parentId: base,
      design: { ...deckOf(DIVIDER), settings: { RLOW: '1k' } },
    });
    expect([statusOf(base), statusOf(second)]).toEqual(['current', 'stale']);
    await runAllVariants();
    expect([statusOf(second), shown()]).toEqual(['current', current(7.5)]);
    switchVariant(second);
    await settled();
    expect(shown()).toEqual(current(5));
  });

  it('is stored, and read back without a run when the project is opened again', async () => {
    const { reopen } = await solved();
    await storeResults();
    link.calls = [];
    await reopen();
    await settled();
    expect([shown(), callsOf('run')]).toEqual([current(7.5), []]);
  });

  it('in the file is not taken as current for a design that has changed since', async () => {
    const { other, reopen } = await solved();
    await storeResults();
    await other.save({ settings: { RLOW: '4k' } });
    const release = hold('run');
    await reopen();
    await until(() => point().result);
    expect(shown()).toEqual(outdated(7.5));
    release();
    await settled();
    expect(shown()).toEqual(current(8));
  });

  it('that cannot be read from the file is worked out again', async () => {
    const { reopen } = await solved();
    await storeResults();
    link.before.loadResult = () => ({ code: 'damaged', message: 'This result is damaged.' });
    await reopen();
    await settled();
    expect(shown()).toEqual(current(7.5));
  });
});

it('a cancelled run is no error, and does not start again by itself', async () => {
  await openProject(deckOf(ENDLESS));
  await until(() => point().result && sessionStore.getState().jobs.length > 0);
  cancelRuns();
  await idle();
  setLowSide('1k');
  await settled();
  expect(callsOf('run').filter(({ analysisId }) => analysisId.startsWith('tran'))).toHaveLength(1);
  expect([toasts(), sessionStore.getState().problems]).toEqual([[], []]);
});

it('a run that the service fails is reported once, and Run tries it again', async () => {
  await solved();
  link.before.run = () => ({ code: 'internal', message: 'The solver has stopped.' });
  setLowSide('1k');
  await idle();
  expect([shown(), toasts(), liveRuns().length]).toEqual([outdated(7.5), ['The solver has stopped.'], 2]);
  link.before = {};
  await runAnalysis();
  expect([shown(), sessionStore.getState().problems]).toEqual([current(5), []]);
});

describe("a study's result", () => {
  const study = { id: 's', name: 'Corners', kind: 'corners' };
  const tolerances = [{ target: 'R1', percent: 5, distribution: 'uniform' }];

  async function studied(failure?) {
    const project = await openProject({ ...deckOf(DIVIDER), tolerances, studies: [study] });
    const id = currentProject().activeVariantId;
    const result = await runStudy(assessmentOf(id).design, study, async (all) => all.map((one) => measurePoints(one)));
    link.before.storeStudy = () => failure;
    await keepStudy(id, { result, inputs: inputsOf(assessmentOf(id), study), seconds: 1 });
    const names = async () => (await currentResults(id, assessmentOf(id))).map((each) => each.study.name);
    return { ...project, id, names };
  }

  it('goes stale with a value, a tolerance, a limit or the model, but not with its name', async () => {
    const { id, names } = await studied();
    const [first, ...others] = assessmentOf(id).design.measurements;
    for (const change of [
      { settings: { RLOW: '1k' } },
      { tolerances: [{ ...tolerances[0], percent: 6 }] },
      { measurements: [{ ...first, min: '7' }, ...others] },
      { switched: true },
      { studies: [{ ...study, kind: 'sensitivity' }] },
    ]) {
      edit('Change', (design) => void Object.assign(design, change));
      expect(await names(), JSON.stringify(change)).toEqual([]);
      undo();
    }
    edit('Rename', ({ studies }) => void Object.assign(studies[0], { name: 'Worst case' }));
    expect(await names()).toEqual(['Worst case']);
  });

  it('that could not be stored says so, and is stored at the next try', async () => {
    const { id, names, reopen } = await studied(DISK_FULL);
    expect(studyStore.getState()[keyOf(id, study)].unsaved).toBe(DISK_FULL.message);
    link.before = {};
    await storeUnsavedStudies();
    await flushSaves();
    await reopen();
    expect(studyStore.getState()).toEqual({});
    expect(await names()).toEqual(['Corners']);
  });
});

it('an averaged run in the file is never shown for the switched model', async () => {
  await solved(deckOf(`${DIVIDER}.TRAN 1u 1m\n`));
  await runAll();
  await idle();
  const tran = () => Object.values(sessionStore.getState().analyses).at(-1);
  expect(tran()).toMatchObject({ stale: false, record: { mode: 'averaged' } });
  const release = hold('run');
  setSwitched(true);
  const [request] = plainRequests(currentProject().activeVariantId);
  expect([request.mode, historyOf(request), tran().stale]).toEqual(['switched', [], true]);
  release();
  await until(() => !tran().stale);
  expect(tran().record.mode).toBe('switched');
});

it.each([
  ['switched', 'S1 in sw d 0 CLOSED\n.MODEL CLOSED SW(RON=1m VT=0.2)'],
  ['averaged', 'X1 in sw sw 0 d PWMSW PARAMS: FS=100k'],
])('with the switched model chosen, the drawing’s point is %s for %s', async (mode, stage) => {
  await solved(deckOf(`buck\nVIN in 0 12\nVD d 0 0.5\n${stage}\nL1 sw out 100u\nC1 out 0 10u\nRLOAD out 0 2\n.OP`));
  setSwitched(true);
  await until(() => callsOf('run').some((request) => request.mode === 'switched'));
  await settled();
  expect(point().record.mode).toBe(mode);
});
