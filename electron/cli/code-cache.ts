import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';

/** An entry is dropped after this long, in ms, so that those of earlier builds do not pile up. */
const LIFE = 7 * 86_400_000;

function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const base = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'));
  return base && join(base, 'voltsec', `${process.version}-${process.arch}`);
}

/** The command works as well without its cache. */
function ifPossible<Value>(attempt: () => Value): Value | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

function store(folder: string, scripts: ReadonlyMap<string, Script>): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const entry of readdirSync(folder).map((name) => join(folder, name))) {
    if (statSync(entry).mtimeMs < Date.now() - LIFE) rmSync(entry);
  }
  for (const [entry, script] of scripts) {
    writeFileSync(`${entry}.${process.pid}`, script.createCachedData(), { flush: true });
    renameSync(`${entry}.${process.pid}`, entry);
  }
}

/**
 * Keeps V8's bytecode of the bundle's chunks from one command to the next, under their names, which hold a hash of their
 * text. Node's own compile cache is missing from Node 20, and leaves out the functions that are compiled when first called.
 */
export function useCodeCache(): void {
  const folder = cacheFolder();
  if (!folder) return;
  const { extensions } = createRequire(import.meta.url);
  const uncached = new Map<string, Script>();

  extensions['.cjs'] = (module, filename) => {
    if (dirname(filename) !== import.meta.dirname) return extensions['.js'](module, filename);
    const entry = join(folder, `${basename(filename)}.v8`);
    const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
    const script = new Script(source, { filename, cachedData: ifPossible(() => readFileSync(entry)) });
    if (script.cachedDataRejected !== false) uncached.set(entry, script);
    script.runInThisContext()(module.exports, module.require.bind(module), module, filename, import.meta.dirname);
  };
  process.on('exit', () => uncached.size > 0 && ifPossible(() => store(folder, uncached)));
}
