import type { Command } from '../commands/command.ts';
import { designOf, readingOf } from '../session/actions.ts';
import { currentProject } from '../session/drafts.ts';
import { showDialog } from '../ui/index.ts';
import { DesignDialog } from './DesignDialog.tsx';

export function designCompensator(): void {
  const variantId = currentProject().activeVariantId;
  const [design, { circuit }] = [designOf(variantId), readingOf(variantId)];
  showDialog((close) => <DesignDialog design={design} circuit={circuit} onClose={close} />);
}

export const controlCommands: readonly Command[] = [
  { id: 'control.design', label: 'Design compensator…', menu: 'Simulate', group: 'control', run: designCompensator },
];
