import { Plus, X } from 'lucide-react';
import { formatValue } from '../../solver/expression/format.ts';
import { Button, IconButton, TextField } from '../ui/index.ts';
import { readValue } from '../ui/read-value.ts';

const MOST_ROWS = 30;

/** A piecewise linear waveform's corners, one to a row. It edits the same text as the field above it. */
export function PointsTable({
  text,
  unit,
  onChange,
}: {
  text: string;
  unit: string;
  onChange: (text: string) => void;
}) {
  const words = text.match(/\{[^{}]*\}|[^\s;(),]+(?:,\d[^\s;(),]*)?/g) ?? [];
  if (words.length % 2 === 1 || words.length > 2 * MOST_ROWS) return null;
  const rows = Array.from({ length: words.length / 2 }, (_, k) => ({
    number: k + 1,
    cells: words.slice(2 * k, 2 * k + 2),
  }));
  const write = (points: readonly string[][]): void => onChange(points.map((cells) => cells.join(' ')).join(', '));
  const setCell = (number: number, column: number, typed: string): void => {
    const word = typed.replace(/\s/g, '').replace(/^([-+]?\d+),(?!\d{3}$)/, '$1.') || '0';
    write(rows.map((row) => (row.number === number ? row.cells.with(column, word) : row.cells)));
  };
  const add = (): void => {
    const [time, value] = rows.at(-1)?.cells ?? [];
    const next =
      time === undefined ? ['0', '0'] : [formatValue(2 * (readValue(time, {}, []).value ?? 0) || 1e-3), value];
    write([...rows.map(({ cells }) => cells), next]);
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
      {rows.map(({ number, cells }) => (
        <div key={number} className="row">
          <TextField
            label={`Time of point ${number}`}
            value={cells[0]}
            onCommit={(typed) => setCell(number, 0, typed)}
          />
          <TextField
            label={`Value of point ${number}`}
            value={cells[1]}
            onCommit={(typed) => setCell(number, 1, typed)}
          />
          <IconButton
            icon={X}
            label={`Remove point ${number}`}
            onClick={() => write(rows.filter((row) => row.number !== number).map((row) => row.cells))}
          />
        </div>
      ))}
      <Button variant="quiet" icon={Plus} onClick={add}>
        Add point
      </Button>
    </div>
  );
}
