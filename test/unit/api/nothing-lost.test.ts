import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { dataFolderOf } from '../../../electron/workspace/data-folder';
import { serveWorkbench, startApi } from '../../support/api';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { envelope, temporaryFolder } from '../../support/soap';
import { ask, writeFiles } from '../../support/verdicts';

const answer = envelope('<t:out><id>A-1</id></t:out>');
const captures = [{ variable: 'id', from: 'values', path: 'id' }];

/** The server answers /held only when it is told to, and gives /latin a page that is not in the charset it names. */
async function open(files: Record<string, object>) {
  const held: (() => void)[] = [];
  const server = await serve(({ url }, response) => {
    if (url === '/held') held.push(() => xmlReply(response, answer));
    else
      xmlReply(
        response,
        url === '/latin' ? Buffer.from('<html>Zugriff für pässword verweigert</html>', 'latin1') : answer,
      );
  });
  const top = { format: 1, name: 'Test', variables: { host: server.origin }, secrets: ['password'] };
  const [home, root] = [temporaryFolder(), writeFiles(temporaryFolder(), { 'lather.yaml': top, ...files })];
  const api = startApi(home);
  await api.call('workspace.open', { root });
  return { ...api, server, held, home, root, data: dataFolderOf(home, root) };
}

test('an answer is shown and its value captured although the history cannot be written', async () => {
  const { call, send, data } = await open({ 'collections/a.yaml': ask('good', { captures }) });
  writeFiles(data, { history: 'A file, where the folder should be.' });
  const { status, findings } = await send('collections/a.yaml');
  expect([status, findings[0].rule]).toEqual([200, 'not-kept']);
  expect(await call('variables.list')).toContainEqual(expect.objectContaining({ name: 'id', value: 'A-1' }));
});

test('an answer reaches the history, and a run its totals, although captured values cannot be written', async () => {
  const { call, send, data, held } = await open({ 'collections/a.yaml': ask('held', { captures }) });
  const [sending, running] = [send('collections/a.yaml'), call('run.start', { run: 'r', ids: [], unsaved: {} })];
  await vi.waitUntil(() => held.length === 2, 10_000);
  mkdirSync(join(data, 'captured.json'), { recursive: true });
  for (const release of held) release();
  expect((await sending).findings[0].message).toContain('The captured values could not be kept.');
  expect(await call('history.list')).toHaveLength(1);
  expect(await running).toMatchObject({ passed: 1, warnings: [{ rule: 'not-kept' }] });
});

test('a page in another charset than it says is kept, with its secret masked', async () => {
  const { call, send } = await open({ 'collections/a.yaml': ask('latin') });
  await call('secrets.set', { owner: 'lather.yaml', name: 'password', value: 'pässword' });
  const { id } = await send('collections/a.yaml');
  expect(JSON.stringify(await call('inspector.text', { id, view: 'xml', page: 0 }))).toContain('für ****** verweigert');
});

test('cancelling a busy send leaves the others alone, and both reach the history', async () => {
  const checks = [{ type: 'script', script: 'for (;;);' }];
  const { call, send, held, server } = await open({
    'collections/busy.yaml': ask('good', { checks }),
    'collections/a.yaml': ask('held'),
  });
  const other = send('collections/a.yaml');
  await vi.waitUntil(() => held.length === 1, 10_000);
  const busy = send('collections/busy.yaml', 'busy').catch((error) => error);
  await vi.waitUntil(() => server.received.length === 2, 10_000);
  await call('app.cancel', { job: 'busy' });
  await busy;
  held[0]();
  expect((await other).status).toBe(200);
  await vi.waitFor(async () => expect(await call('history.list')).toHaveLength(2), 20_000);
});

test('a send that is cancelled at once is not sent', async () => {
  const { call, server, target } = await open({ 'collections/a.yaml': ask('good') });
  const sending = call('exchange.send', { target: await target('collections/a.yaml'), job: 'early' }).catch(
    ({ code }) => code,
  );
  await call('app.cancel', { job: 'early' });
  expect([await sending, server.received]).toEqual(['cancelled', []]);
});

test('closing during a run lets its tear-down finish', async () => {
  const { call, close, held, server } = await open({
    'collections/Suite/folder.yaml': { name: 'Suite' },
    'collections/Suite/a.yaml': ask('held', { position: 1 }),
    'collections/Suite/b.yaml': ask('never', { position: 2 }),
    'collections/Suite/c.yaml': ask('clean', { position: 3, step: { phase: 'teardown' } }),
  });
  const running = call('run.start', { run: 'r', ids: [], unsaved: {} });
  await vi.waitUntil(() => held.length === 1, 10_000);
  await close();
  expect(server.received.map(({ url }) => url)).toEqual(['/held', '/clean']);
  expect(await running).toMatchObject({ cancelled: true });
});

test('the bridge goes on when the same workspace is opened again', async () => {
  const { call, root, server } = await open({});
  const bridge = await call('bridge.start', { target: server.origin, port: 0, repairs: [] });
  await call('workspace.open', { root });
  expect(await call('bridge.status')).toEqual(bridge);
  expect((await fetch(bridge.url, { method: 'POST', body: answer })).status).toBe(200);
});

test('a captured secret lasts until Lather closes, and then stops the send', async () => {
  const files = {
    'collections/a.yaml': ask('good', { captures: [{ ...captures[0], variable: 'password' }] }),
    'collections/b.yaml': ask('good', { envelope: envelope('<t:a>{{password}}</t:a>') }),
  };
  const { send, server, home, root } = await open(files);
  await send('collections/a.yaml');
  await send('collections/b.yaml');
  expect(String(server.received[1].body)).toContain('A-1');
  const later = startApi(home);
  await later.call('workspace.open', { root });
  await expect(later.send('collections/b.yaml')).rejects.toThrow('{{password}} has no value');
});

test('of two processes that save one file, only one wins', async () => {
  const id = 'collections/a.yaml';
  const { root } = await open({ [id]: ask('good') });
  const hosts = await Promise.all([serveWorkbench(root), serveWorkbench(root)]);
  for (let round = 0; round < 40; round++) {
    const { content, revision } = (await hosts[0]('workspace.read', { id })).value;
    const save = (call, index) =>
      call('workspace.write', {
        id,
        file: { kind: 'request', content: { ...content, action: `${round} ${index}` } },
        expected: revision,
      });
    const results = await Promise.all(hosts.map(save));
    expect(results.map(({ error }) => error?.code ?? 'saved').sort()).toEqual(['conflict', 'saved']);
    const winner = results.findIndex(({ error }) => !error);
    expect((await hosts[0]('workspace.read', { id })).value.content.action).toBe(`${round} ${winner}`);
  }
});
