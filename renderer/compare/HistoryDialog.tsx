import { groups } from 'd3';
import { useEffect, useState } from 'react';
import type { RunRecord, Variant } from '../../electron/service/api.ts';
import { changesFrom } from '../../solver/compare/apply.ts';
import { analysisTitle } from '../../solver/compare/wording.ts';
import type { Design } from '../../solver/schematic/design.ts';
import { readDesign } from '../../solver/schematic/read-design.ts';
import { askToBranch } from '../forms/NameDialog.tsx';
import { currentProject, designOf } from '../session/drafts.ts';
import { editVariant } from '../session/saving.ts';
import { service } from '../session/service.ts';
import { Button, Dialog, messageOf, toast } from '../ui/index.ts';

/** An earlier version of the design, with the stored runs that were made from it. */
interface Snapshot {
  readonly records: RunRecord[];
  readonly design: Design;
  /** What restoring it would change. */
  readonly changes: string;
}

/** Only the circuit goes back: what is measured, studied and plotted stays as it is now. */
function restored(now: Design, then: Design): Design {
  const { measurements, tolerances, studies, view } = now;
  return { ...then, measurements, tolerances, studies, view };
}

async function loadSnapshots(variantId: string): Promise<Snapshot[]> {
  const { handle, runs } = currentProject();
  const records = runs.filter((run) => run.variantId === variantId);
  const designs = await Promise.all(records.map(({ id }) => service.loadRunDesign({ handle, runId: id })));
  const now = designOf(variantId);
  const stored = records.map((record, k) => ({ record, design: restored(now, designs[k]) }));
  const changesTo = (design: Design): string[] =>
    changesFrom(now, design).map(({ name, summary }) => `${name}: ${summary}`);
  return groups(stored, ({ design }) => changesTo(design).join('\n')).map(([changes, alike]) => ({
    records: alike.map(({ record }) => record),
    design: alike[0].design,
    changes,
  }));
}

function analysesText({ records, design }: Snapshot): string {
  const { analyses } = readDesign(design).circuit;
  const ran = analyses.filter(({ id }) => records.some(({ analysisId }) => analysisId === id));
  return ran.map((analysis) => analysisTitle(analysis, design)).join(', ');
}

const timeOf = ({ records }: Snapshot): string =>
  new Date(records[0].finishedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

export function HistoryDialog({ variant, onClose }: { readonly variant: Variant; readonly onClose: () => void }) {
  const [snapshots, setSnapshots] = useState<readonly Snapshot[]>();
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    loadSnapshots(variant.id).then(setSnapshots, (cause) => setFailure(messageOf(cause)));
  }, [variant.id]);

  const restore = (snapshot: Snapshot): void => {
    editVariant(variant.id, 'Restore an earlier design', snapshot.design);
    toast(`“${variant.name}” is as it was on ${timeOf(snapshot)}. Undo brings back the later design.`);
    onClose();
  };
  const branch = (snapshot: Snapshot): void =>
    askToBranch(
      { name: `${variant.name} earlier`, parentId: variant.id, design: snapshot.design },
      `“${variant.name}” as it was on ${timeOf(snapshot)}.`,
    );

  return (
    <Dialog
      title={`Run history of “${variant.name}”`}
      description="The designs that its stored runs were made from, newest first."
      width={760}
      onClose={onClose}
    >
      {!snapshots?.length ? (
        <p className="empty">{failure ?? (snapshots ? 'It has not been run yet.' : 'Reading…')}</p>
      ) : (
        <table className="table run-history">
          <thead>
            <tr>
              <th>Run</th>
              <th colSpan={2}>Restoring changes</th>
            </tr>
          </thead>
          <tbody>
            {snapshots.map((snapshot) => (
              <tr key={snapshot.records[0].id}>
                <th scope="row">
                  {timeOf(snapshot)}{' '}
                  {snapshot.records.some(({ failed }) => failed) && <span className="badge">failed</span>}
                  <small>{analysesText(snapshot)}</small>
                </th>
                <td>{snapshot.changes || <span className="muted">Nothing: this is the present circuit.</span>}</td>
                <td className="numeric">
                  {snapshot.changes && (
                    <>
                      <Button onClick={() => restore(snapshot)}>Restore</Button>{' '}
                      <Button onClick={() => branch(snapshot)}>Branch…</Button>
                    </>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Dialog>
  );
}
