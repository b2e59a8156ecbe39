import type { Packet } from '../../../electron/service/chunked-messages.ts';
import type { Call, Reply } from '../../../electron/service/protocol.ts';
import { decode, encode } from '../../../electron/service/wire.ts';

/** Connects to the server that served this page, and returns the function that sends to it. */
export function openSocket(onReply: (packet: Packet<Reply>) => void, onLost: () => void): (call: Call) => void {
  const address = new URL('service', location.href);
  address.protocol = 'ws:';
  const socket = new WebSocket(address);
  socket.binaryType = 'arraybuffer';

  const waiting: Uint8Array<ArrayBuffer>[] = [];
  socket.addEventListener('open', () => {
    for (const message of waiting.splice(0)) socket.send(message);
  });
  socket.addEventListener('message', ({ data }) => onReply(decode(new Uint8Array(data)) as Packet<Reply>));
  socket.addEventListener('close', onLost);

  return (call) => {
    if (socket.readyState === WebSocket.CONNECTING) waiting.push(encode(call));
    else if (socket.readyState === WebSocket.OPEN) socket.send(encode(call));
    else onLost();
  };
}
