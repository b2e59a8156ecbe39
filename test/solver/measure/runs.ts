export const grid = (from, to, points) =>
  Float64Array.from({ length: points }, (_, k) => from + ((to - from) * k) / (points - 1));

/** Steps that grow along the axis, so that an unweighted mean would be wrong. */
export const unevenGrid = (to, points) => grid(0, 1, points).map((share) => to * share ** 2);

const unitOf = (name) => ({ v: 'V', i: 'A' })[name.replace('pp(', '')[0]] ?? '';

export function transient(time, waveforms, rest = {}) {
  const signals = Object.entries(waveforms).map(([name, at]) => ({ name, unit: unitOf(name), values: time.map(at) }));
  return { analysis: 'tran', analysisId: 'a', axis: { name: 'time', unit: 's', values: time }, signals, ...rest };
}

export function operatingPoint(values, rest = {}) {
  const signals = Object.entries(values).map(([name, value]) => ({
    name,
    unit: unitOf(name),
    values: Float64Array.of(value),
  }));
  return { analysis: 'op', analysisId: 'a', signals, ...rest };
}

/** v(in) = 1 and v(out) = 1/(1 + jf/1 kHz)^order, from 1 Hz to 1 MHz. */
export function lowPass(order) {
  const frequency = grid(0, 6, 601).map((power) => 10 ** power);
  const part = (project) =>
    frequency.map((f) => Math.hypot(1, f / 1e3) ** -order * project(-order * Math.atan(f / 1e3)));
  return {
    analysis: 'ac',
    analysisId: 'a',
    axis: { name: 'frequency', unit: 'Hz', values: frequency, logarithmic: true },
    signals: [
      { name: 'v(in)', unit: 'V', values: frequency.map(() => 1), imaginary: frequency.map(() => 0) },
      { name: 'v(out)', unit: 'V', values: part(Math.cos), imaginary: part(Math.sin) },
    ],
  };
}
