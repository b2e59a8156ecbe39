/** Gives the colour of a name in theme.css, without its dashes. */
export type Palette = (name: string) => string;

export const TRACE_COLOURS = 8;

export const traceColourName = (index: number): string => `trace-${index % TRACE_COLOURS}`;

/** For SVG within the window, which follows the theme by itself. */
export const themePalette: Palette = (name) => `var(--${name})`;

export const colourOf = (colour: number): string => themePalette(traceColourName(colour));

/** The light theme, for files: they carry no style sheet, and end up on white paper. A test holds it to theme.css. */
export const PAPER_COLOURS: Readonly<Record<string, string>> = {
  surface: '#ffffff',
  'surface-error': '#fdeceb',
  'border-faint': '#e8ebef',
  'border-strong': '#c5cbd5',
  text: '#1b2028',
  'text-muted': '#586170',
  error: '#c0262d',
  'trace-0': '#1a66d9',
  'trace-1': '#d1490b',
  'trace-2': '#12843f',
  'trace-3': '#9537c9',
  'trace-4': '#0a7f93',
  'trace-5': '#c42468',
  'trace-6': '#8a6d00',
  'trace-7': '#5a6578',
};

export const paperPalette: Palette = (name) => PAPER_COLOURS[name];
