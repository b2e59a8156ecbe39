import { build } from './build.ts';
import { packageApp } from './package.ts';
import { run, runTool } from './processes.ts';
import { start } from './start.ts';
import { test } from './test.ts';

const done = (): number => 0;

/** Each gives an exit status. */
const scripts: Record<string, (args: readonly string[]) => Promise<number>> = {
  start,
  test,
  build: () => build('node', 'renderer').then(done),
  prepare: () => build('node', 'renderer', 'library').then(done),
  voltsec: ([command]) => (command === 'serve' ? build('node', 'renderer') : build('node')).then(done),
  package: packageApp,
  bench: ([name, ...args]) => build('node').then(() => run(process.execPath, [`test/bench/${name}.ts`, ...args])),
  /** An installed package's own command. */
  tool: ([name, ...args]) => runTool(name, args),
};

export const runScript = (name: string, args: readonly string[]): Promise<number> => scripts[name](args);
