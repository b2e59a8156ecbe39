export const DIALECTS = ['pspice', 'ltspice', 'ngspice'] as const;
export type Dialect = (typeof DIALECTS)[number];

export const DIALECT_TITLES: Readonly<Record<Dialect, string>> = {
  pspice: 'PSpice',
  ltspice: 'LTspice',
  ngspice: 'ngspice',
};
