import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, STATUS_CODES } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { readAppFile } from '../service/app-files.ts';
import { sendInChunks } from '../service/chunked-messages.ts';
import type { Reply } from '../service/protocol.ts';
import type { Service } from '../service/service.ts';
import { decode, encode } from '../service/wire.ts';
import { LIMITS } from '../storage/limits.ts';

const LOOPBACK = '127.0.0.1';
/** WebSocket's close code for a message that makes no sense. */
const INVALID_DATA = 1007;

export interface WebServer {
  /** With the token, without which nothing is served. */
  readonly url: string;
  close(): void;
}

/** The path after the token, unless the request is refused. */
function authorizedPath(
  { headers: { host, origin }, url = '', socket }: IncomingMessage,
  token: string,
): string | undefined {
  // A foreign Host is another site's name pointed at this machine; a foreign Origin is another site's page.
  const hosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!host || !hosts.includes(host)) return undefined;
  if (origin !== undefined && origin !== `http://${host}`) return undefined;

  const prefix = Buffer.from(`/${token}/`);
  const given = Buffer.from(url).subarray(0, prefix.length);
  if (given.length !== prefix.length || !timingSafeEqual(given, prefix)) return undefined;
  return url.slice(prefix.length).split('?')[0];
}

function handleConnection(socket: WebSocket, service: Service): void {
  const send = (reply: Reply): Promise<void> => sendInChunks(reply, (packet) => socket.send(encode(packet)));
  const session = service.connect({ emit: (event) => send({ event }) });
  socket.on('message', async (data: Buffer) => {
    try {
      await send(await session.answer(decode(data)));
    } catch {
      socket.close(INVALID_DATA);
    }
  });
  socket.on('error', () => socket.terminate());
  socket.on('close', () => service.disconnect(session));
}

/** Serves the app on loopback. Port 0 is any free one. */
export async function serve(service: Service, port: number): Promise<WebServer> {
  const token = randomBytes(24).toString('hex');
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LIMITS.messageBytes });

  const server = createServer(async (request, response) => {
    const path = authorizedPath(request, token);
    const file = path !== undefined && request.method === 'GET' ? await readAppFile(path) : undefined;
    if (file) response.writeHead(200, file.headers).end(file.body);
    else if (path !== undefined) response.writeHead(404).end('Not found.\n');
    else response.writeHead(403).end('Refused. Open the full address that Voltsec printed when it started.\n');
  });

  server.on('upgrade', (request, stream, head) => {
    const path = authorizedPath(request, token);
    if (path === 'service')
      return sockets.handleUpgrade(request, stream, head, (socket) => handleConnection(socket, service));
    const status = path === undefined ? 403 : 404;
    stream.on('error', () => stream.destroy());
    stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`);
  });

  await once(server.listen(port, LOOPBACK), 'listening');
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${token}/`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
