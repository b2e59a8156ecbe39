import { Assembly, CHUNK_SAMPLES, sampleCount, separate } from './samples.ts';

/** What crosses to another process: a message whole, or a part of one that has many samples. */
export type Packet<Message> =
  | Message
  | { readonly transferId: number; readonly skeleton: unknown; readonly count: number }
  | { readonly transferId: number; readonly chunk: Float64Array };

let lastTransferId = 0;

/** Small messages go at once, and may overtake a large one. */
export async function sendInChunks<Message>(message: Message, post: (packet: Packet<Message>) => void): Promise<void> {
  if (sampleCount(message) <= CHUNK_SAMPLES) return post(message);
  const transferId = ++lastTransferId;
  const { skeleton, count, chunks } = separate(message);
  post({ transferId, skeleton, count });
  for (const { chunk } of chunks()) {
    await new Promise((resolve) => setTimeout(resolve));
    post({ transferId, chunk });
  }
}

/** The other end of `sendInChunks`: takes packets, and delivers whole messages. */
export function reassembler<Message extends object>(
  deliver: (message: Message) => void,
): (packet: Packet<Message>) => void {
  const inFlight = new Map<number, Assembly>();
  return (packet) => {
    if (!('transferId' in packet)) return deliver(packet);
    if ('skeleton' in packet) return void inFlight.set(packet.transferId, new Assembly(packet.skeleton, packet.count));
    const assembly = inFlight.get(packet.transferId);
    assembly?.add(packet.chunk);
    if (!assembly?.isComplete) return;
    inFlight.delete(packet.transferId);
    deliver(assembly.value as Message);
  };
}
