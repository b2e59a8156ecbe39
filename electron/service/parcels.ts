import { Assembly, PIECE_SAMPLES, sampleCount, separate } from './samples.ts';

/** What crosses to another process: a message whole, or a part of one that has many samples. */
export type Parcel<Message> =
  | Message
  | { readonly shipment: number; readonly skeleton: unknown; readonly count: number }
  | { readonly shipment: number; readonly piece: Float64Array };

let lastShipment = 0;

/** Small messages go at once, and may overtake a large one. */
export async function ship<Message>(message: Message, post: (parcel: Parcel<Message>) => void): Promise<void> {
  if (sampleCount(message) <= PIECE_SAMPLES) return post(message);
  const shipment = ++lastShipment;
  const { skeleton, count, pieces } = separate(message);
  post({ shipment, skeleton, count });
  for (const { piece } of pieces()) {
    await new Promise((resolve) => setTimeout(resolve));
    post({ shipment, piece });
  }
}

/** The other end of `ship`: takes parcels, and delivers whole messages. */
export function unpacking<Message extends object>(
  deliver: (message: Message) => void,
): (parcel: Parcel<Message>) => void {
  const underWay = new Map<number, Assembly>();
  return (parcel) => {
    if (!('shipment' in parcel)) return deliver(parcel);
    if ('skeleton' in parcel) return void underWay.set(parcel.shipment, new Assembly(parcel.skeleton, parcel.count));
    const assembly = underWay.get(parcel.shipment);
    assembly?.add(parcel.piece);
    if (!assembly?.isComplete) return;
    underWay.delete(parcel.shipment);
    deliver(assembly.value as Message);
  };
}
