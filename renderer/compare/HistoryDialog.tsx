import { useEffect, useState } from 'react';
import type { RunRecord, Variant } from '../../electron/service/api.ts';
import { changesFrom } from '../../solver/compare/apply.ts';
import type { Design } from '../../solver/schematic/design.ts';
import { readDesign } from '../../solver/schematic/read-design.ts';
import { askToBranch } from '../forms/NameDialog.tsx';
import { analysisTitle } from '../session/analysis-titles.ts';
import { currentProject, designOf } from '../session/drafts.ts';
import { editVariant } from '../session/saving.ts';
import { service } from '../session/service.ts';
import { Button, Dialog, messageOf, toast } from '../ui/index.ts';

/** The runs of one state of the circuit. */
interface Moment {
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

async function loadMoments(variantId: string): Promise<Moment[]> {
  const { handle, runs } = currentProject();
  const records = runs.filter((run) => run.variantId === variantId);
  const designs = await Promise.all(records.map(({ id }) => service.loadRunDesign({ handle, runId: id })));
  const now = designOf(variantId);
  const moments = new Map<string, Moment>();
  for (const [k, record] of records.entries()) {
    const design = restored(now, designs[k]);
    const changes = changesFrom(now, design)
      .map(({ name, summary }) => `${name}: ${summary}`)
      .join('\n');
    const moment = moments.get(changes) ?? { records: [], design, changes };
    moment.records.push(record);
    moments.set(changes, moment);
  }
  return [...moments.values()];
}

function analysesText({ records, design }: Moment): string {
  const { analyses } = readDesign(design).circuit;
  const ran = analyses.filter(({ id }) => records.some(({ analysisId }) => analysisId === id));
  return ran.map((analysis) => analysisTitle(analysis, design)).join(', ');
}

const timeOf = ({ records }: Moment): string =>
  new Date(records[0].finishedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

export function HistoryDialog({ variant, onClose }: { readonly variant: Variant; readonly onClose: () => void }) {
  const [moments, setMoments] = useState<readonly Moment[]>();
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    loadMoments(variant.id).then(setMoments, (cause) => setFailure(messageOf(cause)));
  }, [variant.id]);

  const restore = (moment: Moment): void => {
    editVariant(variant.id, 'Restore an earlier design', moment.design);
    toast(`“${variant.name}” is as it was on ${timeOf(moment)}. Undo brings back the later design.`);
    onClose();
  };
  const branch = (moment: Moment): void =>
    askToBranch(
      { name: `${variant.name} earlier`, parentId: variant.id, design: moment.design },
      `“${variant.name}” as it was on ${timeOf(moment)}.`,
    );

  return (
    <Dialog
      title={`Run history of “${variant.name}”`}
      description="The designs that its stored runs were made from, newest first."
      width={760}
      onClose={onClose}
    >
      {!moments?.length ? (
        <p className="empty">{failure ?? (moments ? 'It has not been run yet.' : 'Reading…')}</p>
      ) : (
        <table className="table run-history">
          <thead>
            <tr>
              <th>Run</th>
              <th colSpan={2}>Restoring changes</th>
            </tr>
          </thead>
          <tbody>
            {moments.map((moment) => (
              <tr key={moment.records[0].id}>
                <th scope="row">
                  {timeOf(moment)}{' '}
                  {moment.records.some(({ failed }) => failed) && <span className="badge">failed</span>}
                  <small>{analysesText(moment)}</small>
                </th>
                <td>{moment.changes || <span className="muted">Nothing: this is the present circuit.</span>}</td>
                <td className="numeric">
                  {moment.changes && (
                    <>
                      <Button onClick={() => restore(moment)}>Restore</Button>{' '}
                      <Button onClick={() => branch(moment)}>Branch…</Button>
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
