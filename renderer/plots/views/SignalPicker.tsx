import { Command } from 'cmdk';
import { Check, Plus } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useDeferredValue, useMemo, useState } from 'react';
import { useStore } from 'zustand';
import { withDots } from '../../../solver/circuit/inner-signals.ts';
import { plottableSignals } from '../../figures/default-traces.ts';
import { sampleRuns, type TracePage } from '../../figures/pages.ts';
import { useDesign, useSession } from '../../session/hooks.ts';
import { checkTrace, innerSignalsFor } from '../../session/inner-traces.ts';
import { sameTrace, toggleTraceOn, viewOf } from '../../session/traces.ts';
import { Button } from '../../ui/index.ts';
import { pickerStore, showPicker } from '../front-plot.ts';
import { describeSignal, partsByName } from './signal-help.ts';

const MOST_LISTED = 200;

function SignalList({ page }: { readonly page: TracePage }) {
  const [search, setSearch] = useState('');
  const circuit = useSession((state) => state.reading?.circuit);
  const stored = useDesign((design) => design.view.plots[page.key]);
  const shown = (stored ?? viewOf(page)).panes.flatMap(({ traces }) => traces);

  const signals = useMemo(() => {
    const parts = partsByName(circuit);
    const names = new Set(
      sampleRuns(page)
        .flatMap(plottableSignals)
        .map(({ name }) => name),
    );
    return [...new Set([...names, ...innerSignalsFor(page).keys()])].map((name) => ({
      name,
      help: describeSignal(name, parts),
    }));
  }, [page, circuit]);

  const typed = search.trim();
  const words = withDots(typed.toLowerCase()).split(/\s+/);
  const rank = ({ name }: { name: string }): number => (sameTrace(name, typed) ? 0 : name.includes(words[0]) ? 1 : 2);
  const found = signals
    .filter(({ name, help }) => words.every((word) => `${name} ${help}`.toLowerCase().includes(word)))
    .sort((a, b) => rank(a) - rank(b));
  const isExpression = typed !== '' && found.length === 0;
  const checked = useDeferredValue(isExpression ? typed : '');
  const problem = useMemo(() => checked && checkTrace(page, checked).problem, [page, checked]);
  const entries = isExpression ? [{ name: typed, help: 'Expression' }] : found.slice(0, MOST_LISTED);
  const refused = isExpression && checked === typed && !!problem;

  return (
    <Command label="Signal or expression" shouldFilter={false} loop>
      <Command.Input
        className="input"
        placeholder="Search, or type v(a,b)*i(r1)"
        value={search}
        onValueChange={setSearch}
      />
      <Command.List label="Signals">
        {entries.map(({ name, help }) => {
          const isShown = shown.some((trace) => sameTrace(trace, name));
          const choose = (): void => {
            // Enter may come before the deferred check has.
            if (isExpression && checkTrace(page, name).problem) return;
            toggleTraceOn(page, name);
            if (typed) showPicker(false);
          };
          return (
            <Command.Item
              key={name}
              className="menu-item"
              value={name}
              disabled={refused}
              aria-checked={isShown}
              onSelect={choose}
            >
              {isShown && <Check aria-hidden />}
              <span>{name}</span>
              <span className="muted">{help}</span>
            </Command.Item>
          );
        })}
      </Command.List>
      <p role="status" className={refused ? 'text-error' : 'muted'}>
        {refused && problem}
        {found.length > MOST_LISTED && `Search to see the other ${found.length - MOST_LISTED}.`}
      </p>
    </Command>
  );
}

/** Ticks signals on and off, or takes an expression. */
export function SignalPicker({ page }: { readonly page: TracePage }) {
  const open = useStore(pickerStore, (state) => state.open);
  return (
    <Popover.Root open={open} onOpenChange={showPicker}>
      <Popover.Trigger asChild>
        <Button variant="quiet" icon={Plus}>
          Add trace
        </Button>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="menu signal-picker"
          aria-label="Add trace"
          side="top"
          align="end"
          sideOffset={4}
          collisionPadding={6}
        >
          <SignalList page={page} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
