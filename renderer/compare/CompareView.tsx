import { groups } from 'd3';
import { Download, GitBranchPlus, ListChecks, ListFilter, RefreshCw } from 'lucide-react';
import { useMemo } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { create } from 'zustand';
import type { Variant } from '../../electron/service/api.ts';
import type { Comparison } from '../../solver/compare/comparison.ts';
import { OFFER_LABEL } from '../plots/views/OfferButton.tsx';
import { comparisonCsv } from '../report/csv.ts';
import { htmlReport } from '../report/html-report.ts';
import { overlaysOf } from '../report/overlay.ts';
import { currentProject } from '../session/drafts.ts';
import { useSession } from '../session/hooks.ts';
import { distinct } from '../session/problems.ts';
import { setSwitched } from '../session/runs.ts';
import { saveFile } from '../session/save-file.ts';
import { switchVariant } from '../session/saving.ts';
import { currentResults } from '../session/study-results.ts';
import { baselineFirst, runAllStale, useVariants } from '../session/variant-status.ts';
import { activeVariant } from '../session/variants.ts';
import { Button, Menu, Tabs, toastFailure } from '../ui/index.ts';
import { Circuits } from './Circuits.tsx';
import { ComparisonTable } from './ComparisonTable.tsx';
import { branchFrom, editMeasurements } from './commands.ts';
import { OverlayPlot } from './OverlayPlot.tsx';
import { useComparison } from './use-comparison.ts';
import './compare.css';

/** With more variants than this, the table takes the whole width and the plots go below it. */
const MOST_BESIDE_PLOTS = 4;
const CIRCUITS = '_circuits';

/** The tab in front and the ids of the variants left out, which outlast a visit to the design. */
const useChoices = create<{ readonly tab?: string; readonly hidden: ReadonlySet<string> }>(() => ({
  hidden: new Set(),
}));
const choose = (tab: string): void => useChoices.setState({ tab });
const setHidden = (hidden: ReadonlySet<string>): void => useChoices.setState({ hidden });

function ExportMenu({ comparison }: { readonly comparison: Comparison }) {
  const { name } = currentProject();
  const saveReport = async (): Promise<void> => {
    const studies = await Promise.all(comparison.variants.map((variant) => currentResults(variant.id, variant)));
    await saveFile(`${name} comparison.html`, htmlReport(comparison, name, new Date(), studies));
  };
  const items = [
    { label: 'Report as HTML…', onSelect: () => saveReport().catch(toastFailure) },
    { label: 'Table as CSV…', onSelect: () => saveFile(`${name} comparison.csv`, comparisonCsv(comparison)) },
  ];
  return <Menu align="end" trigger={<Button icon={Download}>Export</Button>} items={items} />;
}

function Pictures({ comparison: { variants } }: { readonly comparison: Comparison }) {
  const overlays = useMemo(() => overlaysOf(variants), [variants]);
  const chosen = useChoices(({ tab }) => tab);
  const overlay = chosen === CIRCUITS ? undefined : (overlays.find(({ id }) => id === chosen) ?? overlays[0]);
  const tabs = [
    ...overlays.map(({ id, title }) => ({ value: id, label: title })),
    { value: CIRCUITS, label: variants[0].design.deck ? 'Decks' : 'Schematics' },
  ];
  return (
    <Tabs label="Plots and circuits" tabs={tabs} value={overlay?.id ?? CIRCUITS} onChange={choose}>
      {overlay ? (
        <OverlayPlot key={overlay.id} variants={variants} overlay={overlay} />
      ) : (
        <Circuits variants={variants} />
      )}
    </Tabs>
  );
}

function Status({ waiting }: { readonly waiting: number }) {
  const running = useSession((state) => state.jobs.length);
  if (running > 0) return <span className="muted">{running === 1 ? 'One run' : `${running} runs`} under way…</span>;
  if (waiting === 0) return null;
  return (
    <>
      <span className="text-warning">{waiting === 1 ? 'One result is' : `${waiting} results are`} out of date.</span>
      <Button variant="primary" icon={RefreshCw} onClick={() => runAllStale().catch(toastFailure)}>
        Update
      </Button>
    </>
  );
}

function Compared() {
  const hidden = useChoices((state) => state.hidden);
  const all = baselineFirst();
  const variants = all.filter(({ id }, k) => k === 0 || !hidden.has(id));
  const { comparison, waiting } = useComparison(variants);
  const toggle = ({ id }: Variant): void => {
    const next = new Set(hidden);
    if (!next.delete(id)) next.add(id);
    setHidden(next);
  };
  const choices = [
    ...all.map((one, k) => ({
      label: one.name,
      checked: variants.includes(one),
      disabled: k === 0,
      onSelect: () => toggle(one),
    })),
    'separator' as const,
    { label: 'All', onSelect: () => setHidden(new Set()) },
    { label: 'Only the baseline', onSelect: () => setHidden(new Set(all.map(({ id }) => id))) },
  ];
  const orientation = variants.length > MOST_BESIDE_PLOTS ? 'vertical' : 'horizontal';
  return (
    <section className="fill-column" aria-label="Compare">
      <div className="bar">
        {all.length > 1 ? (
          <Menu
            trigger={
              <Button variant="quiet" icon={ListFilter}>
                {variants.length} of {all.length} variants
              </Button>
            }
            items={choices}
          />
        ) : (
          <Button variant="quiet" icon={GitBranchPlus} onClick={() => branchFrom(activeVariant())}>
            Branch a variant to compare with
          </Button>
        )}
        <Button variant="quiet" icon={ListChecks} onClick={editMeasurements}>
          Measurements and limits
        </Button>
        <span className="spacer" />
        <div role="status" className="row">
          <Status waiting={waiting} />
        </div>
        <ExportMenu comparison={comparison} />
      </div>
      <Group key={orientation} orientation={orientation} className="fill">
        <Panel defaultSize={variants.length > 2 ? '52%' : '42%'} minSize={160}>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
          <div className="comparison-scroll" tabIndex={0}>
            <Problems comparison={comparison} />
            <ComparisonTable comparison={comparison} />
          </div>
        </Panel>
        <Separator className="splitter" aria-label="Between the table and the plots" />
        <Panel minSize={200}>
          <Pictures comparison={comparison} />
        </Panel>
      </Group>
    </section>
  );
}

function Problems({ comparison: { problems, variants } }: { comparison: Comparison }) {
  if (problems.length === 0) return null;
  const changeOver = (name: string): void => {
    const variant = variants.find((each) => each.name === name);
    if (!variant) return;
    switchVariant(variant.id);
    setSwitched(true);
  };
  const byVariant = groups(problems, ({ variant }) => variant);
  return (
    <ul className="comparison-problems" aria-label="Problems">
      {byVariant.flatMap(([name, own]) =>
        distinct(own.map(({ diagnostic }) => diagnostic)).map(({ severity, message, offer }) => (
          <li key={name + message} className={`text-${severity}`}>
            <b>{name}:</b> {message} {offer && <Button onClick={() => changeOver(name)}>{OFFER_LABEL}</Button>}
          </li>
        )),
      )}
    </ul>
  );
}

export function CompareView() {
  return useVariants().length > 0 ? <Compared /> : null;
}
