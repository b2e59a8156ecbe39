import {
  ChevronDown,
  CircleAlert,
  ClockAlert,
  Ellipsis,
  Flag,
  GitBranchPlus,
  LoaderCircle,
  type LucideIcon,
  RefreshCw,
} from 'lucide-react';
import { ContextMenu } from 'radix-ui';
import { memo, useEffect, useRef } from 'react';
import type { Variant } from '../../electron/service/api.ts';
import { askToRename } from '../forms/NameDialog.tsx';
import { currentProject } from '../session/drafts.ts';
import { switchVariant } from '../session/saving.ts';
import { runAllStale, statusOf, useVariants, type VariantStatus } from '../session/variant-status.ts';
import { activeVariant } from '../session/variants.ts';
import { Button, Hint, IconButton, Menu, toastFailure } from '../ui/index.ts';
import { MenuEntries } from '../ui/Menu.tsx';
import { branchFrom, menuOf } from './commands.ts';
import { VariantName } from './VariantName.tsx';
import './variants.css';

const STATUS_ICONS: Readonly<Partial<Record<VariantStatus, { icon: LucideIcon; look: string; words: string }>>> = {
  running: { icon: LoaderCircle, look: 'spinning', words: 'Running' },
  stale: { icon: ClockAlert, look: 'variant-stale', words: 'Its results are out of date' },
  failed: { icon: CircleAlert, look: 'text-error', words: 'It cannot be simulated as it is' },
};

/** More tabs than this may not fit, and are also listed in a menu. */
const MOST_IN_SIGHT = 5;

interface VariantTabProps {
  readonly variant: Variant;
  readonly status: VariantStatus;
  readonly active: boolean;
  readonly baseline: boolean;
  /** How many variants there are, which decides what its menu offers. */
  readonly count: number;
}

const VariantTab = memo(({ variant, status, active, baseline, count }: VariantTabProps) => {
  const flagged = baseline && count > 1;
  const mark = STATUS_ICONS[status];
  const remarks = [flagged && 'The baseline', mark?.words, variant.note].filter(Boolean).join('. ');
  const item = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (active) item.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [active]);
  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild>
        <li ref={item} className={active ? 'variant-tab active' : 'variant-tab'} data-status={status}>
          <Hint text={remarks || 'Double-click to rename'}>
            <button
              type="button"
              aria-current={active}
              aria-description={remarks || undefined}
              onClick={() => switchVariant(variant.id)}
              onDoubleClick={() => askToRename(variant)}
            >
              <VariantName {...variant} />
              {flagged && <Flag aria-hidden />}
              {mark && <mark.icon aria-hidden className={mark.look} />}
            </button>
          </Hint>
          <Menu
            trigger={<IconButton icon={ChevronDown} label={`Actions for ${variant.name}`} />}
            items={menuOf(variant)}
          />
        </li>
      </ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content className="menu">
          <MenuEntries items={menuOf(variant)} kind={ContextMenu} />
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
});

export function VariantBar() {
  const variants = useVariants();
  if (variants.length === 0) return null;
  const { activeVariantId, baselineVariantId } = currentProject();
  const listed = variants.map(({ id, name }) => ({
    label: name,
    checked: id === activeVariantId,
    onSelect: () => switchVariant(id),
  }));
  return (
    <nav className="bar variant-bar" aria-label="Variants">
      <ul onWheel={({ currentTarget, deltaY }) => currentTarget.scrollBy({ left: deltaY })}>
        {variants.map((variant) => (
          <VariantTab
            key={variant.id}
            variant={variant}
            status={statusOf(variant.id)}
            active={variant.id === activeVariantId}
            baseline={variant.id === baselineVariantId}
            count={variants.length}
          />
        ))}
      </ul>
      {variants.length > MOST_IN_SIGHT && (
        <Menu align="end" trigger={<IconButton icon={Ellipsis} label="All variants" />} items={listed} />
      )}
      <Hint text="Copy this design under a new name, to try a change" shortcut="Mod+Shift+B">
        <Button variant="quiet" icon={GitBranchPlus} onClick={() => branchFrom(activeVariant())}>
          Branch
        </Button>
      </Hint>
      {variants.length > 1 && (
        <Hint text="Bring every variant’s results up to date">
          <Button variant="quiet" icon={RefreshCw} onClick={() => runAllStale().catch(toastFailure)}>
            Run all
          </Button>
        </Hint>
      )}
    </nav>
  );
}
