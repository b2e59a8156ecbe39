import type { ComponentProps } from 'react';
import type { StudyColumn, StudyResult } from '../../solver/studies/study.ts';

/** What each chart of one measurement is given. */
export interface ChartProps {
  readonly result: StudyResult;
  readonly column: StudyColumn;
  /** The variant's. */
  readonly colour: number;
  /** The chosen point, which can become a variant. */
  readonly point: number | undefined;
  readonly onPick: (point: number) => void;
}

/** A number or a phrase that chooses the point which it speaks of. */
export const PointLink = (props: ComponentProps<'button'>) => (
  <button type="button" className="study-link" {...props} />
);
