import { Check, CopyPlus, X } from 'lucide-react';
import { useMemo } from 'react';
import type { VariantResult } from '../../solver/compare/assessment.ts';
import type { Comparison } from '../../solver/compare/comparison.ts';
import { colourOf } from '../figures/drawing/palette.ts';
import { comparisonTable, type TableCell, type TableRow } from '../report/table.ts';
import { switchVariant } from '../session/saving.ts';
import { showView } from '../session/views.ts';
import { Hint, IconButton } from '../ui/index.ts';
import { askToApply } from './commands.ts';
import { VariantName } from './VariantName.tsx';

/** In pixels, since columns differ in width. */
const LONGEST_BAR = 92;

function Cell({ cell, row, variant }: { cell: TableCell; row: TableRow; variant: VariantResult }) {
  const { text, detail, warning, problem, pass, better, best, stale, differs, share } = cell;
  const classes = [pass === false && 'fails', differs && 'differs', stale && 'stale', row.difference && 'worded'];
  return (
    <td className={classes.filter(Boolean).join(' ')}>
      <div className="row score">
        {pass === true && <Check className="text-success" role="img" aria-label="passes" />}
        {pass === false && <X role="img" aria-label="fails" />}
        <span>{text}</span>
        {best && <span className="badge best">best</span>}
        {stale && !problem && <span className="badge">stale</span>}
        {differs && (
          <IconButton
            icon={CopyPlus}
            label={`Apply ${row.name} of ${variant.name} to others`}
            onClick={() => askToApply(variant, row.difference?.kind === 'wiring' ? row.tag : row.name)}
          />
        )}
      </div>
      {problem && (
        <small className="score-problem" title={problem}>
          {problem}
        </small>
      )}
      {warning && <small className="text-warning">{warning}</small>}
      {detail && <small className={better === undefined ? '' : better ? 'text-success' : 'text-error'}>{detail}</small>}
      {share !== undefined && (
        <div className="share" style={{ width: LONGEST_BAR * share, background: colourOf(variant.colour) }} />
      )}
    </td>
  );
}

function openVariant({ id }: VariantResult): void {
  switchVariant(id);
  showView('design');
}

export function ComparisonTable({ comparison }: { readonly comparison: Comparison }) {
  const { variants } = comparison;
  const sections = useMemo(() => comparisonTable(comparison), [comparison]);
  const span = variants.length + 1;
  return (
    <table className="comparison" aria-label="Comparison">
      <thead>
        <tr>
          <td />
          {variants.map((variant, column) => (
            <th key={variant.id} scope="col">
              <Hint text={variant.note || 'Open this variant'}>
                <button type="button" onClick={() => openVariant(variant)}>
                  <VariantName {...variant} />
                </button>
              </Hint>
              <small>{column === 0 ? 'baseline' : variant.note}</small>
            </th>
          ))}
        </tr>
      </thead>
      {sections.map(({ title, rows, empty }) => (
        <tbody key={title} aria-label={title}>
          <tr className="comparison-section">
            <th colSpan={span} scope="rowgroup">
              <span className="caption">{title}</span>
            </th>
          </tr>
          {rows.length === 0 && (
            <tr>
              <td colSpan={span} className="muted">
                {empty}
              </td>
            </tr>
          )}
          {rows.map((row) => (
            <tr key={`${row.name} ${row.tag}`}>
              <th scope="row">
                {row.name} {row.tag && <span className="badge">{row.tag}</span>}
                {row.detail && <small>{row.detail}</small>}
              </th>
              {variants.map((variant, column) => (
                <Cell key={variant.id} cell={row.cells[column]} row={row} variant={variant} />
              ))}
            </tr>
          ))}
        </tbody>
      ))}
    </table>
  );
}
