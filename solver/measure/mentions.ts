import { withDots } from '../circuit/inner-signals.ts';

/** Holds for at least the signals that trace expressions use: those whose net or part, or whole name, stands in one. */
export function mentions(expressions: readonly string[]): (signal: string) => boolean {
  const text = [...expressions, ...expressions.map(withDots)].join('\n').toLowerCase();
  return (signal) => text.includes(signal.slice(signal.lastIndexOf('(') + 1).replace(/\)+$/, ''));
}
