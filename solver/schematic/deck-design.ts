import type { Design, NetlistFile } from './design.ts';

/** A deck as a design. Written out, not taken from the schema, so that running a deck need not load that. */
export const deckDesign = (deck: NetlistFile, libraries: NetlistFile[] = []): Design => ({
  format: 'voltsec-design',
  version: 1,
  title: '',
  deck,
  libraries,
  settings: {},
  parts: [],
  wires: [],
  junctions: [],
  notes: [],
  parameters: [],
  analyses: [],
  switched: false,
  loads: [],
  measurements: [],
  tolerances: [],
  studies: [],
  view: { plots: {}, sliders: [] },
});
