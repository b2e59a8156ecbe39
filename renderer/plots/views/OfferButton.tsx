import type { Diagnostic } from '../../../solver/circuit/diagnostic.ts';
import { useDesign } from '../../session/hooks.ts';
import { setSwitched } from '../../session/runs.ts';
import { Button } from '../../ui/index.ts';

export const OFFER_LABEL = 'Use the switched model';

/** Changes to the model that a message offers, if it offers one that is not chosen yet. */
export function OfferButton({ offer }: Pick<Diagnostic, 'offer'>) {
  const isSwitched = useDesign((design) => design.switched);
  if (offer !== 'switched' || isSwitched) return null;
  return <Button onClick={() => setSwitched(true)}>{OFFER_LABEL}</Button>;
}
