import { paperPalette } from '../figures/drawing/palette.ts';
import { INKS } from '../symbols/inks.ts';

const { added, removed, changed, rewired, tint } = INKS.light;
const [text, muted, line, edge] = ['text', 'text-muted', 'border-faint', 'border-strong'].map(paperPalette);

/** For white paper, and for print. */
export const REPORT_STYLE = `
body { max-width: 1040px; margin: 40px auto; padding: 0 24px; color: ${text}; background: white;
  font: 14px/1.45 Inter, system-ui, Arial, sans-serif; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
h1 { margin: 0; font-size: 26px; overflow-wrap: anywhere; }
h2 { margin: 36px 0 8px; font-size: 17px; break-after: avoid; }
small { display: block; color: ${muted}; font-size: 11.5px; font-weight: 400; }
dl { display: grid; grid-template-columns: fit-content(30%) 1fr; gap: 4px 18px; }
dt { font-weight: 600; }
dd { margin: 0; white-space: pre-wrap; }
table { width: 100%; margin-bottom: 14px; border-collapse: collapse; table-layout: fixed; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 10px; border-bottom: 1px solid ${line}; text-align: left; vertical-align: top; overflow-wrap: anywhere; }
th { font-weight: 600; }
tr { break-inside: avoid; }
thead th, thead td { border-color: ${edge}; }
thead td { width: 23%; }
td i { display: block; height: 4px; margin-top: 2px; border-radius: 2px; }
figure { margin: 0; break-inside: avoid; }
figure > svg { display: block; max-width: 100%; height: auto; margin: auto; }
summary { color: ${muted}; cursor: pointer; }
pre { margin: 0; overflow: auto; font-size: 12px; }
.circuits { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)); gap: 14px; }
.circuit { min-width: 0; padding: 10px 12px; border: 1px solid ${line}; border-radius: 6px; }
.circuit figcaption { margin-bottom: 6px; }
.tag { padding: 1px 6px; border-radius: 8px; color: ${muted}; background: ${tint}; font-size: 11px; font-weight: 600; }
.muted, .stale { color: ${muted}; }
.pass > [role], .better, .added { color: ${added}; }
.fail, .worse, .removed, .error { color: ${removed}; }
.fail { background: ${paperPalette('surface-error')}; }
.changed, .warning { color: ${changed}; }
.rewired { color: ${rewired}; }
.differs { background: ${changed}14; font-weight: 600; }
`;
