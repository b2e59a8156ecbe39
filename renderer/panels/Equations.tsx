import type { ReactNode } from 'react';
import type { Model, Statement } from '../../solver/circuit/model.ts';
import type { PartDefinition } from '../../solver/circuit/part.ts';
import './equations.css';
import { Dialog } from '../ui/index.ts';
import { across, rate, symbol, typeset } from './typeset.tsx';

interface Line {
  readonly left: ReactNode;
  readonly right: ReactNode;
  readonly remark?: ReactNode;
}

function lineOf(statement: Statement): Line | undefined {
  switch (statement.kind) {
    case 'define':
      return { left: symbol(statement.name), right: typeset(statement.value) };
    case 'flow':
      return { left: across('i', statement.from, statement.to, '→'), right: typeset(statement.value) };
    case 'branch':
      return {
        left: across('v', statement.from, statement.to),
        right: typeset(statement.value),
        remark: <>carries {symbol(statement.name)}</>,
      };
    case 'unknown':
      return {
        left: typeset(statement.left),
        right: typeset(statement.right),
        remark: <>fixes {symbol(statement.name)}</>,
      };
    case 'state':
      return { left: rate(symbol(statement.name)), right: typeset(statement.rate) };
    case 'readout':
      return { left: symbol(statement.name), right: typeset(statement.value), remark: statement.help };
    default:
      return undefined;
  }
}

function Lines({ title, model }: { title: string; model: Model }) {
  const lines = model.flatMap((statement, key) => {
    const line = lineOf(statement);
    return line ? [{ key, ...line }] : [];
  });
  if (lines.length === 0) return null;
  return (
    <section>
      <h3 className="caption">{title}</h3>
      <ul className="equations">
        {lines.map(({ key, left, right, remark }) => (
          <li key={key}>
            <span className="math">
              {left} = {right}
            </span>
            {remark && <span className="muted">{remark}</span>}
          </li>
        ))}
      </ul>
    </section>
  );
}

/** The very statements that the solver compiles, for the part's present options. */
export function EquationsDialog({
  definition,
  model,
  onClose,
}: {
  definition: PartDefinition;
  model: Model;
  onClose: () => void;
}) {
  const checks = model.filter((statement) => statement.kind === 'check');
  return (
    <Dialog
      title={`${definition.title}: equations`}
      description={definition.reference ?? definition.summary}
      width={820}
      onClose={onClose}
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div className="equation-sheet" tabIndex={0}>
        <Lines title="Circuit equations" model={model.filter(({ kind }) => kind !== 'readout')} />
        <Lines title="Readouts" model={model.filter(({ kind }) => kind === 'readout')} />
        {checks.length > 0 && (
          <section>
            <h3 className="caption">Warnings</h3>
            <ul className="equations">
              {checks.map(({ when, message }) => (
                <li key={message}>
                  <span className="math">{typeset(when)}</span>
                  <span className="muted">It {message}</span>
                </li>
              ))}
            </ul>
          </section>
        )}
        <section>
          <h3 className="caption">Pins</h3>
          <ul className="equations">
            {definition.pins.map(({ name, help }) => (
              <li key={name}>
                <span className="math">{name}</span>
                <span className="muted">{help}</span>
              </li>
            ))}
          </ul>
        </section>
      </div>
    </Dialog>
  );
}
