import { description, version } from '../../package.json';
import { PARTS } from '../../solver/parts/catalog.ts';
import { Dialog } from '../ui/index.ts';

export function AboutDialog({ onClose }: { onClose: () => void }) {
  return (
    <Dialog title={`Voltsec ${version}`} description={`${description}.`} width={540} onClose={onClose}>
      <h3 className="caption">Where the models come from</h3>
      {PARTS.filter(({ reference }) => reference).map(({ title, reference }) => (
        <p key={title}>
          <strong>{title}.</strong> <span className="muted">{reference}</span>
        </p>
      ))}
      <p className="muted">Free software under the MIT licence.</p>
    </Dialog>
  );
}
