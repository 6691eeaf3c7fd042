import { once } from 'node:events';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { startWebHost } from '../../../electron/hosts/web/server';
import { root } from '../../support/paths';
import { temporaryFolder } from '../../support/soap';

async function start() {
  vi.stubEnv('LATHER_HOME', temporaryFolder());
  const host = await startWebHost({ dist: join(root, 'dist'), port: 0 });
  onTestFinished(() => host.close());
  return new URL(host.url);
}

/** The status of the page, and of the WebSocket. */
async function statuses({ port }: URL, path: string, headers = {}) {
  const status = (more = {}) =>
    new Promise((resolve) => {
      const request = get(
        { host: '127.0.0.1', port, path, headers: { ...headers, ...more }, agent: false },
        (response) => resolve(response.resume().statusCode),
      );
      request.on('upgrade', (_response, socket) => resolve(socket.destroy() && 101));
    });
  return [
    await status(),
    await status({
      Connection: 'Upgrade',
      Upgrade: 'websocket',
      'Sec-WebSocket-Version': '13',
      'Sec-WebSocket-Key': 'MDEyMzQ1Njc4OWFiY2RlZg==',
    }),
  ];
}

test('refuses a missing or wrong token, a foreign Origin and a foreign Host', async () => {
  const url = await start();
  const path = `/${url.search}`;
  expect(url.hostname).toBe('127.0.0.1');
  expect(await statuses(url, path, { Origin: url.origin })).toEqual([200, 101]);
  expect(await statuses(url, '/')).toEqual([401, 401]);
  expect(await statuses(url, `/?token=${'x'.repeat(32)}`)).toEqual([401, 401]);
  expect(await statuses(url, path, { Origin: 'http://example.test' })).toEqual([403, 403]);
  expect(await statuses(url, path, { Origin: 'http://127.0.0.1:1' })).toEqual([403, 403]);
  expect(await statuses(url, path, { Host: `example.test:${url.port}` })).toEqual([403, 403]);
});

test('serves nothing outside the page', async () => {
  const url = await start();
  for (const path of ['/assets/../../node/lather.js', '/assets/..%2f..%2fnode/lather.js'])
    expect((await statuses(url, path + url.search))[0]).toBe(404);
});

test('checks every argument, and errors cross as data', async () => {
  const socket = new WebSocket((await start()).href.replace('http', 'ws'));
  await once(socket, 'open');
  const call = async (name: string, input: unknown) => (
    socket.send(JSON.stringify({ id: 1, name, input })),
    JSON.parse((await once(socket, 'message'))[0]).result
  );
  expect((await call('workspace.read', { id: 5 })).error).toMatchObject({
    code: 'usage',
    message: expect.stringContaining('wrong id'),
  });
  expect((await call('constructor', {})).error.message).toContain('no method');
  expect((await call('app.info', {})).value.native).toBe(false);
});
