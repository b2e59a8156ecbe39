import { groups } from 'd3';
import { CircleAlert, CircleCheck } from 'lucide-react';
import { runCommand } from '../commands/dispatch.ts';
import { SEVERITY_ICONS } from '../panels/Problems.tsx';
import { VerdictMark } from '../plots/views/VerdictMark.tsx';
import { counted } from '../report/study-table.ts';
import { useSession } from '../session/hooks.ts';
import { flushSaves } from '../session/saving.ts';
import { Button } from '../ui/index.ts';
import { saveAs } from './projects.tsx';

function ProblemCount() {
  const problems = useSession((state) => state.problems);
  if (problems.length === 0)
    return (
      <span className="row">
        <CircleCheck aria-hidden />
        No problems
      </span>
    );
  return (
    <button type="button" className="row" onClick={() => runCommand('simulate.next-problem')}>
      {groups(problems, ({ severity }) => severity).map(([severity, { length }]) => (
        <span key={severity} className="row">
          {SEVERITY_ICONS[severity]}
          {counted(length, severity)}
        </span>
      ))}
    </button>
  );
}

function Verdict() {
  const verdict = useSession((state) => (state.view === 'design' ? state.verdict : undefined));
  return verdict && <VerdictMark check={verdict} />;
}

function Progress() {
  const jobs = useSession((state) => state.jobs);
  if (jobs.length === 0) return null;
  const done = jobs.reduce((sum, { progress }) => sum + progress, 0) / jobs.length;
  return (
    <span className="row">
      Running {jobs.length === 1 ? jobs[0].title : `${jobs.length} analyses`}
      <progress aria-label="Progress of the run" value={done > 0 ? done : undefined} />
      {done > 0 && <span className="numeric">{Math.round(100 * done)} %</span>}
    </span>
  );
}

function SaveState() {
  const path = useSession((state) => state.project?.path);
  const word = useSession((state) => (state.saved ? 'Saved' : state.saveFailure ? 'Not saved' : 'Saving…'));
  return (
    <>
      <span className="truncate" title={path}>
        {path ?? 'Untitled, kept by Voltsec'}
      </span>
      <span className={word === 'Not saved' ? 'save-state text-error' : 'save-state'}>{word}</span>
    </>
  );
}

export function StatusBar() {
  return (
    <footer className="row muted status-bar">
      <ProblemCount />
      <Verdict />
      <Progress />
      <span className="spacer" />
      <SaveState />
    </footer>
  );
}

export function SaveFailure() {
  const failure = useSession((state) => (state.saved ? undefined : state.saveFailure));
  if (!failure) return null;
  return (
    <div className="row save-failure" role="alert">
      <CircleAlert className="text-error" aria-hidden />
      <p className="spacer">
        <strong>Your edits are not being saved.</strong> {failure} They are kept while this window is open.
      </p>
      <Button onClick={flushSaves}>Try again</Button>
      <Button variant="primary" onClick={saveAs}>
        Save as…
      </Button>
    </div>
  );
}
