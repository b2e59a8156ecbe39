import { type Run, signalNamed } from '../../solver/analyses/result.ts';
import { formatQuantity } from '../../solver/expression/format.ts';
import { type Annotation, type Axis, type Figure, type Series, stepLabel } from './figure.ts';

/** A real root, or a complex pair by its upper member. In Hz. */
export interface Root {
  readonly kind: 'pole' | 'zero';
  readonly re: number;
  readonly im: number;
  /** Its distance from the origin. */
  readonly frequency: number;
  /** Of a damped pair. */
  readonly q?: number;
  readonly inRightHalf: boolean;
}

/** A part below this share of a root's size is the eigenvalue solver's rounding. */
const ROUNDING = 1e-9;
const KINDS = [
  ['pole', 'poles', 'cross'],
  ['zero', 'zeros', 'ring'],
] as const;

/** By rising frequency. */
export function rootsOf(run: Run): Root[] {
  const roots = KINDS.flatMap(([kind, name]) => {
    const { values = [], imaginary } = signalNamed(run, name) ?? {};
    return [...values].map((real, k): Root => {
      const frequency = Math.hypot(real, imaginary?.[k] ?? 0);
      const [re, im] = [real, imaginary?.[k] ?? 0].map((part) => (Math.abs(part) > ROUNDING * frequency ? part : 0));
      const q = im !== 0 && re !== 0 ? frequency / (2 * Math.abs(re)) : undefined;
      return { kind, re, im, frequency, q, inRightHalf: re > 0 };
    });
  });
  return roots.filter(({ im }) => im >= 0).sort((a, b) => a.frequency - b.frequency);
}

export function describeRoot({ kind, im, inRightHalf }: Root): string {
  const name = im === 0 ? kind : `${kind} pair`;
  return inRightHalf ? `${kind === 'pole' ? 'unstable' : 'RHP'} ${name}` : name;
}

/** Roots lie decades apart, so both axes are logarithmic on either side of zero. */
function symlogAxis(label: string, parts: readonly number[], room: number): Axis {
  const sizes = parts.map(Math.abs).filter((size) => size > 0);
  const largest = sizes.reduce((a, b) => Math.max(a, b), sizes[0] ?? 1);
  const least = Math.max(
    sizes.reduce((a, b) => Math.min(a, b), largest),
    1e-12 * largest,
  );
  return {
    label,
    unit: 'Hz',
    linearWithin: 10 ** Math.floor(Math.log10(least) - 1),
    range: [-room * largest, room * largest],
  };
}

export function poleZeroFigure(runs: readonly Run[]): Figure {
  const series = runs.flatMap((run, colour) =>
    KINDS.flatMap(([, name, marker]): Series[] => {
      const signal = signalNamed(run, name);
      if (!signal?.values.length) return [];
      const label = [name, stepLabel(run.step)].filter(Boolean).join(' · ');
      return [
        { label, colour, marker, unit: 'Hz', x: signal.values, y: signal.imaginary ?? signal.values.map(() => 0) },
      ];
    }),
  );
  const roots = runs.flatMap(rootsOf);
  const pointedOut = roots
    .filter(({ inRightHalf }) => inRightHalf)
    .map((root) => ({
      kind: 'callout' as const,
      x: root.re,
      y: root.im,
      label: `${describeRoot(root)}, ${formatQuantity(root.frequency, 'Hz', 3)}`,
    }));
  const across = roots.map(({ re }) => re);
  const up = roots.some(({ im }) => im !== 0) ? roots.map(({ im }) => im) : across;
  const annotations: Annotation[] = [
    { kind: 'right-half-plane' },
    { kind: 'line', x: 0 },
    { kind: 'line', y: 0 },
    ...pointedOut,
  ];
  return {
    plane: 'free',
    axis: symlogAxis('real part', across, 4),
    panes: [{ axis: symlogAxis('imaginary part', up, 20), series, annotations }],
  };
}
