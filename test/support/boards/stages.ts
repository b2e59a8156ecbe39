// Power stages, between the supply `in` and the output `out`. `gain` is the ideal one in continuous conduction, and
// `swing` the voltage that the block commutates, over the supply's. `load` turns the load's current into the block's.

/** `coil` writes an inductor and `coupling` a capacitor in the power path, each with what a board adds to it. */
export const STAGES = [
  {
    name: 'buck',
    block: 'in sw sw 0',
    gain: (d) => d,
    swing: () => 1,
    load: () => 1,
    parts: ({ coil, L }) => [coil('L1', 'sw out', L)],
  },
  {
    name: 'boost',
    block: 'sw 0 out sw',
    gain: (d) => 1 / (1 - d),
    swing: (d) => 1 / (1 - d),
    load: (d) => 1 / (1 - d),
    parts: ({ coil, L }) => [coil('L1', 'in sw', L)],
  },
  {
    name: 'buck-boost',
    block: 'in sw sw out',
    gain: (d) => -d / (1 - d),
    parts: ({ coil, L }) => [coil('L1', 'sw 0', L)],
  },
  {
    name: 'SEPIC',
    block: 'sw 0 out a',
    gain: (d) => d / (1 - d),
    parts: ({ coil, coupling, L }) => [coil('L1', 'in sw', 2 * L), coupling('sw a'), coil('L2', '0 a', 2 * L)],
  },
  {
    name: 'Ćuk',
    block: 'sw 0 0 a',
    gain: (d) => -d / (1 - d),
    parts: ({ coil, coupling, L }) => [coil('L1', 'in sw', 2 * L), coupling('sw a'), coil('L2', 'out a', 2 * L)],
  },
  {
    name: 'flyback',
    block: 'sw 0 out s',
    isIsolated: true,
    gain: (d) => d / (1 - d),
    parts: ({ coil, L, N }) => [coil('L1', 'in sw', L), `XT in sw 0 s XFMR PARAMS: N=${N}`],
  },
  {
    name: 'flyback of coupled inductors',
    block: 'sw 0 out s',
    isIsolated: true,
    isCoupled: true,
    gain: (d) => d / (1 - d),
    parts: ({ coil, L, N }) => [coil('L1', 'in sw', L), `L2 0 s ${L * N * N}`],
  },
].map((stage) => ({ swing: (d) => 1 / (1 - d), load: (d) => 1 / (1 - d), ...stage }));
