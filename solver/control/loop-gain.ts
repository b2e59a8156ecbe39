import { factorAt } from '../analyses/ac.ts';
import type { Circuit } from '../circuit/circuit.ts';
import { error, listed, Refusal, type SourceLine } from '../circuit/diagnostic.ts';
import { Names } from '../circuit/targets.ts';
import { Linearisation } from '../compile/linearisation.ts';
import type { Prepared } from '../compile/prepare.ts';
import { loopprobe } from '../parts/loopprobe.ts';
import type { Complex } from './complex.ts';
import type { Sampled } from './margins.ts';
import { entriesOf, MOST_UNKNOWNS_IN_PASSING, rootsOf } from './roots.ts';

/** The index of the loop probe of that name. Throws a Refusal. */
export function probeNamed(circuit: Circuit, name: string, source?: SourceLine): number {
  const index = Names.of(circuit).partIndex(name.trim());
  const part = circuit.parts[index];
  if (part?.definition === loopprobe) return index;
  const probes = circuit.parts.filter(({ definition }) => definition === loopprobe).map((each) => each.name);
  const fault = part ? `${part.name} is not a loop probe` : `There is no loop probe ${name}`;
  const advice = probes.length > 0 ? `the circuit has ${listed(probes)}` : 'put a LOOPPROBE in a wire of the loop';
  throw new Refusal(error(`${fault}: ${advice}.`, { source, parts: part && [part.name] }));
}

/**
 * The loop gain T at a probe, by double injection with the loop closed (Tian's method).
 * With Y the admittances of the two sides, T = (Y12 + Y21)/(Y11 + Y22), whichever way round the probe is.
 * After `evaluate`, this object is the value.
 */
export class LoopGain implements Complex {
  re = 0;
  im = 0;
  readonly linear: Linearisation;
  private readonly prepared: Prepared;
  /** Places in the complex vectors: the probe's two nets, and its current and equation. */
  private readonly from: number;
  private readonly to: number;
  private readonly branch: number;
  /** No current can flow in the probe, so the voltage injection tells all: at `to`, or at `from` if that is the input. */
  private readonly unloaded: number | undefined;

  /** Linearises the system where it stands. */
  constructor(prepared: Prepared, probe: number) {
    const { template, unknowns, name } = prepared.system.layout.instances[probe];
    const [from, to] = unknowns;
    const branch = unknowns[template.unknownNamed('i')];
    if (from < 0 || to < 0) {
      throw new Refusal(error(`${name} has a pin on ground: put it in a wire of the loop.`, { parts: [name] }));
    }
    this.prepared = prepared;
    this.linear = Linearisation.of(prepared.system);
    [this.from, this.to, this.branch] = [2 * from, 2 * to, 2 * branch];
    const { G, C, lu } = this.linear;
    const { rows, columns } = lu.pattern;
    const drawsNothing = (net: number): boolean =>
      G.every((conductance, k) => rows[k] !== net || columns[k] === branch || (conductance === 0 && C[k] === 0));
    this.unloaded = drawsNothing(to) ? this.to : drawsNothing(from) ? this.from : undefined;
  }

  /** Leaves `linear` factored at that frequency. */
  evaluate(hertz: number): this {
    const { linear, from, to, branch, unloaded } = this;
    const { lu } = linear;
    const { rhs, solution: x } = lu;
    factorAt(this.prepared, linear, hertz);

    // One volt in series, v(to) − v(from) = 1.
    rhs.fill(0)[branch] = -1;
    lu.substitute();
    if (unloaded === to) return this.setRatio(-x[from], -x[from + 1], x[to], x[to + 1]);
    if (unloaded === from) return this.setRatio(-x[to], -x[to + 1], x[from], x[from + 1]);
    const bRe = x[branch];
    const bIm = x[branch + 1];
    const dRe = x[to];
    const dIm = x[to + 1];

    // One ampere into `from`. A and B are the probe's current, C and D the voltage of `to`.
    rhs.fill(0)[from] = 1;
    lu.substitute();
    const aRe = x[branch];
    const aIm = x[branch + 1];
    const cRe = x[to];
    const cIm = x[to + 1];

    // 1/(1 + T) = A + D − 2·(A·D − B·C)
    const re = aRe + dRe - 2 * (aRe * dRe - aIm * dIm - bRe * cRe + bIm * cIm);
    const im = aIm + dIm - 2 * (aRe * dIm + aIm * dRe - bRe * cIm - bIm * cRe);
    return this.setRatio(1 - re, -im, re, im);
  }

  /** `afterEach` is called with each point's index, while `linear` is factored there. */
  sweep(hertz: Float64Array, afterEach?: (at: number) => void): Sampled {
    const [re, im] = [new Float64Array(hertz.length), new Float64Array(hertz.length)];
    for (let k = 0; k < hertz.length; k++) {
      this.evaluate(hertz[k]);
      re[k] = this.re;
      im[k] = this.im;
      afterEach?.(k);
    }
    return { hertz, re, im };
  }

  /** In rad/s: where nothing of an injected voltage comes back. None for a circuit too large to find them. */
  zeros(): Complex[] {
    const size = this.prepared.system.x.length;
    if (size > MOST_UNKNOWNS_IN_PASSING) return [];
    const returning = this.unloaded === this.from ? this.to : this.from;
    const roots = rootsOf(size + 1, (add) => {
      entriesOf(this.linear)(add);
      add(this.branch / 2, size, 1, 0);
      add(size, returning / 2, 1, 0);
    });
    return roots ?? [];
  }

  private setRatio(re: number, im: number, byRe: number, byIm: number): this {
    const scale = 1 / (byRe * byRe + byIm * byIm);
    this.re = (re * byRe + im * byIm) * scale;
    this.im = (im * byRe - re * byIm) * scale;
    return this;
  }
}
