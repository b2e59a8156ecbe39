import { type Dae, RATE_GAIN } from './dae.ts';

/** Of a net's capacitance: a hundred roundings, so that a pivot keeps two digits. For 100 µF it is 2 aF. */
const STRAY_SHARE = 2e-14;

/**
 * A capacitor that floats behind blocking diodes, as after a bridge, is held by leaks that its own C/h swallows in
 * rounding. So each net with no capacitance to ground gets a trace of it, which leaves that net where it was.
 */
export class Strays {
  /** They ring with any inductor that holds their net, so they wait until a step has failed without them. */
  isOn = false;
  private readonly dae: Dae;
  private readonly nets: number[] = [];
  private readonly places: number[] = [];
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
      this.places.push(k);
      this.farads.push(stray);
    });
  }

  /** Adds them to values of the Dae's `reactive` entries. */
  addTo(capacitances: Float64Array): void {
    for (let k = 0; this.isOn && k < this.places.length; k++) capacitances[this.places[k]] += this.farads[k];
  }

  /** Adds them to the Dae as it was just loaded, with rates of Σ weights[first + j]·(stages[j] − start)/h. */
  load(start: Float64Array, stages: readonly Float64Array[], weights: Float64Array, first: number, h: number): void {
    const { nets, farads } = this;
    const { lu, clock } = this.dae;
    for (let k = 0; this.isOn && k < nets.length; k++) {
      const net = nets[k];
      let change = 0;
      for (let j = 0; j < stages.length; j++) change += weights[first + j] * (stages[j][net] - start[net]);
      lu.values[net] += clock[RATE_GAIN] * farads[k];
      lu.rhs[net] += (farads[k] * change) / h;
    }
  }
}
