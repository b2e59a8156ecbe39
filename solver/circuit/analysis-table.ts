// Every kind of analysis, declared once. Its type, its schema, its deck line in and out, its form and its wording are
// derived from its entry. What runs it is in simulate/runners.ts, since the window may import no runner.

/** How a setting is stored, read, written and edited. `start` is SPICE's UIC; `source` and `probe` name a part. */
export type FieldType = 'sweep' | 'frequencies' | 'time' | 'start' | 'source' | 'probe' | 'output' | 'signals';

export interface Field {
  readonly type: FieldType;
  /** Beside it in the form. */
  readonly label: string;
  /** In a message, where the label would not do. */
  readonly noun?: string;
  readonly help?: string;
  /** Makes it optional, and tells the user what leaving it out means. */
  readonly ifAbsent?: string;
  readonly mayBeZero?: true;
  /** A saved design has no such setting. */
  readonly deckOnly?: true;
}

export interface Entry<Name extends string = string> {
  readonly title: string;
  /** Within a sentence. */
  readonly noun: string;
  /** In the order of their JSON, which a stored result's fingerprint depends on. */
  readonly fields: Readonly<Record<Name, Field>>;
  /** What follows `.KIND` in a deck. Optional fields at the end are given together or not at all. */
  readonly line: readonly Name[];
  /** The kind whose line an export writes for it. Absent if other simulators have none. */
  readonly exportedAs?: string;
  /** From top to bottom. */
  readonly form: readonly Name[];
  /** Its settings in a comparison, from each one's text, which is empty if it is absent. */
  phrases(text: Readonly<Record<Name, string>>): string[];
}

/** Holds the names in an entry to those of its fields. */
const entry = <const Fields extends Record<string, Field>>(
  declared: { readonly fields: Fields } & NoInfer<Entry<keyof Fields & string>>,
): Omit<Entry, 'fields'> & { readonly fields: Fields } => declared;

const frequencies = { type: 'frequencies', label: 'Frequency range' } as const;
const input = { type: 'source', label: 'Input' } as const;
/** V(net), V(net, net) or I(part). */
const output = { type: 'output', label: 'Output' } as const;

const inputToOutput = {
  fields: { output, input },
  line: ['output', 'input'],
  form: ['input', 'output'],
  phrases: (text: Record<'input' | 'output', string>) => [`${text.input} to ${text.output}`],
} as const;

export const ANALYSES = {
  op: entry({
    title: 'Operating point',
    noun: 'operating point',
    fields: {},
    line: [],
    exportedAs: 'op',
    form: [],
    phrases: () => [],
  }),
  dc: entry({
    title: 'DC sweep',
    noun: 'DC sweep',
    fields: { sweep: { type: 'sweep', label: 'Sweep' } },
    line: ['sweep'],
    exportedAs: 'dc',
    form: ['sweep'],
    phrases: ({ sweep }) => [sweep],
  }),
  ac: entry({
    title: 'AC sweep',
    noun: 'AC analysis',
    // With an input, that source alone gets AC 1.
    fields: { frequencies, input: { ...input, ifAbsent: 'Each source’s AC value' } },
    line: ['frequencies'],
    exportedAs: 'ac',
    form: ['input', 'frequencies'],
    phrases: ({ frequencies, input }) => [frequencies, input && `from ${input}`],
  }),
  tran: entry({
    title: 'Transient',
    noun: 'transient',
    fields: {
      stop: { type: 'time', label: 'Stop time' },
      /** SPICE's print step: the default edge of a pulse, and no limit on the step. */
      printStep: { type: 'time', label: 'Print step', ifAbsent: 'automatic', deckOnly: true },
      /** Nothing is stored before this time. */
      start: { type: 'time', label: 'Keep from', noun: 'start time', ifAbsent: '0', mayBeZero: true },
      maxStep: { type: 'time', label: 'Longest step', ifAbsent: 'automatic' },
      fromInitialConditions: { type: 'start', label: 'Start from' },
      /** The lower-case signals to keep, in place of the circuit's choice. */
      saved: { type: 'signals', label: 'Keep signals', ifAbsent: 'all' },
    },
    line: ['printStep', 'stop', 'start', 'maxStep', 'fromInitialConditions'],
    exportedAs: 'tran',
    form: ['stop', 'fromInitialConditions', 'maxStep', 'start', 'saved'],
    phrases: ({ start, stop, maxStep, printStep, fromInitialConditions }) => [
      `${start || '0 s'} to ${stop}`,
      maxStep && `steps up to ${maxStep}`,
      printStep && `print step ${printStep}`,
      fromInitialConditions,
    ],
  }),
  tf: entry({ title: 'Transfer function', noun: 'transfer function', exportedAs: 'tf', ...inputToOutput }),
  loop: entry({
    title: 'Loop gain',
    noun: 'loop analysis',
    fields: {
      probe: { type: 'probe', label: 'Probe' },
      frequencies,
      output: {
        ...output,
        ifAbsent: 'none',
        help: 'With an output and an input, it also gives the closed loop’s impedances and line rejection.',
      },
      input: { ...input, ifAbsent: 'None' },
    },
    line: ['probe', 'frequencies', 'output', 'input'],
    exportedAs: 'ac',
    form: ['probe', 'frequencies', 'input', 'output'],
    phrases: ({ probe, frequencies, input, output }) => [
      `at ${probe}`,
      frequencies,
      input && `from ${input}`,
      output && `to ${output}`,
    ],
  }),
  pz: entry({ title: 'Poles and zeros', noun: 'pole-zero analysis', ...inputToOutput }),
};
