import type { Ink } from './display-list.ts';

export type Inks = Readonly<Record<Ink | 'sheet', string>>;

/** `app` follows the window's theme, and so works only inside it. The other two stand alone, for files. */
export type SchematicTheme = 'light' | 'dark' | 'app';

export const INKS: Readonly<Record<SchematicTheme, Inks>> = {
  light: {
    sheet: '#ffffff',
    symbol: '#1b2028',
    wire: '#23507f',
    muted: '#586170',
    tint: '#e9ecf1',
    reading: '#0b7060',
    open: '#c0262d',
    added: '#15733b',
    removed: '#c0262d',
    changed: '#8f5a00',
    rewired: '#1a5fd0',
  },
  dark: {
    sheet: '#13161b',
    symbol: '#e4e8ee',
    wire: '#8db8e8',
    muted: '#9fa9b8',
    tint: '#2a303a',
    reading: '#58d3bd',
    open: '#ff8585',
    added: '#5fd08a',
    removed: '#ff8585',
    changed: '#f0b850',
    rewired: '#6fa9ff',
  },
  app: {
    sheet: 'none',
    symbol: 'var(--symbol)',
    wire: 'var(--wire)',
    muted: 'var(--text-muted)',
    tint: 'var(--surface-hover)',
    reading: 'var(--annotation)',
    open: 'var(--error)',
    added: 'var(--success)',
    removed: 'var(--error)',
    changed: 'var(--warning)',
    rewired: 'var(--accent)',
  },
};
