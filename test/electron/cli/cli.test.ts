import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { build } from '../../../electron/launch/build.ts';
import { root } from '../../../electron/launch/stamps.js';
import { ProjectFile } from '../../../electron/storage/project-file.ts';
import { designSchema } from '../../../solver/schematic/design.ts';
import { DIVIDER, deckOf } from '../helpers.ts';
import { CLI, workplace } from './workplace.ts';

beforeAll(() => build('node'), 120_000);

describe('run', () => {
  it('prints JSON with one operating point for each step, and complex signals as re and im', () => {
    const corner = 1 / (2 * Math.PI * 750e-6);
    const { runs } = workplace({ 'a.cir': `${DIVIDER}.AC LIN 1 ${corner} ${corner}\n.STEP PARAM RLOW LIST 3k 1k\n` });
    const printed = runs('a.cir');
    expect(printed.map(({ analysis, step }) => `${analysis} ${step.rlow}`)).toEqual([
      'op 3000',
      'op 1000',
      'ac 3000',
      'ac 1000',
    ]);
    expect(printed[1].signals).toMatchObject({ 'v(out)': [expect.closeTo(5, 9)], 'i(r1)': [expect.closeTo(5e-3, 12)] });
    expect(printed[2].axis).toEqual([expect.closeTo(corner, 9)]);
    expect(printed[2].signals['v(out)']).toEqual({ re: [expect.closeTo(0.375, 9)], im: [expect.closeTo(-0.375, 9)] });
  });

  it('prints a summary with the measurements, or CSV', () => {
    const { voltsec } = workplace({ 'a.cir': `${DIVIDER}.DC V1 0 4 1\n.MEAS DC top MAX V(out)\n` });
    const { stdout, stderr, status } = voltsec('run', 'a.cir');
    expect([stderr, status]).toEqual(['', 0]);
    expect(stdout).toMatch(/Operating point\n.*v\(out\) +7.5 V\n.*DC sweep.*Measurements\n +top +3 V/s);
    const [heading, ...rows] = voltsec('run', 'a.cir', '--csv')
      .stdout.trim()
      .split('\n')
      .map((line) => line.split(','));
    expect(rows.map((row) => Number(row[heading.indexOf('v(out)')]))).toEqual(
      [7.5, 0, 0.75, 1.5, 2.25, 3].map((volts) => expect.closeTo(volts, 9)),
    );
  });

  it('sets parameters and parts, in decks and in drawings', () => {
    const { output } = workplace();
    expect(output('my deck.cir', '--set', 'rlow=9k', '--set', 'V1 = 20')).toBeCloseTo(18, 9);
    expect(output(join(root, 'assets', 'examples', 'biolek-boost.json'))).toBeCloseTo(70.642, 3);
  });

  it('makes of a deck the design that the schema would', () => {
    expect(deckOf('text')).toEqual(
      designSchema.parse({ format: 'voltsec-design', version: 1, deck: deckOf('text').deck }),
    );
  });

  it.each([
    [2, "missing required argument 'file'", ['run']],
    [2, 'unknown command', ['walk']],
    [2, 'NAME=VALUE', ['run', 'good.cir', '--set', 'R1']],
    [2, 'cannot be used with', ['run', 'good.cir', '--json', '--csv']],
    [2, '0 to 65535', ['serve', '--port', '1e9']],
    [1, 'absent.cir cannot be read: there is no such file', ['run', 'absent.cir']],
    [1, 'absent.cir cannot be read', ['serve', 'absent.cir']],
    [1, 'bad.cir:3: error: ', ['run', 'bad.cir']],
    [1, 'R9', ['run', 'good.cir', '--set', 'R9=1']],
    [1, 'has no variant "other". It has "base"', ['run', 'good.cir', '--variant', 'other']],
    [1, 'picture.png is not a deck, a design or a project', ['run', 'picture.png']],
    [1, 'huge.cir is too large', ['run', 'huge.cir']],
  ])('exits with %i and says: %s', (status, message, words) => {
    const { cwd, voltsec } = workplace({
      'good.cir': DIVIDER,
      'bad.cir': 'title\nV1 a 0 1\nR1 a 0 {1+\x1b[2J}\n',
      'picture.png': readFileSync(join(root, 'assets', 'icon.png')),
      'huge.cir': '',
    });
    if (words.includes('huge.cir')) truncateSync(join(cwd, 'huge.cir'), 2 ** 25);
    const outcome = voltsec(...words);
    expect([outcome.status, outcome.stdout]).toEqual([status, '']);
    expect(outcome.stderr).toContain(message);
    expect(outcome.stderr).not.toMatch(/\n\s+at /);
    expect(outcome.stderr).not.toContain('\x1b');
  });
});

it('verify and run --switched give the mean and the ripple of a switched boost', () => {
  const { voltsec, runs } = workplace({
    'boost.cir':
      'boost\nV1 in 0 12\nVD d 0 0.5\nL1 in sw 1m\nX1 sw 0 out sw d PWMSW PARAMS: FS=100k\nC1 out 0 1m\nR1 out 0 50\n',
  });
  // The inductor has 12 V for 5 µs.
  const row = JSON.parse(voltsec('verify', 'boost.cir', '--json').stdout).verification.find(
    ({ signal }) => signal === 'i(l1)',
  );
  expect(row).toMatchObject({
    averaged: expect.closeTo(0.96, 4),
    mean: expect.closeTo(0.96, 3),
    ripple: expect.closeTo(0.06, 4),
  });
  expect(voltsec('verify', 'boost.cir').stdout).toMatch(/i\(l1\) +960 mA .* 60 mA/);
  expect(runs('boost.cir', '--switched').find(({ analysis }) => analysis === 'op').signals['pp(i(l1))']).toEqual([
    expect.closeTo(0.06, 4),
  ]);
});

describe('import', () => {
  it('makes a project that runs without the deck, and never replaces a file', () => {
    const { cwd, voltsec, output } = workplace();
    expect(voltsec('import', 'my deck.cir', '-o', 'p.voltsec').status).toBe(0);
    const file = ProjectFile.open(join(cwd, 'p.voltsec'));
    expect(file.contents().variants.map(({ name }) => name)).toEqual(['base']);
    file.addVariant({ name: 'Low', design: deckOf(DIVIDER.replace('3k', '1k')) });
    file.close();

    expect(voltsec('import', 'my deck.cir', '-o', 'p.voltsec')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('exists already'),
    });
    expect([output('p.voltsec'), output('p.voltsec', '--variant', 'low')]).toEqual([
      expect.closeTo(7.5, 9),
      expect.closeTo(5, 9),
    ]);
    expect(existsSync(join(cwd, 'user data'))).toBe(false);
  });

  it('makes none of a deck with a mistake', () => {
    const { cwd, voltsec } = workplace({ 'bad.cir': 'title\nQ1 a b c npn\n' });
    expect(voltsec('import', 'bad.cir', '-o', 'p.voltsec').status).toBe(1);
    expect(existsSync(join(cwd, 'p.voltsec'))).toBe(false);
  });
});

it('serve prints its address, and says when the port is taken', async () => {
  const { cwd, env, voltsec } = workplace();
  const server = spawn(process.execPath, [CLI, 'serve', 'my deck.cir'], { cwd, env });
  const [line] = await once(server.stdout, 'data');
  const second = voltsec('serve', '--port', new URL(String(line)).port);
  server.kill();
  await once(server, 'exit');
  expect(String(line)).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\w+\/\n$/);
  expect(second.status).toBe(1);
  expect(second.stderr).toContain('is in use');
});
