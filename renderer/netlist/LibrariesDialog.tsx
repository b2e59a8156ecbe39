import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import { subcircuitsIn } from '../../solver/netlist/subcircuits.ts';
import { pickLibrary, removeLibrary } from '../editor/deck-actions.ts';
import { useDesign } from '../session/hooks.ts';
import { Button, Dialog, IconButton, Select, toastFailure } from '../ui/index.ts';
import { NetlistText } from './NetlistText.tsx';

export function LibrariesDialog({ onClose }: { readonly onClose: () => void }) {
  const libraries = useDesign((design) => design.libraries);
  const parts = useDesign((design) => design.parts);
  const [chosen, choose] = useState<string>();
  const library = libraries.find(({ name }) => name === chosen) ?? libraries.at(0);
  const blocks = subcircuitsIn(libraries).flatMap(({ file, block }) =>
    file === library?.name ? [block.toLowerCase()] : [],
  );
  const placed = parts.filter(({ subcircuit }) => subcircuit && blocks.includes(subcircuit.toLowerCase())).length;

  return (
    <Dialog
      title="Libraries"
      description="These files are stored in the design, and their subcircuits are in the palette."
      width={820}
      onClose={onClose}
      action={{ label: 'Done', onClick: onClose }}
      footer={<Button onClick={() => pickLibrary().catch(toastFailure)}>Add library…</Button>}
    >
      {library ? (
        <div className="stack">
          <div className="row netlist-choices">
            <Select
              label="Library"
              options={libraries.map(({ name }) => name)}
              value={library.name}
              onChange={choose}
            />
            <span className="muted">
              {blocks.length} {blocks.length === 1 ? 'subcircuit' : 'subcircuits'}, {placed} placed
            </span>
            <span className="spacer" />
            <IconButton
              icon={Trash2}
              label={`Remove ${library.name}`}
              disabled={placed > 0}
              onClick={() => removeLibrary(library.name)}
            />
          </div>
          <div className="netlist-preview">
            <NetlistText label={`Text of ${library.name}`} text={library.text} hasTitle={false} />
          </div>
        </div>
      ) : (
        <p className="muted">This design has no library yet.</p>
      )}
    </Dialog>
  );
}
