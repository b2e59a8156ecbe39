import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { build } from '../../../electron/launch/build.ts';
import { aliasesOf, DIVIDER, deckOf } from '../helpers.ts';
import { workplace } from './workplace.ts';

beforeAll(() => build('node'), 120_000);

const FILES = {
  'a.cir': `${DIVIDER}.INC OUTER.lib\n`,
  'outer.lib': '.INC inner.lib\n',
  'inner.lib': 'R9 in 0 1k\n',
  'a.json': JSON.stringify(deckOf(DIVIDER)),
  'damaged.voltsec': 'what is left of it',
  'old.txt': 'an earlier output',
};

function expectSpared({ voltsec }, words: string, path: string, reason: string) {
  const before = readFileSync(path);
  expect(voltsec(...words.split(' '), path)).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
  expect(readFileSync(path)).toEqual(before);
}

it.each([
  ['export a.cir -o', 'a.cir', 'was read as input'],
  ['export a.json -o', 'a.json', 'was read as input'],
  ['export a.cir -o', 'damaged.voltsec', 'is a project'],
  ['export --library -o', 'project.bak', 'is a project'],
  ['compare project.bak --html', 'project.bak', 'is a project'],
  ['compare a.cir --html', 'outer.lib', 'was read as input'],
  ['import a.cir -o', 'inner.lib', 'exists already'],
])('%s %s is refused', (words, name, reason) => {
  const place = workplace(FILES);
  if (name === 'project.bak') {
    place.voltsec('import', 'a.cir', '-o', name);
    place.voltsec('compare', name);
  }
  expectSpared(place, words, join(place.cwd, name), reason);
});

it('an included file is spared by whatever name', () => {
  const place = workplace(FILES);
  for (const path of aliasesOf(join(place.cwd, 'inner.lib')))
    expectSpared(place, 'export a.cir -o', path, 'was read as input');
});

it('an earlier output is replaced', () => {
  const { cwd, voltsec } = workplace(FILES);
  expect(voltsec('export', 'a.cir', '-o', 'old.txt').status).toBe(0);
  expect(readFileSync(join(cwd, 'old.txt'), 'utf8')).toBe(voltsec('export', 'a.cir').stdout);
});
