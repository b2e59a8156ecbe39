import { writeSync } from 'node:fs';
import { ProjectFile } from '../../../electron/storage/project-file.ts';

// A process that edits a project and stores runs until it is killed or refused. It prints each acknowledged revision.

const [path, user] = process.argv.slice(2);
// SQLite's module loads at the first opening, which has to happen while its folder can still be read.
const warm = ProjectFile.open(path);
if (user) {
  warm.close();
  process.setuid?.(Number(user));
}
const file = user ? ProjectFile.open(path) : warm;
let { id, design, revision } = file.contents().variants[0];

try {
  for (;;) {
    const title = `${revision + 1} `.repeat(1 + ((revision * 7919) % 9000));
    revision = file.saveDesign(id, { ...design, title }, revision);
    writeSync(1, `${revision}\n`);
    const values = new Float64Array(revision % 16 === 0 ? 600_000 : 2000).fill(revision);
    const record = {
      id: 0,
      variantId: id,
      analysisId: 'tran',
      mode: 'averaged',
      fingerprint: `${revision % 3}`,
    } as const;
    const runs = [{ analysis: 'tran', analysisId: 'tran', signals: [{ name: 'v', unit: 'V', values }] }] as const;
    await file.storeRun({ ...record, finishedAt: 0, milliseconds: revision, failed: false }, design, {
      runs,
      diagnostics: [],
    });
  }
} catch (error) {
  writeSync(2, `${error.code}: ${error.message}`);
}
