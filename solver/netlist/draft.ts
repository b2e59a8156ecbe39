import type { CircuitPart, Coupling, NetVoltage, Parameter } from '../circuit/circuit.ts';
import type { SourceLine } from '../circuit/diagnostic.ts';
import type { Expr } from '../expression/expr.ts';
import type { Body } from './first-pass.ts';
import { LIMITS } from './limits.ts';
import { pastLimit, type Report } from './report.ts';

const SUBJECTS = {
  parts: ['The flattened deck has', 'parts'],
  parameters: ['The flattened deck has', 'parameters'],
  deckTerms: ['With subcircuits and functions expanded, the deck’s expressions have', 'terms'],
} as const;

/** The flat circuit as it grows, and what all scopes of one reading share. */
export class Draft {
  readonly parts: CircuitPart[] = [];
  readonly parameters: Parameter[] = [];
  readonly couplings: Coupling[] = [];
  readonly initialVoltages: NetVoltage[] = [];
  readonly nodesets: NetVoltage[] = [];
  /** From `.IC I(L1)=…`, by the inductor's lower-case name. */
  readonly initialCurrents = new Map<string, { value: Expr; source: SourceLine }>();
  /** Names that are used and that nothing declares, in upper case. */
  readonly undeclared = new Set<string>();
  /** Lower case. */
  readonly globalNets = new Set<string>();
  /** Parameters that are used and still to be read. A queue, since a chain of them may be longer than the stack. */
  readonly pending: (() => void)[] = [];
  /** Each text of a subcircuit is parsed once, however many instances it has. */
  readonly parsed = new Map<Body, Map<string, Expr>>();
  /** A junction, a temperature coefficient or TEMP is in use. */
  dependsOnTemperature = false;
  readonly report: Report;
  readonly ltspice: string | undefined;
  private readonly spent = { parts: 0, parameters: 0, deckTerms: 0 };

  constructor(report: Report, ltspice: string | undefined) {
    this.report = report;
    this.ltspice = ltspice;
  }

  spend(what: keyof typeof SUBJECTS, amount: number, source: SourceLine): void {
    this.spent[what] += amount;
    if (this.spent[what] > LIMITS[what]) throw pastLimit(SUBJECTS[what][0], LIMITS[what], SUBJECTS[what][1], source);
  }

  /** A text that is read again for each instance or call costs by its length, however few terms it has. */
  spendOn(text: string, source: SourceLine): void {
    this.spend('deckTerms', text.length >> 4, source);
  }

  readPending(): void {
    for (const read of this.pending) read();
    this.pending.length = 0;
  }
}
