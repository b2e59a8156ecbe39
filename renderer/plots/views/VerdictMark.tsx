import { BadgeCheck, CircleHelp, Hourglass, TriangleAlert } from 'lucide-react';
import type { Check } from '../../../solver/analyses/result.ts';
import { verdictText } from '../../../solver/analyses/verdict.ts';
import { isWarning, VERDICT_TITLES } from '../../figures/verdict.ts';

const ICONS = { agrees: BadgeCheck, differs: TriangleAlert, unchecked: CircleHelp };

/** The averaging check's verdict in one line. Where it differs, a warning nearby gives the rest. */
export function VerdictMark({ check }: { readonly check: Check | 'pending' }) {
  if (check === 'pending') {
    return (
      <span className="row verdict">
        <Hourglass aria-hidden />
        Not checked yet
      </span>
    );
  }
  const Icon = ICONS[check.status];
  const sentence = verdictText(check);
  return (
    <span className={isWarning(check) ? 'row verdict text-warning' : 'row verdict'} title={sentence}>
      <Icon aria-hidden />
      <span className="truncate">{check.status === 'unchecked' ? sentence : VERDICT_TITLES[check.status]}</span>
    </span>
  );
}
