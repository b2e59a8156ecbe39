import { Plus, X } from 'lucide-react';
import { formatValue } from '../../solver/expression/format.ts';
import { Button, IconButton, TextField } from '../ui/index.ts';
import { readValue } from '../ui/read-value.ts';

const MOST_ROWS = 30;

/** A piecewise linear waveform's corners, one to a row. It edits the same text as the field above it. */
export function PointsTable({ text, unit, onChange }: { text: string; unit: string; onChange(text: string): void }) {
  const words = text.match(/\{[^{}]*\}|[^\s;(),]+(?:,\d[^\s;(),]*)?/g) ?? [];
  if (words.length % 2 === 1 || words.length > 2 * MOST_ROWS) return null;
  const rows = Array.from({ length: words.length / 2 }, (_, k) => words.slice(2 * k, 2 * k + 2));
  const write = (points: readonly string[][]): void => onChange(points.map((cells) => cells.join(' ')).join(', '));
  const setCell = (row: number, column: number, typed: string): void => {
    const word = typed.replace(/\s/g, '').replace(/^([-+]?\d+),(?!\d{3}$)/, '$1.') || '0';
    write(rows.with(row, rows[row].with(column, word)));
  };
  const add = (): void => {
    const [time, value] = rows.at(-1) ?? [];
    const next =
      time === undefined ? ['0', '0'] : [formatValue(2 * (readValue(time, {}, []).value ?? 0) || 1e-3), value];
    write([...rows, next]);
  };
  return (
    <div className="stack points">
      {rows.length > 0 && (
        <div className="row muted">
          <span>Time (s)</span>
          <span>Value ({unit})</span>
          <i />
        </div>
      )}
      {[...rows.entries()].map(([k, [time, value]]) => (
        <div key={k} className="row">
          <TextField label={`Time of point ${k + 1}`} value={time} onCommit={(typed) => setCell(k, 0, typed)} />
          <TextField label={`Value of point ${k + 1}`} value={value} onCommit={(typed) => setCell(k, 1, typed)} />
          <IconButton icon={X} label={`Remove point ${k + 1}`} onClick={() => write(rows.toSpliced(k, 1))} />
        </div>
      ))}
      <Button variant="quiet" icon={Plus} onClick={add}>
        Add point
      </Button>
    </div>
  );
}
