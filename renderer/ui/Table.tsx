import type { ReactNode } from 'react';

interface HeadProps {
  /** The heading of the column of names, and how many columns it spans. */
  readonly first: ReactNode;
  readonly span?: number;
  /** The headings of the columns of numbers. */
  readonly numeric: readonly ReactNode[];
}

export function TableHead({ first, span, numeric }: HeadProps) {
  return (
    <thead>
      <tr>
        <th scope="col" colSpan={span}>
          {first}
        </th>
        {[...numeric.entries()].map(([column, heading]) => (
          <th key={column} scope="col" className="numeric">
            {heading}
          </th>
        ))}
      </tr>
    </thead>
  );
}

type TableProps = HeadProps & { readonly label?: string; readonly className?: string; readonly children: ReactNode };

/** Its children are the rows. */
export function Table({ label, className = '', children, ...head }: TableProps) {
  return (
    <table className={`table ${className}`} aria-label={label}>
      <TableHead {...head} />
      <tbody>{children}</tbody>
    </table>
  );
}
