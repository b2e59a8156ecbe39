import { linkSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { deckDesign } from '../../solver/schematic/deck-design.ts';
import { emptyDesign } from '../../solver/schematic/design.ts';

/** An empty folder for one test, with a space and an accent in its name. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'voltsec é '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The path, and others that lead to the same file: another spelling, a hard link, and symbolic links. */
export function aliasesOf(path: string) {
  const [folder, name] = [dirname(path), basename(path)];
  linkSync(path, `${path}.hard`);
  symlinkSync(path, `${path}.soft`);
  symlinkSync(folder, `${path}.folder`);
  return [path, `${folder}/../${basename(folder)}/./${name}`, `${path}.hard`, `${path}.soft`, `${path}.folder/${name}`];
}

export const titled = (title: string) => ({ ...emptyDesign(), title });

export const deckOf = (text: string) => deckDesign({ name: 'test.cir', text });

/** 10 V over 1 kΩ and 3 kΩ: 7.5 V at out. With the capacitor, a pole at 1/(2π·750 Ω·1 µF). */
export const DIVIDER = `divider
.PARAM RLOW=3k
V1 in 0 10 AC 1
R1 in out 1k
R2 out 0 {RLOW}
C1 out 0 1u
.OP
`;

export const recordOf = (variantId: string, fields = {}) => ({
  id: 0,
  variantId,
  analysisId: 'tran',
  mode: 'averaged' as const,
  fingerprint: 'f',
  finishedAt: Date.now(),
  milliseconds: 1,
  failed: false,
  ...fields,
});

export const resultOf = (...columns: Float64Array[]) => ({
  runs: [
    {
      analysis: 'tran' as const,
      analysisId: 'tran',
      signals: columns.map((values, k) => ({ name: `v(${k})`, unit: 'V', values })),
    },
  ],
  diagnostics: [],
});

/** A rectifier's half a million cycles, each of which has to be integrated, and of which next to none is stored. */
export const ENDLESS = `${DIVIDER}V2 s 0 SIN(0 1 1k)\nR3 s out 1k\nD1 s p D\n.MODEL D D(RS=10)\nC2 p 0 1u\nR4 p 0 1k\n.TRAN 1u 500 499.9999 1u\n`;
