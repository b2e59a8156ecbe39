import type { Diagnostic } from '../../solver/circuit/diagnostic.ts';

/** Worst first. */
const SEVERITIES: readonly Diagnostic['severity'][] = ['error', 'warning', 'note'];

/** Each problem once, worst first. What is wrong with the circuit as it stands is not said again for each step. */
export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const messages = new Set(diagnostics.map(({ message }) => message));
  const isEcho = ({ message }: Diagnostic): boolean => messages.has(/^With [^:]*: (.*)$/s.exec(message)?.[1] ?? '');
  // One cause makes every analysis differ from the switched circuit, each with numbers of its own.
  const causeOf = ({ offer, severity, parts }: Diagnostic): string => `${offer} ${severity} ${parts}`;
  const isRetold = (item: Diagnostic): boolean =>
    item.offer !== undefined &&
    diagnostics.find((other) => causeOf(other) === causeOf(item) && !isEcho(other)) !== item;
  const news = diagnostics.filter((item) => !isEcho(item) && !isRetold(item));
  const byPlace = new Map(news.map((item) => [`${item.message} ${JSON.stringify(item.source)}`, item]));
  return [...byPlace.values()].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
}
