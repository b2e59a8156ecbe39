import { sum } from 'd3';
import { ChevronDown } from 'lucide-react';
import { useState } from 'react';
import type { PowerBalance, PowerItem, Run } from '../../../solver/analyses/result.ts';
import { topLevelName } from '../../../solver/circuit/circuit.ts';
import { runLabel } from '../../figures/figure.ts';
import { formatReading } from '../../figures/numbers.ts';
import { edit } from '../../session/document.ts';
import { useDesign, useSession } from '../../session/hooks.ts';
import { Button, Menu, Select } from '../../ui/index.ts';
import { splitName } from './signal-help.ts';

/** A power below this share of the largest in the balance is rounding. */
const NEGLIGIBLE = 1e-9;

const watts = (value: number): string => formatReading(value, 'W');
const namesOf = (items: readonly PowerItem[]): string[] => [...new Set(items.map(({ part }) => part))];

/** Ticks the parts whose power counts as output. */
function LoadChoice({ run, power }: { run: Run; power: PowerBalance }) {
  const chosen = useDesign((design) => design.loads);
  const parts = useSession((state) => state.reading?.circuit.parts) ?? [];
  const withPower = new Set(
    run.signals
      .map(({ name }) => splitName(name))
      .filter(({ quantity }) => quantity === 'p')
      .map(({ subject }) => subject),
  );
  const canBeLoad = ({ definition: { group, element } }: (typeof parts)[number]): boolean =>
    group !== 'switch' && group !== 'signal' && (element === undefined || element === 'resistor');
  const candidates = [
    ...new Set(parts.filter((part) => part.path ?? canBeLoad(part)).map((part) => topLevelName(part))),
  ];
  const loads = chosen.length > 0 ? chosen : namesOf(power.loads);
  const isLoad = (name: string): boolean => loads.some((load) => load.toLowerCase() === name.toLowerCase());
  const offered = candidates.filter((name) => withPower.has(name.toLowerCase()) || isLoad(name));
  const set = (names: readonly string[]): void =>
    edit('Set the load', (design) => {
      design.loads = [...names];
    });
  const items = offered.map((name) => ({
    label: name,
    checked: isLoad(name),
    onSelect: () => set(offered.filter((other) => isLoad(other) !== (other === name))),
  }));
  const trigger = (
    <Button>
      Load: {loads.join(', ') || 'none'} {chosen.length === 0 && <span className="muted">(guessed)</span>}
      <ChevronDown aria-hidden />
    </Button>
  );
  return (
    <Menu
      trigger={trigger}
      items={[
        { label: 'Guess the load', checked: chosen.length === 0, onSelect: () => set([]) },
        'separator',
        ...items,
      ]}
    />
  );
}

interface LossBarsProps {
  readonly caption: string;
  readonly items: readonly PowerItem[];
  /** The watts of a full bar. */
  readonly full: number;
  readonly estimated?: boolean;
}

function LossBars({ caption, items, full, estimated }: LossBarsProps) {
  const total = sum(items, (item) => item.watts);
  return (
    <table className={estimated ? 'table loss-bars estimated' : 'table loss-bars'} aria-label={caption}>
      <thead>
        <tr>
          <th scope="col" colSpan={2}>
            {caption}
          </th>
          <th scope="col" className="numeric">
            {watts(total)}
          </th>
          <th scope="col" className="numeric">
            share
          </th>
        </tr>
      </thead>
      <tbody>
        {items
          .toSorted((a, b) => b.watts - a.watts)
          .map(({ part, detail, watts: value }) => (
            <tr key={`${part} ${detail}`}>
              <th scope="row">
                {part} <span className="muted">{detail}</span>
              </th>
              <td className="loss-bar">
                <div style={{ width: `${(100 * Math.max(0, value)) / full}%` }} />
              </td>
              <td className="numeric">{watts(value)}</td>
              <td className="numeric muted">{total > 0 ? `${((100 * value) / total).toFixed(1)} %` : '—'}</td>
            </tr>
          ))}
      </tbody>
    </table>
  );
}

/** Where the power goes. */
export function PowerPanel({ runs }: { readonly runs: readonly Run[] }) {
  const [label, setLabel] = useState<string>();
  const balanced = runs.filter((one) => one.power);
  const labels = balanced.map((one) => runLabel(one, runs));
  const index = Math.max(0, labels.indexOf(label ?? ''));
  const run = balanced[index];
  if (!run?.power) return null;
  const { power } = run;
  const { input, output } = power;
  const noise = NEGLIGIBLE * Math.max(Math.abs(input), Math.abs(output));
  const [losses, ripple] = [power.losses, power.rippleEstimate].map((items) =>
    items.filter((item) => Math.abs(item.watts) > noise),
  );
  const lost = sum(losses, (item) => item.watts);
  const unaccounted = input - output - lost;
  const full = [...losses, ...ripple].reduce((most, item) => Math.max(most, item.watts), Number.MIN_VALUE);
  const figures = [
    ['Input', watts(input), namesOf(power.sources).join(', ')],
    ['Output', watts(output), namesOf(power.loads).join(', ')],
    ['Losses', watts(lost), ''],
    ['Efficiency', input > 0 && power.loads.length > 0 ? formatReading((100 * output) / input, '%') : '—', ''],
  ];
  return (
    <section className="power-panel" aria-label="Power">
      <div className="stack">
        {labels.length > 1 && <Select label="Step" options={labels} value={labels[index]} onChange={setLabel} />}
        <dl className="power-figures">
          {figures.map(([name, value, parts]) => (
            <div key={name}>
              <dt title={parts}>{name}</dt>
              <dd className="numeric">{value}</dd>
            </div>
          ))}
        </dl>
        <p className="muted numeric">
          {watts(input)} = {watts(output)} + {watts(lost)}
        </p>
        {Math.abs(unaccounted) > 1e4 * noise + 1e-12 && (
          <p className="text-warning">{watts(unaccounted)} is not accounted for.</p>
        )}
        <LoadChoice run={run} power={power} />
      </div>
      <div className="stack">
        {losses.length > 0 ? (
          <LossBars caption="Losses by part" items={losses} full={full} />
        ) : (
          <p className="muted">No part loses power.</p>
        )}
        {ripple.length > 0 && (
          <LossBars caption="From ripple: an estimate, outside the balance" items={ripple} full={full} estimated />
        )}
      </div>
    </section>
  );
}
