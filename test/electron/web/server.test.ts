import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { build } from '../../../electron/launch/build.ts';
import { Service } from '../../../electron/service/service.ts';
import { decode, encode } from '../../../electron/service/wire.ts';
import { serve } from '../../../electron/web/server.ts';

// Every request goes to the server that is started here; only its headers claim otherwise.

const service = new Service();
const server = await serve(service, 0);
const { hostname, port, pathname: prefix, origin } = new URL(server.url);
beforeAll(() => build('renderer'), 120_000);
afterAll(() => {
  server.close();
  service.close();
});

const UPGRADE = {
  Connection: 'Upgrade',
  Upgrade: 'websocket',
  'Sec-WebSocket-Version': '13',
  'Sec-WebSocket-Key': `${'A'.repeat(22)}==`,
};

const answerTo = (path: string, headers = {}, method = 'GET') =>
  new Promise((resolve, reject) => {
    const done = (response) => {
      response.socket.destroy();
      resolve(response);
    };
    request({ hostname, port, path, headers, method, agent: false }, done)
      .on('upgrade', done)
      .on('error', reject)
      .end();
  });

const statusOf = async (...words: Parameters<typeof answerTo>) => (await answerTo(...words)).statusCode;

async function connect() {
  const socket = new WebSocket(`${server.url}service`, { origin });
  await once(socket, 'open');
  return socket;
}

it('listens on loopback, with a new token at each launch', async () => {
  const other = await serve(service, 0);
  other.close();
  expect(hostname).toBe('127.0.0.1');
  expect(prefix).toMatch(/^\/[0-9a-f]{48}\/$/);
  expect(new URL(other.url).pathname).not.toBe(prefix);
});

describe.each([
  ['the page', '', {}, 200],
  ['the service', 'service', UPGRADE, 101],
])('%s', (_, name, headers, success) => {
  it('is given to its own origin', async () => {
    expect(await statusOf(prefix + name, { ...headers, Origin: origin })).toBe(success);
    expect(await statusOf(prefix + name, { ...headers, Host: `localhost:${port}` })).toBe(success);
  });

  it('is refused without the token', async () => {
    for (const start of ['/', `/${'0'.repeat(48)}/`, `${prefix.slice(0, -2)}/`, `/x${prefix}`]) {
      expect(await statusOf(start + name, headers)).toBe(403);
    }
  });

  it('is refused to a foreign Origin or Host', async () => {
    for (const foreign of [
      { Origin: 'http://other.invalid' },
      { Origin: 'null' },
      { Origin: `http://127.0.0.1:${Number(port) + 1}` },
      { Host: `other.invalid:${port}` },
      { Host: `other.invalid:${port}`, Origin: `http://other.invalid:${port}` },
    ]) {
      expect(await statusOf(prefix + name, { ...headers, ...foreign })).toBe(403);
    }
  });
});

it('serves no file but those of the page', async () => {
  const outside = [
    '../../package.json',
    '../node/main.cjs',
    '../library/index.js',
    '..%2flibrary%2findex.js',
    'assets/../../library/index.js',
    '..\\library\\index.js',
    '/index.html',
    '%00.html',
  ];
  for (const path of outside) expect(await statusOf(prefix + path), path).toBe(404);
  expect(await statusOf(prefix, {}, 'POST')).toBe(404);
});

it('keeps the page out of frames, and its token out of referrers', async () => {
  expect((await answerTo(prefix)).headers).toMatchObject({
    'content-security-policy': "frame-ancestors 'none'",
    'referrer-policy': 'no-referrer',
  });
});

it('drops a connection that sends rubbish, and opens no path that was not opened by the user', async () => {
  const rude = await connect();
  rude.send('rubbish');
  expect((await once(rude, 'close'))[0]).toBe(1007);

  const socket = await connect();
  socket.send(encode({ id: 7, method: 'openProject', request: { path: import.meta.filename } }));
  expect(decode((await once(socket, 'message'))[0])).toMatchObject({ id: 7, failure: { code: 'invalid' } });
});
