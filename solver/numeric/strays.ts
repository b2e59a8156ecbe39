import type { Dae } from './dae.ts';

/** Of a net's capacitance: a hundred roundings, so that a pivot keeps two digits. For 100 µF it is 2 aF. */
const STRAY_SHARE = 2e-14;

/**
 * A capacitor that floats behind blocking diodes, as after a bridge, is held by leaks that its own C/h swallows in
 * rounding. So each net with no capacitance to ground gets a trace of it, which leaves that net where it was.
 */
export class Strays {
  private readonly dae: Dae;
  private readonly nets: number[] = [];
  private readonly farads: number[] = [];

  constructor(dae: Dae) {
    const { reactive, netCount } = dae;
    const { rows, columns } = dae.lu.pattern;
    const toGround = new Float64Array(netCount);
    this.dae = dae;
    reactive.load();
    reactive.entries.forEach((entry, k) => {
      if (rows[entry] < netCount && columns[entry] < netCount) toGround[rows[entry]] += reactive.values[k];
    });
    reactive.entries.forEach((entry, k) => {
      const [net, stray] = [rows[entry], STRAY_SHARE * reactive.values[k]];
      if (!(net === columns[entry] && stray > Math.abs(toGround[net]))) return;
      this.nets.push(net);
      this.farads.push(stray);
    });
  }

  /** Adds them to the Dae as it was just loaded, for a step from `start` with this rate gain. */
  add(gain: number, start: Float64Array): void {
    const { nets, farads } = this;
    const { x, lu } = this.dae;
    for (let k = 0; k < nets.length; k++) {
      const siemens = gain * farads[k];
      lu.values[nets[k]] += siemens;
      lu.rhs[nets[k]] += siemens * (x[nets[k]] - start[nets[k]]);
    }
  }
}
