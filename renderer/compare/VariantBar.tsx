import {
  ChevronDown,
  CircleAlert,
  ClockAlert,
  Flag,
  GitBranchPlus,
  LoaderCircle,
  type LucideIcon,
  RefreshCw,
} from 'lucide-react';
import { ContextMenu } from 'radix-ui';
import { useEffect, useRef } from 'react';
import type { Variant } from '../../electron/service/api.ts';
import { switchVariant } from '../session/actions.ts';
import { currentProject } from '../session/drafts.ts';
import { Button, Hint, IconButton, Menu, toastFailure } from '../ui/index.ts';
import { MenuEntries } from '../ui/Menu.tsx';
import { activeVariant, branchFrom, menuOf } from './commands.tsx';
import { askToRename } from './NameDialog.tsx';
import { runAllStale, type Standing, standingOf, useVariants } from './standings.ts';
import { VariantName } from './VariantName.tsx';
import './variants.css';

const STANDINGS: Readonly<Partial<Record<Standing, { icon: LucideIcon; words: string }>>> = {
  running: { icon: LoaderCircle, words: 'Running' },
  stale: { icon: ClockAlert, words: 'Its results are out of date' },
  failed: { icon: CircleAlert, words: 'It cannot be simulated as it is' },
};

function VariantTab({ variant, standing }: { readonly variant: Variant; readonly standing: Standing }) {
  const { activeVariantId, baselineVariantId, variants } = currentProject();
  const active = variant.id === activeVariantId;
  const baseline = variant.id === baselineVariantId && variants.length > 1;
  const mark = STANDINGS[standing];
  const remarks = [baseline && 'The baseline', mark?.words, variant.note].filter(Boolean).join('. ');
  const item = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (active) item.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [active]);
  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild>
        <li ref={item} className={active ? 'variant-tab active' : 'variant-tab'} data-standing={standing}>
          <Hint text={remarks || 'Double-click to rename'}>
            <button
              type="button"
              aria-current={active}
              aria-description={remarks || undefined}
              onClick={() => switchVariant(variant.id)}
              onDoubleClick={() => askToRename(variant)}
            >
              <VariantName {...variant} />
              {baseline && <Flag aria-hidden />}
              {mark && <mark.icon aria-hidden className="variant-standing" />}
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
}

export function VariantBar() {
  const variants = useVariants();
  const standings = variants.map(({ id }) => standingOf(id));
  if (variants.length === 0) return null;
  return (
    <nav className="bar variant-bar" aria-label="Variants">
      <ul onWheel={({ currentTarget, deltaY }) => currentTarget.scrollBy({ left: deltaY })}>
        {variants.map((variant, k) => (
          <VariantTab key={variant.id} variant={variant} standing={standings[k]} />
        ))}
      </ul>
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
