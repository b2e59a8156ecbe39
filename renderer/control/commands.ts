import type { Command } from '../commands/command.ts';
import { currentProject, designOf } from '../session/drafts.ts';
import { readingOf } from '../session/requests.ts';
import { showDialog } from '../ui/index.ts';
import { DesignDialog } from './DesignDialog.tsx';

function designCompensator(): void {
  const variantId = currentProject().activeVariantId;
  const [design, { circuit }] = [designOf(variantId), readingOf(variantId)];
  showDialog(DesignDialog, { design, circuit });
}

export const controlCommands: readonly Command[] = [
  { id: 'control.design', label: 'Design compensator…', menu: 'Simulate', group: 'control', run: designCompensator },
];
