import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';

interface SectionProps {
  readonly title: string;
  readonly count?: number;
  readonly startsOpen?: boolean;
  readonly className?: string;
  readonly children: ReactNode;
}

/** A heading that folds away what is under it. */
export function Section({ title, count, startsOpen = true, className = '', children }: SectionProps) {
  const [open, setOpen] = useState(startsOpen);
  return (
    <section className={`section ${className}`} aria-label={title}>
      <h3>
        <button type="button" className="row section-title caption" aria-expanded={open} onClick={() => setOpen(!open)}>
          <ChevronRight aria-hidden />
          {title}
          {count !== undefined && <span className="badge">{count}</span>}
        </button>
      </h3>
      {open && <div className="stack section-body">{children}</div>}
    </section>
  );
}
