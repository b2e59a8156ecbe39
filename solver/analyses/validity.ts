import type { Circuit } from '../circuit/circuit.ts';
import type { Diagnostic } from '../circuit/diagnostic.ts';
import { culprit } from '../circuit/values.ts';
import type { PartCheck } from '../compile/observer.ts';
import { formatQuantity } from '../expression/format.ts';

/** `when` starts the sentence: "At the operating point, ". */
export function describeCheck(
  circuit: Circuit,
  check: PartCheck,
  severity: Diagnostic['severity'],
  when = '',
): Diagnostic {
  const part = circuit.parts[check.part];
  return { severity, message: `${when}${part.name} ${check.message}.`, ...culprit(part) };
}

interface Span {
  readonly check: PartCheck;
  readonly first: number;
  last: number;
  points: number;
}

/** Notes over which stretch of a sweep or a transient each of the parts' checks held. */
export class ValidityLog {
  private readonly spans = new Map<PartCheck, Span>();
  private end = Number.NaN;

  /** `flags` are by check, as an Observer reads them. */
  note(checks: readonly PartCheck[], flags: Float64Array, at: number): void {
    this.end = at;
    for (let k = 0; k < flags.length; k++) {
      if (!(flags[k] > 0.5)) continue;
      const span = this.spans.get(checks[k]) ?? { check: checks[k], first: at, last: at, points: 0 };
      this.spans.set(checks[k], span);
      span.last = at;
      span.points++;
    }
  }

  /** What held at any point of a sweep is a warning. */
  ofSweep(circuit: Circuit, target: string, unit: string): Diagnostic[] {
    return [...this.spans.values()].map(({ check, first, last }) => {
      const [from, to] = [first, last].map((value) => formatQuantity(value, unit, 4));
      const when = first === last ? `At ${target} = ${from}, ` : `For ${target} between ${from} and ${to}, `;
      return describeCheck(circuit, check, 'warning', when);
    });
  }

  /** What passes before a transient ends is a note. A formula may lack a value at an instant, but not for longer. */
  ofTransient(circuit: Circuit): Diagnostic[] {
    return [...this.spans.values()].map(({ check, first, last, points }) => {
      const [from, to] = [first, last].map((value) => formatQuantity(value, 's', 3));
      const when = first === last ? `At ${from}, ` : `Between ${from} and ${to}, `;
      const lasting = last === this.end ? 'warning' : 'note';
      return describeCheck(circuit, check, check.concern === 'impossible' && points > 3 ? 'error' : lasting, when);
    });
  }
}
