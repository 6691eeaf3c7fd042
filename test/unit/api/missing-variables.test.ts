import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exchangeHandlers } from '../../../electron/api/exchanges';
import { WorkerContext } from '../../../electron/api/worker/context';
import { toErrorData } from '../../../shared/errors';
import { serve } from '../../support/fixtures';
import { root } from '../../support/paths';
import { xmlReply } from '../../support/servers';
import { envelope, temporaryFolder } from '../../support/soap';
import { serviceFiles, writeFiles } from '../../support/verdicts';

const declaring = readFileSync(`${root}/electron/samples/ultramax.wsdl`, 'utf8');
const notDeclaring = declaring.replaceAll(/<soap:header [^>]*\/>/g, '');
const session = {
  soapHeaders: [{ except: ['LogOn'], xml: '<u:m_Header xmlns:u="urn:UltraMaxService">\n{{id}}</u:m_Header>' }],
  captures: [{ variable: 'id', from: 'headers', path: 'm_Header.m_SessionID' }],
};

async function setUp(wsdl: string, scope: object = session) {
  const server = await serve((_request, response) => xmlReply(response, envelope('<t:ok/>')));
  const request = (name: string, operation: string, more = {}): any => ({
    name,
    operation,
    service: 'u',
    endpoint: server.origin,
    envelope: envelope('<t:ask/>'),
    ...more,
  });
  const folder = writeFiles(temporaryFolder(), {
    'lather.yaml': { format: 1, name: 'Team' },
    ...serviceFiles('u', wsdl, scope),
    'collections/a/bad.yaml': request('Wrong password', 'LogOn', { checks: [{ type: 'fault' }] }),
    'collections/a/broken.yaml': 'name: [',
    'collections/a/log-on.yaml': request('Log on', 'LogOn'),
    'collections/b/order.yaml': request('Order', 'GetUsers', {
      captures: [{ variable: 'order', from: 'values', path: 'id' }],
    }),
  });
  const state: any = { root: folder, dataFolder: temporaryFolder(), secrets: [] };
  const context = new WorkerContext(state, new AbortController().signal, () => undefined, undefined);
  const target = { id: 'collections/a/user.yaml', request: request('User', 'GetUser') };
  return {
    server,
    send: async () => exchangeHandlers['exchange.send']({ target }, context),
    sourceOf: async (variable: string) =>
      (await exchangeHandlers['exchange.variableSource']({ target, variable }, context))?.name,
  };
}

test('a refusal names the inherited header, and no line of the envelope', async () => {
  const { send, server } = await setUp(declaring);
  const error = await send().catch(toErrorData);
  expect(error).toMatchObject({ variable: 'id', header: 'm_Header', file: 'services/u/service.yaml' });
  expect(error).not.toHaveProperty('line');
  expect(server.received).toHaveLength(0);
});

test('the request that gives a variable is found', async () => {
  const { sourceOf } = await setUp(declaring);
  expect(await sourceOf('id')).toBe('Log on');
  expect(await sourceOf('order')).toBe('Order');
  expect(await sourceOf('other')).toBeUndefined();
});

test('an operation that does not declare a session header goes without it, and says so', async () => {
  const { send, server } = await setUp(notDeclaring);
  const { findings } = await send();
  expect(String(server.received[0].body)).not.toContain('m_Header');
  expect(findings.map(({ rule }) => rule)).toContain('header-left-out');
});

test('any other header with an unknown variable still stops the send', async () => {
  const { send } = await setUp(notDeclaring, { soapHeaders: session.soapHeaders });
  await expect(send()).rejects.toThrow('{{id}} is not defined');
});
