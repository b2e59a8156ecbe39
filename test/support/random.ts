/** Mulberry32, with the draws that circuits need. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  const round = (value) => Number(value.toPrecision(5));
  const decades = (low, high) => round(low * (high / low) ** next());
  return {
    next,
    decades,
    between: (low, high) => round(low + (high - low) * next()),
    pick: (items) => items[Math.floor(next() * items.length)],
    /** A loss, which a third of the time is absent. */
    loss: (low, high) => (next() < 1 / 3 ? 0 : decades(low, high)),
  };
}
