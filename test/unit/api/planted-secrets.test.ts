import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { filesUnder, startApi } from '../../support/api';
import { lather } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { envelope, temporaryFolder } from '../../support/soap';
import { orderWsdl, serviceFiles, writeFiles } from '../../support/verdicts';

// Each has letters that no spelling but base64 and hexadecimal changes, so those are what is searched for.
const declared = { password: 'Zebra7 $.&<"é/+Quilt9', token: 'Walrus4-Mango2-Pixel8' };
const writtenOut = { query: 'Falcon3Query', header: 'Badger5Header', basic: 'Otter6Basic', security: 'Heron1Token' };
const ofOthers = { cookie: 'Lemur2Cookie', client: 'Gecko8Client', bearer: 'Tapir9Bearer', imported: 'Bison4Import' };

/** Written apart from the product's own list of forms, so that a form which that misses is not missed here too. */
function leaksIn(text: string, secrets: string[]) {
  return secrets.flatMap((secret) => {
    const base64 = [0, 1, 2].map((offset) =>
      Buffer.from('x'.repeat(offset) + secret)
        .toString('base64')
        .slice(4, 14),
    );
    const forms = [...secret.match(/[A-Za-z\d]{6,}/g), ...base64, Buffer.from(secret).toString('hex')];
    return forms
      .filter((form) => text.includes(form))
      .map((form) => text.substr(Math.max(0, text.indexOf(form) - 80), 160));
  });
}

const escaped = (text: string) => text.replace(/[&<"é]/g, (each) => `&#${each.charCodeAt(0)};`);
const security = (password: string) =>
  `<w:Security xmlns:w="urn:wsse"><w:UsernameToken><w:Username>u</w:Username><w:Password>${password}</w:Password></w:UsernameToken></w:Security>`;
const message = (header: string, body: string) =>
  `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Header>${header}</e:Header><e:Body><op xmlns="urn:test">${body}</op></e:Body></e:Envelope>`;

/** Faults with all that it was sent, and with the declared secrets in every spelling if it was sent those. */
const echo = () =>
  serve(({ url, headers, body }, response) => {
    const known = String(body).includes('Zebra7') ? Object.values(declared) : [];
    const spellings = known.flatMap((secret) => [
      secret,
      encodeURIComponent(secret),
      new URLSearchParams({ secret }).toString(),
      JSON.stringify(secret),
      ...['', 'a', 'ab'].map((start) => Buffer.from(`${start}${secret}!`).toString('base64')),
    ]);
    const text = escaped([url, JSON.stringify(headers), ...spellings].join(' '));
    const cookies = [`session=${ofOthers.cookie}`, ...(known.length > 0 ? [`copy=${declared.token}`] : [])];
    response.writeHead(500, { 'Content-Type': 'text/xml', 'Set-Cookie': cookies, 'X-Echo': known[1] ?? '' });
    response.end(envelope(`<e:Fault><faultcode>e:Client</faultcode><faultstring>${text}</faultstring></e:Fault>`));
  });

const id = 'collections/Suite/Call.yaml';

function plantedWorkspace(origin: string) {
  return writeFiles(temporaryFolder(), {
    'lather.yaml': { format: 1, name: 'Planted', secrets: ['password', 'token', 'renewed'] },
    ...serviceFiles('Orders', orderWsdl),
    'mocks/Orders.yaml': { name: 'Orders', service: 'Orders', port: 0 },
    'collections/Suite/folder.yaml': { name: 'Suite' },
    [id]: {
      name: 'Call',
      position: 1,
      endpoint: `${origin}/?api_key=${writtenOut.query}&p={{password}}`,
      httpHeaders: [
        { name: 'Ocp-Apim-Subscription-Key', value: writtenOut.header },
        { name: 'X-Plain', value: '{{token}}' },
      ],
      settings: { auth: { type: 'basic', user: 'u', password: writtenOut.basic } },
      envelope: message(security(writtenOut.security), '<id>{{password}}</id><total>{{token}}</total>'),
      captures: [{ variable: 'echoed', from: 'http', path: 'X-Echo' }],
      checks: [
        { type: 'xpath', expression: '//faultstring', is: 'matches', value: '^{{password}}$' },
        { type: 'contains', text: 'x{{password}}' },
        {
          type: 'script',
          script:
            'console.log(btoa("a" + variables.get("token"))); variables.set("renewed", variables.get("token")); assert(false, variables.get("password"))',
        },
      ],
    },
    'collections/Suite/Again.yaml': {
      name: 'Again',
      position: 2,
      endpoint: origin,
      envelope: message('', '{{echoed}} {{password}}'),
    },
  });
}

test('no planted secret reaches the window, a report, an export or the data folder, in any form', async () => {
  const server = await echo();
  const [home, out, root] = [temporaryFolder(), temporaryFolder(), plantedWorkspace(server.origin)];
  const { call, send, target, said } = startApi(home);
  await call('workspace.open', { root });
  for (const [name, value] of Object.entries(declared))
    await call('secrets.set', { owner: 'lather.yaml', name, value });

  const sent = await send(id);
  const again = await send('collections/Suite/Again.yaml');
  expect(String(server.received[1].body)).toContain(declared.token);
  expect(server.received[1].headers.cookie).toContain(`copy=${declared.token}`);
  await call('exchange.verdict', { id: sent.id, target: await target(id) });
  await call('inspector.rows', { id: sent.id, toggled: {}, search: '', offset: 0, count: 100 });
  for (const view of ['xml', 'sent', 'received']) await call('inspector.text', { id: sent.id, view, page: 0 });
  await call('inspector.sentEnvelope', { id: sent.id });
  await call('history.list');
  for (const part of ['request', 'response']) await call('history.compare', { left: sent.id, right: again.id, part });
  await call('doctor.report', { id: sent.id, file: join(out, 'doctor.md') });
  await call('request.preview', { target: await target(id) });
  await call('export.curl', { target: await target(id) });
  for (const format of ['postman', 'curl']) await call('export.write', { ids: [], format, file: join(out, format) });
  await call('variables.list');
  await call('problems.list');
  await call('run.start', { run: 'r', ids: [], unsaved: {} });
  for (const format of ['junit', 'html']) await call('run.report', { run: 'r', format, file: join(out, format) });

  // Another program calls a mock and the bridge, with credentials that Lather was never told of.
  const mock = await call('mocks.deploy', { id: 'mocks/Orders.yaml' });
  const bridge = await call('bridge.start', { target: server.origin, port: 0, repairs: [] });
  for (const { url } of [mock, bridge]) {
    const headers = {
      Authorization: `Bearer ${ofOthers.bearer}`,
      Cookie: `a=${ofOthers.cookie}`,
      'X-Api-Key': writtenOut.header,
    };
    const body = message(security(ofOthers.client), '');
    await (
      await fetch(`${url}?token=${writtenOut.query}`, {
        method: 'POST',
        headers: { ...headers, 'Content-Type': 'text/xml' },
        body,
      })
    ).text();
  }
  await call('mocks.call', { call: (await call('mocks.status')).calls[0].id });
  const { row } = await vi.waitUntil(() => said.find(({ type }) => type === 'bridge'), 10_000);
  for (const name of ['bridge.report', 'bridge.request', 'exchange.open', 'history.request'])
    await call(name, { id: row.exchange });

  const curl = `curl '${server.origin}/?apikey=${ofOthers.imported}' -u u:${ofOthers.imported} -H 'Ocp-Apim-Subscription-Key: ${ofOthers.imported}' -d '${message(security(ofOthers.imported), '')}'`;
  await call('import.run', { source: { text: curl }, job: 'i' });

  const env = { LATHER_HOME: home, LATHER_SECRET_PASSWORD: declared.password, LATHER_SECRET_TOKEN: declared.token };
  const commands = [
    ['run', root, 'Suite', '--junit', join(out, 'cli.xml'), '--html', join(out, 'cli.html')],
    ['run', root, 'Suite', '--json'],
    ['check', root],
    ['export', root, '--format', 'curl', '--out', join(out, 'cli.sh')],
    ['export', root, '--out', join(out, 'cli.json')],
  ];
  for (const [index, args] of commands.entries())
    writeFileSync(join(out, `printed-${index}`), JSON.stringify(await lather(args, { env })));
  expect(filesUnder(out)['cli.html']).toContain('faultstring');

  // The editor is given the request's own file, and the jar has to keep a server's cookie in order to send it.
  const shown = JSON.stringify(said.filter(({ value }) => !value?.revision));
  const all = Object.values({ ...declared, ...writtenOut, ...ofOthers });
  for (const [name, text] of Object.entries({ shown, ...filesUnder(out), ...filesUnder(home) }))
    expect
      .soft(leaksIn(text, name.endsWith('cookies.json') ? all.filter((each) => each !== ofOthers.cookie) : all), name)
      .toEqual([]);
  expect(leaksIn(Object.values(filesUnder(root)).join(), Object.values({ ...declared, ...ofOthers }))).toEqual([]);
});

test('a request from the history gets its credentials back from its file, and never sends the mask', async () => {
  const server = await echo();
  const root = plantedWorkspace(server.origin);
  const { call, send } = startApi(temporaryFolder());
  await call('workspace.open', { root });
  for (const [name, value] of Object.entries(declared))
    await call('secrets.set', { owner: 'lather.yaml', name, value });
  const sent = await send(id);
  expect((await call('history.request', { id: sent.id })).request).toEqual(
    (await call('workspace.read', { id })).content,
  );

  await call('workspace.remove', { id });
  const { request } = await call('history.request', { id: sent.id });
  await expect(call('exchange.send', { target: { request }, job: 'a' })).rejects.toThrow('credentialNotKept');
  expect(server.received).toHaveLength(1);
});

test('a whole address can be a secret', async () => {
  const server = await echo();
  const root = writeFiles(temporaryFolder(), {
    'lather.yaml': { format: 1, name: 'Planted', secrets: ['url'] },
    [id]: { name: 'Call', endpoint: '{{url}}', envelope: message('', '') },
  });
  const url = `${server.origin.replace('//', `//u:${writtenOut.basic}@`)}/?code=${writtenOut.query}`;
  const out = temporaryFolder();
  const { code, stdout } = await lather(['run', root, '--html', join(out, 'html')], {
    env: { LATHER_SECRET_URL: url },
  });
  expect(code).toBe(1);

  const { call, send, target, said } = startApi(temporaryFolder());
  await call('workspace.open', { root });
  await call('secrets.set', { owner: 'lather.yaml', name: 'url', value: url });
  const sent = await send(id);
  expect(sent.findings.map(({ rule }) => rule)).not.toContain('not-examined');
  await call('inspector.text', { id: sent.id, view: 'sent', page: 0 });
  await call('doctor.report', { id: sent.id });
  for (const name of ['request.preview', 'export.curl']) await call(name, { target: await target(id) });
  expect(leaksIn(JSON.stringify([stdout, said, filesUnder(out)]), Object.values(writtenOut))).toEqual([]);
});
