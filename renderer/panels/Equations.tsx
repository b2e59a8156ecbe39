import type { ReactNode } from 'react';
import type { Model, Statement } from '../../solver/circuit/model.ts';
import type { PartDefinition } from '../../solver/circuit/part.ts';
import './equations.css';
import { Dialog } from '../ui/index.ts';
import { across, rate, symbol, typeset } from './typeset.tsx';

interface Line {
  readonly math: ReactNode;
  readonly remark?: ReactNode;
}

const equation = (left: ReactNode, right: ReactNode, remark?: ReactNode): Line => ({
  math: (
    <>
      {left} = {right}
    </>
  ),
  remark,
});

function lineOf(statement: Statement): Line | undefined {
  switch (statement.kind) {
    case 'define':
      return equation(symbol(statement.name), typeset(statement.value));
    case 'flow':
      return equation(across('i', statement.from, statement.to, '→'), typeset(statement.value));
    case 'branch':
      return equation(
        across('v', statement.from, statement.to),
        typeset(statement.value),
        <>carries {symbol(statement.name)}</>,
      );
    case 'unknown':
      return equation(typeset(statement.left), typeset(statement.right), <>fixes {symbol(statement.name)}</>);
    case 'state':
      return equation(rate(symbol(statement.name)), typeset(statement.rate));
    case 'readout':
      return equation(symbol(statement.name), typeset(statement.value), statement.help);
    case 'check':
      return { math: typeset(statement.when), remark: `It ${statement.message}` };
    default:
      return undefined;
  }
}

function Lines({ title, lines }: { title: string; lines: readonly Line[] }) {
  if (lines.length === 0) return null;
  return (
    <section>
      <h3 className="caption">{title}</h3>
      <ul className="equations">
        {[...lines.entries()].map(([key, { math, remark }]) => (
          <li key={key} className="row">
            <span className="math">{math}</span>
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
  const linesOf = (holds: (kind: Statement['kind']) => boolean): Line[] =>
    model.filter(({ kind }) => holds(kind)).flatMap((statement) => lineOf(statement) ?? []);
  return (
    <Dialog
      title={`${definition.title}: equations`}
      description={definition.reference ?? definition.summary}
      width={820}
      onClose={onClose}
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div className="stack equation-sheet" tabIndex={0}>
        <Lines title="Circuit equations" lines={linesOf((kind) => kind !== 'readout' && kind !== 'check')} />
        <Lines title="Readouts" lines={linesOf((kind) => kind === 'readout')} />
        <Lines title="Warnings" lines={linesOf((kind) => kind === 'check')} />
        <Lines title="Pins" lines={definition.pins.map(({ name, help }) => ({ math: name, remark: help }))} />
      </div>
    </Dialog>
  );
}
