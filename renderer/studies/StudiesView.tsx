import {
  ChartBarBig,
  ChartColumn,
  Download,
  Grid3x3,
  type LucideIcon,
  Play,
  Plus,
  Scan,
  Square,
  Trash2,
} from 'lucide-react';
import { useEffect } from 'react';
import { useStore } from 'zustand';
import type { Assessment } from '../../solver/compare/assessment.ts';
import { formatQuantity } from '../../solver/expression/format.ts';
import type { Study } from '../../solver/schematic/design.ts';
import { studyCsv } from '../report/csv.ts';
import { STUDY_NAMES } from '../report/study-table.ts';
import { currentDesign, edit, setFields, setView } from '../session/document.ts';
import { saveFile } from '../session/save-file.ts';
import { inputsOf, keyOf, readStudy, studyStore } from '../session/study-results.ts';
import { assessmentOf, useVariants } from '../session/variant-status.ts';
import { activeVariant } from '../session/variants.ts';
import { Button, IconButton, Menu, Tabs } from '../ui/index.ts';
import { newStudy, typicalTolerances } from './new-study.ts';
import { cancelStudy, startStudy } from './running.ts';
import { StudyResults } from './StudyResults.tsx';
import { StudySetup } from './StudySetup.tsx';
import './studies.css';

const KINDS: readonly { kind: Study['kind']; icon: LucideIcon; words: string }[] = [
  {
    kind: 'sweep',
    icon: Grid3x3,
    words: 'Curves or a heat map over one or two values, such as efficiency over line and load.',
  },
  {
    kind: 'monte-carlo',
    icon: ChartColumn,
    words: 'Random builds within the tolerances: histogram, envelope and yield.',
  },
  { kind: 'corners', icon: Scan, words: 'Every value at the ends of its tolerance: how bad can it get?' },
  { kind: 'sensitivity', icon: ChartBarBig, words: 'Which values matter most, ranked.' },
];

const show = (studyId: string): void => setView({ studyId });

/** It starts with typical tolerances where it needs some, so that it runs as it stands. */
function addStudy(kind: Study['kind'], { design: { studies }, circuit }: Assessment): void {
  const study = newStudy(kind, circuit, studies);
  edit('Add study', (design) => {
    design.studies.push(study);
    if (design.tolerances.length === 0 && (kind === 'monte-carlo' || kind === 'corners'))
      design.tolerances = typicalTolerances(circuit);
  });
  show(study.id);
}

function removeStudy(study: Study): void {
  cancelStudy(keyOf(activeVariant().id, study));
  setFields('Remove study', { studies: currentDesign().studies.filter(({ id }) => id !== study.id) });
}

function OpenStudy({ study, assessment }: { readonly study: Study; readonly assessment: Assessment }) {
  const { id: variantId, colour } = activeVariant();
  const key = keyOf(variantId, study);
  const { kept, unsaved, isRead, progress, refusal } = useStore(studyStore, (all) => all[key]) ?? {};
  const { result, inputs, seconds = 0 } = kept ?? {};
  useEffect(() => void readStudy(variantId, study), [variantId, study]);
  const stale = result !== undefined && inputs !== inputsOf(assessment, study);
  return (
    <div className="fill-row">
      <StudySetup study={study} assessment={assessment} />
      <div className="fill-column study-results">
        <div className="bar">
          {progress === undefined ? (
            <Button variant="primary" icon={Play} onClick={() => startStudy(variantId, assessment, study)}>
              Run study
            </Button>
          ) : (
            <>
              <Button icon={Square} onClick={() => cancelStudy(key)}>
                Cancel study
              </Button>
              <progress aria-label="Progress of the study" value={progress} />
              <span className="numeric muted">{Math.floor(100 * progress)} %</span>
            </>
          )}
          <span role="status" className={stale ? 'text-warning' : 'muted'}>
            {result &&
              progress === undefined &&
              (stale ? 'Out of date: the design or the study has changed.' : `Took ${formatQuantity(seconds, 's', 2)}`)}
          </span>
          <span className="spacer" />
          {result && (
            <Button icon={Download} onClick={() => saveFile(`${study.name}.csv`, studyCsv(result))}>
              Export CSV
            </Button>
          )}
        </div>
        {refusal && (
          <p role="alert" className="study-refusal text-error">
            {refusal}
          </p>
        )}
        {unsaved && (
          <p role="alert" className="study-refusal text-warning">
            This result is not stored, and goes when the project is closed. {unsaved}
          </p>
        )}
        {result ? (
          <div className={stale ? 'fill-column study-outcome stale' : 'fill-column study-outcome'}>
            <StudyResults result={result} assessment={assessment} colour={colour} />
          </div>
        ) : (
          <p className="empty">
            {isRead ? KINDS.find(({ kind }) => kind === study.kind)?.words : 'Reading the project…'}
          </p>
        )}
      </div>
    </div>
  );
}

const studyInFront = ({ design: { studies, view } }: Assessment): Study | undefined =>
  studies.find(({ id }) => id === view.studyId) ?? studies.at(0);

export async function runStudyInFront(): Promise<void> {
  const assessment = assessmentOf(activeVariant().id);
  const study = studyInFront(assessment);
  if (study) await startStudy(activeVariant().id, assessment, study);
}

export function StudiesView() {
  if (useVariants().length === 0) return null;
  const assessment = assessmentOf(activeVariant().id);
  const { studies } = assessment.design;
  const study = studyInFront(assessment);
  if (!study) {
    return (
      <section className="study-kinds" aria-label="Studies">
        <h2>Study “{activeVariant().name}”</h2>
        {KINDS.map(({ kind, icon: Icon, words }) => (
          <button key={kind} type="button" className="stack" onClick={() => addStudy(kind, assessment)}>
            <Icon aria-hidden />
            <b>{STUDY_NAMES[kind]}</b>
            <span className="muted">{words}</span>
          </button>
        ))}
      </section>
    );
  }
  const kinds = KINDS.map(({ kind }) => ({ label: STUDY_NAMES[kind], onSelect: () => addStudy(kind, assessment) }));
  const actions = (
    <>
      <Menu
        align="end"
        trigger={
          <Button variant="quiet" icon={Plus}>
            New study
          </Button>
        }
        items={kinds}
      />
      <IconButton icon={Trash2} label="Remove this study" onClick={() => removeStudy(study)} />
    </>
  );
  return (
    <section className="fill" aria-label="Studies">
      <Tabs
        label="Studies"
        tabs={studies.map(({ id, name }) => ({ value: id, label: name }))}
        value={study.id}
        onChange={show}
        actions={actions}
      >
        <OpenStudy key={keyOf(activeVariant().id, study)} study={study} assessment={assessment} />
      </Tabs>
    </section>
  );
}
