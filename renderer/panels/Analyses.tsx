import { ANALYSIS_KINDS } from '../../solver/circuit/analysis.ts';
import './analyses.css';
import { ChevronRight, Play, Plus, Trash2 } from 'lucide-react';
import { ANALYSES } from '../../solver/circuit/analysis-table.ts';
import { formatQuantity } from '../../solver/expression/format.ts';
import { addAnalysis } from '../editor/new-analysis.ts';
import { setFields } from '../session/document.ts';
import { useDesign, useSession } from '../session/hooks.ts';
import { frontAnalysisId, runAnalysis, showAnalysis } from '../session/runs.ts';
import type { AnalysisState } from '../session/state.ts';
import { Button, IconButton, Menu } from '../ui/index.ts';
import { AnalysisForm } from './AnalysisForm.tsx';

function statusOf(
  { record, stale, progress }: AnalysisState = { stale: false },
): readonly [text: string, tone: string] {
  if (progress !== undefined) return [`${Math.round(100 * progress)} %`, 'muted'];
  if (!record) return ['not run', 'muted'];
  if (stale) return ['outdated', 'text-warning'];
  return record.failed
    ? ['failed', 'text-error']
    : [formatQuantity(Math.max(record.milliseconds, 1) / 1000, 's', 2), 'muted'];
}

function Status({ id }: { id: string }) {
  const [text, tone] = statusOf(useSession((state) => state.analyses[id]));
  return <span className={`analysis-status numeric ${tone}`}>{text}</span>;
}

export function Analyses() {
  const own = useDesign((design) => design.analyses);
  const isDeck = useDesign((design) => design.deck !== undefined);
  const chosen = useDesign((design) => design.view.analysisId);
  const circuit = useSession((state) => state.reading?.circuit);
  if (!circuit) return null;
  // One whose settings cannot be read is not in the circuit, and must stay open to be put right.
  const front = own.some(({ id }) => id === chosen) ? chosen : frontAnalysisId();
  const implied = circuit.analyses.filter(({ id }) => !own.some((analysis) => analysis.id === id));
  const remove = (id: string): void =>
    setFields('Remove analysis', { analyses: own.filter((other) => other.id !== id) });
  const kinds = ANALYSIS_KINDS.map((kind) => ({ label: ANALYSES[kind].title, onSelect: () => addAnalysis(kind) }));
  return (
    <>
      <ul aria-label="Analyses">
        {[...implied, ...own].map(({ id, kind }) => {
          const settings = own.find((analysis) => analysis.id === id);
          const title = settings?.title || ANALYSES[kind].title;
          const open = settings && id === front;
          return (
            <li key={id} className={id === front ? 'analysis front' : 'analysis'}>
              <div className="row">
                <button
                  type="button"
                  className="row analysis-title"
                  aria-expanded={open}
                  onClick={() => showAnalysis(id)}
                >
                  <ChevronRight aria-hidden visibility={settings ? undefined : 'hidden'} />
                  <span className="truncate">{title}</span>
                </button>
                <Status id={id} />
                {settings && <IconButton icon={Trash2} label={`Remove ${title}`} onClick={() => remove(id)} />}
                <IconButton icon={Play} label={`Run ${title}`} onClick={() => runAnalysis(id)} />
              </div>
              {open && <AnalysisForm analysis={settings} circuit={circuit} />}
            </li>
          );
        })}
      </ul>
      <div className="stack panel-block">
        {isDeck ? (
          <p className="muted">A netlist’s analyses are its .TRAN, .AC, .DC, .TF, .LOOP and .STEP lines.</p>
        ) : (
          <div className="row">
            <Menu items={kinds} trigger={<Button icon={Plus}>Add analysis</Button>} />
          </div>
        )}
      </div>
    </>
  );
}
