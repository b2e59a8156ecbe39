import { collecting } from '../circuit/check.ts';
import { type Diagnostic, error, Refusal, type SourceLine } from '../circuit/diagnostic.ts';
import { LIMITS } from '../circuit/limits.ts';
import { ExpressionError } from '../expression/expression-error.ts';
import type { Card } from './cards.ts';

/** Collects a reading's diagnostics. A repeated one is reported once. */
export class Report {
  readonly diagnostics: Diagnostic[] = [];
  private readonly seen = new Set<string>();

  add(severity: Diagnostic['severity'], message: string, source?: SourceLine): void {
    const key = `${source?.file}:${source?.line}:${message}`;
    if (this.seen.has(key)) return;
    if (this.diagnostics.length >= LIMITS.diagnostics) {
      if (severity !== 'error') return;
      throw new Refusal(
        error(message, { source }),
        error('The reading stopped here, after too many faults.', { source }),
      );
    }
    this.seen.add(key);
    this.diagnostics.push({ severity, message, ...(source && { source }) });
  }

  /** Reads one card. A mistake in it is reported under the card's first word, and the reading goes on. */
  attempt(card: Card, read: () => void, severity: Diagnostic['severity'] = 'error'): void {
    try {
      read();
    } catch (thrown) {
      if (!(thrown instanceof ExpressionError)) throw thrown;
      const subject = card.text.slice(0, Math.min(card.head.length || 10, 40));
      const outcome = severity === 'error' ? '' : ' is skipped';
      this.add(severity, `${subject}${outcome}: ${thrown.message}.`, card.source);
    }
  }

  /** Runs a whole reading, which a Refusal ends early. */
  guard(read: () => void): void {
    collecting(this.diagnostics, read);
  }
}
