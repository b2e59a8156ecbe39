import type { Circuit } from '../circuit/circuit.ts';
import { listed, refusal, type SourceLine } from '../circuit/diagnostic.ts';
import { Names } from '../circuit/targets.ts';
import { Linearisation } from '../compile/linearisation.ts';
import type { Prepared } from '../compile/prepare.ts';
import { UnitResponses } from '../compile/unit-responses.ts';
import type { Complex } from '../numeric/complex.ts';
import { loopprobe } from '../parts/loopprobe.ts';
import { factorAt } from './ac.ts';
import type { Sampled } from './margins.ts';
import { entriesOf, MOST_UNKNOWNS_IN_PASSING, rootsOf } from './pencil-roots.ts';

/** The index of the loop probe of that name. Throws a Refusal. */
export function probeNamed(circuit: Circuit, name: string, source?: SourceLine): number {
  const index = Names.of(circuit).partIndex(name.trim());
  const part = circuit.parts[index];
  if (part?.definition === loopprobe) return index;
  const probes = circuit.parts.filter(({ definition }) => definition === loopprobe).map((each) => each.name);
  const fault = part ? `${part.name} is not a loop probe` : `There is no loop probe ${name}`;
  const advice = probes.length > 0 ? `the circuit has ${listed(probes)}` : 'put a LOOPPROBE in a wire of the loop';
  throw refusal(`${fault}: ${advice}.`, { source, parts: part && [part.name] });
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
  /** The unknowns of the probe's current, and of the net to which a signal comes back. */
  private readonly branch: number;
  private readonly returning: number;
  /** No current can flow in the probe, so the voltage injection tells all. */
  private readonly isUnloaded: boolean;
  private readonly responses: UnitResponses;

  /** Linearises the system where it stands. */
  constructor(prepared: Prepared, probe: number) {
    const { template, unknowns, name } = prepared.system.layout.instances[probe];
    const [from, to] = unknowns;
    const branch = unknowns[template.unknownNamed('i')];
    if (from < 0 || to < 0) {
      throw refusal(`${name} has a pin on ground: put it in a wire of the loop.`, { parts: [name] });
    }
    this.prepared = prepared;
    this.linear = Linearisation.of(prepared.system);
    const { G, C, lu } = this.linear;
    const { rows, columns } = lu.pattern;
    const drawsNothing = (net: number): boolean => {
      for (let k = 0; k < rows.length; k++) {
        if (rows[k] === net && columns[k] !== branch && (G[k] !== 0 || C[k] !== 0)) return false;
      }
      return true;
    };
    const input = drawsNothing(to) ? to : drawsNothing(from) ? from : undefined;
    this.branch = branch;
    this.returning = input === from ? to : from;
    this.isUnloaded = input !== undefined;
    // One volt in series, v(to) − v(from) = 1, and one ampere into `from`.
    const [volt, ampere] = [[branch, -1] as const, [from, 1] as const];
    const create = (): UnitResponses =>
      input === undefined
        ? new UnitResponses(this.linear, [volt, ampere], [branch, to])
        : new UnitResponses(this.linear, [volt], [this.returning, input]);
    this.responses = prepared.system.extra(`loop gain ${probe} ${input}`, create).renew();
  }

  /** With `factored`, it leaves `linear` factored at that frequency. */
  evaluate(hertz: number, factored = false): this {
    const { responses } = this;
    if (factored || !responses.solveDirectly(2 * Math.PI * hertz)) {
      factorAt(this.prepared, this.linear, hertz);
      responses.substitute();
    }
    const x = responses.answers;
    if (this.isUnloaded) return this.setRatio(-x[0], -x[1], x[2], x[3]);
    // The probe's current and the voltage of `to`: B and D for the volt, A and C for the ampere.
    const bRe = x[0];
    const bIm = x[1];
    const dRe = x[2];
    const dIm = x[3];
    const aRe = x[4];
    const aIm = x[5];
    const cRe = x[6];
    const cIm = x[7];

    // 1/(1 + T) = A + D − 2·(A·D − B·C)
    const re = aRe + dRe - 2 * (aRe * dRe - aIm * dIm - bRe * cRe + bIm * cIm);
    const im = aIm + dIm - 2 * (aRe * dIm + aIm * dRe - bRe * cIm - bIm * cRe);
    return this.setRatio(1 - re, -im, re, im);
  }

  /** `afterEach` is called with each point's index; with `factored`, while `linear` is factored there. */
  sweep(hertz: Float64Array, afterEach?: (at: number) => void, factored = false): Sampled {
    const [re, im] = [new Float64Array(hertz.length), new Float64Array(hertz.length)];
    for (let k = 0; k < hertz.length; k++) {
      this.evaluate(hertz[k], factored);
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
    const roots = rootsOf(size + 1, (add) => {
      entriesOf(this.linear)(add);
      add(this.branch, size, 1, 0);
      add(size, this.returning, 1, 0);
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
