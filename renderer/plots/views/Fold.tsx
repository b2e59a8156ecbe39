import { ChevronDown, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';

interface FoldProps {
  readonly open: boolean;
  readonly onChange: (open: boolean) => void;
  readonly className?: string;
  readonly children: ReactNode;
}

/** The button that shows or hides a group of results. */
export function Fold({ open, onChange, className = '', children }: FoldProps) {
  return (
    <button type="button" className={`fold ${className}`} aria-expanded={open} onClick={() => onChange(!open)}>
      {open ? <ChevronDown aria-hidden /> : <ChevronRight aria-hidden />}
      {children}
    </button>
  );
}
