import { LoopGain } from '../analyses/loop-gain.ts';
import { type Crossings, findCrossings, type Margins, marginsOf, type Sampled } from '../analyses/margins.ts';
import { cautionAbout } from '../analyses/op.ts';
import { findOperatingPoint, type OperatingPoint } from '../analyses/operating-point.ts';
import { polesInPassing, stabilityOf } from '../analyses/stability.ts';
import { collecting } from '../circuit/check.ts';
import type { Circuit } from '../circuit/circuit.ts';
import { type Diagnostic, error, Refusal } from '../circuit/diagnostic.ts';
import type { Settings } from '../circuit/values.ts';
import { prepare } from '../compile/prepare.ts';
import type { Complex } from '../numeric/complex.ts';

/** A loop at one operating point. */
export interface Assessment extends Margins {
  readonly sampled: Sampled;
  readonly crossings: Crossings;
  readonly isStable?: boolean;
  /** Why the loop does not work there: it is saturated or unstable, or has no operating point. */
  readonly caution?: string;
}

const NO_POINTS = new Float64Array(0);
const UNMEASURED = { sampled: { hertz: NO_POINTS, re: NO_POINTS, im: NO_POINTS }, crossings: { gain: [], phase: [] } };

/** Measures one loop of a circuit, again and again with other values. Its methods throw a Refusal. */
export class Bench {
  private readonly circuit: Circuit;
  private readonly probe: number;
  /** The last operating point of each corner, which a compensator's values hardly move. */
  private readonly points = new Map<Settings | undefined, OperatingPoint>();

  constructor(circuit: Circuit, probe: number) {
    this.circuit = circuit;
    this.probe = probe;
  }

  /** The loop gain at one frequency, about a point that regulates. */
  gainAt(hertz: number, settings: Settings): Complex {
    const { prepared, point, loop } = this.settle(settings);
    if (point.raised.some(({ concern }) => concern === 'saturated')) {
      const advice = 'Check the sign of the feedback, and that the converter can reach its set point.';
      throw new Refusal(error(`The loop does not regulate. ${cautionAbout(prepared, point)} ${advice}`));
    }
    return loop.evaluate(hertz);
  }

  /** What goes wrong at one corner is that corner's caution. */
  assessAt(corner: Settings, hertz: Float64Array, settings: Settings): Assessment {
    const faults: Diagnostic[] = [];
    const assessment = collecting(faults, () => this.assess(hertz, settings, corner));
    return assessment ?? { ...UNMEASURED, caution: faults.map(({ message }) => message).join(' ') };
  }

  assess(hertz: Float64Array, settings: Settings, corner?: Settings): Assessment {
    const { prepared, point, loop } = this.settle(settings, corner);
    const sampled = loop.sweep(hertz);
    const { isStable, caution } = stabilityOf(prepared, point, polesInPassing(prepared, loop.linear));
    const crossings = findCrossings(sampled, (frequency) => loop.evaluate(frequency));
    return { sampled, crossings, isStable, caution, ...marginsOf(crossings, isStable) };
  }

  /** What stands in the way of any compensator: the zeros of the loop gain, and a wrong sign. */
  inspect(settings: Settings): { zeros: readonly Complex[]; runsAway: boolean } {
    const { point, loop } = this.settle(settings);
    return { zeros: loop.zeros(), runsAway: point.runsAway };
  }

  private settle(settings: Settings, corner?: Settings) {
    const prepared = prepare(this.circuit, { ...corner, ...settings });
    const point = findOperatingPoint(prepared, { near: this.points.get(corner) });
    this.points.set(corner, point);
    return { prepared, point, loop: new LoopGain(prepared, this.probe) };
  }
}
