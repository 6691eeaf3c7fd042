import { expect, test } from 'vitest';
import { filesUnder, releasedShop, startApi } from '../../support/api';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { envelope } from '../../support/soap';

test('a workspace and a data folder of the first release open whole', async () => {
  const { home, root } = releasedShop();
  const before = filesUnder(root);
  const { call } = startApi(home);
  expect((await call('app.info')).preferences).toMatchObject({ secretsFile: true });
  const { session, entries } = await call('workspace.open', { root });
  expect(entries.filter(({ error }) => error)).toEqual([]);
  expect(session.tabs.map(({ id }) => id)).toEqual(['collections/Orders/Create.yaml', 'draft:1']);
  expect(session.unsaved).toMatchObject([{ content: { action: 'urn:edited' } }, { content: { envelope: '<half' } }]);
  await call('variables.choose', { environment: session.environment });

  const [past] = await call('history.list');
  expect(past.id).toBe(session.tabs[0].exchange);
  expect(await call('exchange.open', { id: past.id })).toMatchObject({ status: 200, hasMessage: true });
  expect((await call('history.request', { id: past.id })).request.checks[0].value).toBe('00501');
  expect(await call('cookies.list')).toMatchObject([{ name: 'visit', value: 'first' }]);

  const server = await serve((_request, response) => xmlReply(response, envelope('<t:ok/>')));
  const request = {
    name: 'All',
    endpoint: server.origin,
    envelope: envelope('<t:a>{{password}} {{key}} {{id}}</t:a>'),
  };
  await call('exchange.send', { target: { request }, job: 'a' });
  expect(String(server.received[0].body)).toContain('made-up password made-up key A-1');

  const [{ id, revision, content }] = session.unsaved;
  await call('workspace.write', { id, file: { kind: 'request', content }, expected: revision });
  const after = filesUnder(root);
  expect({ ...after, [id]: after[id].replace('action: urn:edited\n', '') }).toEqual(before);
});
