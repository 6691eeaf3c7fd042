import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import type { Imported } from '../../../electron/importers/imported';
import { readImport } from '../../../electron/importers/read-import';
import { splitCommands } from '../../../electron/importers/shell-words';
import { curlCommand } from '../../../electron/transport/curl';
import { buildRequest } from '../../../electron/transport/request';
import { Workspace } from '../../../electron/workspace/workspace';
import { lather, latherJson, run } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { documentWsdl, envelope, field, temporaryFolder } from '../../support/soap';
import { writeItems } from '../../support/suites';
import { hasShell } from '../../support/system';

const op = (content = '<t:a>1</t:a>', header = '') => envelope(`<t:op>${content}</t:op>`, header);
const read = async (text: string | object) =>
  (await readImport(
    { bytes: Buffer.from(typeof text === 'string' ? text : JSON.stringify(text)), pasted: true },
    defaultLimits,
  )) as Imported;
const first = async (text: string): Promise<any> => (await read(text)).collections[0].file;
const echo = () => serve((_request, response) => xmlReply(response, envelope('<t:opResponse/>')));
const everything = (folder: string): string =>
  readdirSync(folder)
    .map((name) => join(folder, name))
    .map((path) => (statSync(path).isDirectory() ? everything(path) : readFileSync(path, 'utf8')))
    .join('');
const importInto = (folder: string, input: string | Buffer) =>
  latherJson(['import', '-', '--into', folder], { input, env: { LATHER_HOME: temporaryFolder() } });

describe('a curl command', () => {
  const body = op("<t:a>it's $5 é</t:a>");
  const wanted = { name: 'op', endpoint: 'http://h/s?a=1&b=2', action: 'urn:op', envelope: body };

  test.each([
    [
      'sh',
      `$ curl -sSX POST 'http://h/s?a=1&b=2' \\\r\n  -H 'SOAPAction: "urn:op"' -H'Content-Type: text/xml' \\ \n -d '${body.replace("'", "'\\''")}' > out.xml`,
    ],
    [
      'a browser for bash',
      `curl 'http://h/s?a=1&b=2' -H 'SOAPAction: "urn:op"' --data-raw $'${body.replace("'", "\\'").replace('é', '\\u00e9')}' --compressed`,
    ],
    [
      'a browser for cmd',
      `curl ^"http://h/s?a=1^&b=2^" ^\n  -H ^"SOAPAction: ^\\^"urn:op^\\^"^" ^\n  --data-raw ^"${body.replaceAll('"', '^\\^"').replace(/[<>$]/g, '^$&')}^"`,
    ],
    [
      'a here-document',
      `# a comment\ncurl --url "http://h/s?a=1&b=2" -H "SOAPAction: \\"urn:op\\"" --data-binary @- <<'END'\n${body}\nEND\necho done`,
    ],
  ])('is read as %s writes it', async (_shell, command) => {
    expect(JSON.parse(JSON.stringify(await first(command)))).toEqual(wanted);
  });

  test('has its credentials made secrets, and says what it cannot take', async () => {
    const imported = await read(
      `curl -k --ntlm -u 'D\\u:p:w' -x http://pu:pp@proxy:8 -m 5 --resolve a:1:b -H "X-Api-Key: $KEY" -b id=7 -d @/etc/hostname https://h/`,
    );
    expect(imported.collections[0].file).toMatchObject({
      envelope: '',
      httpHeaders: [{ value: '{{KEY}}' }, { name: 'Cookie', value: '{{Cookie}}' }],
      settings: {
        timeout: 5,
        auth: { type: 'ntlm', user: 'D\\u', password: '{{password}}' },
        proxy: { url: 'http://proxy:8', user: 'pu', password: '{{proxyPassword}}' },
        tls: { unverified: ['h:443'] },
      },
    });
    expect(Object.fromEntries(imported.secrets)).toEqual({ password: 'p:w', proxyPassword: 'pp', Cookie: 'id=7' });
    expect(imported.skipped.map(({ what }) => what)).toEqual([
      'The body of the call to https://h/',
      'The option --resolve of the call to https://h/',
    ]);
    await expect(read(`curl http://h\n -d 'open`)).rejects.toMatchObject({
      message: expect.stringContaining('never closed'),
      place: { line: 2 },
    });
  });

  test('that Lather wrote comes back, in Latin-1 too', async () => {
    const request = buildRequest(
      'POST',
      'http://h/',
      [['Content-Type', 'text/xml; charset=iso-8859-1']],
      Buffer.from(body, 'latin1'),
    );
    expect(await first(curlCommand(request))).toMatchObject({ envelope: body, settings: { charset: 'iso-8859-1' } });
  });

  test.skipIf(!hasShell)('is split into the words that sh gives', () => {
    const piece = fc.oneof(
      fc.stringMatching(/^[a-z"$\\ ;#|]{0,5}$/).map((text) => `'${text}'`),
      fc
        .array(fc.constantFrom('a', ' ', "'", '\\"', '\\\\', '\\$', '\\n', ';', '\n'), { maxLength: 5 })
        .map((parts) => `"${parts.join('')}"`),
      fc.constantFrom('b', '\\ ', "\\'", '=', '@'),
    );
    const words = fc
      .sample(fc.array(piece, { minLength: 1, maxLength: 4 }), { seed: 7, numRuns: 300 })
      .map((pieces) => pieces.join(''));
    const command = `printf '%s\\0' ${words.join(' \\\n ')}`;
    expect(splitCommands(command)[0].words.slice(2)).toEqual(
      execFileSync('sh', ['-c', command]).toString().split('\0').slice(0, -1),
    );
  });
});

test('a raw request sends the same again, with braces as text and no password in the workspace', async () => {
  const { port, received } = await echo();
  const security = '<t:Security><t:Password>in &amp; out</t:Password></t:Security>';
  const head = `POST /s HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\nContent-Type: text/xml\r\nSOAPAction: bare\r\nAuthorization: Basic ${btoa('u:hunter2')}\r\nContent-Length: 1`;
  const folder = temporaryFolder();
  const report = await importInto(folder, `${head}\r\n\r\n${op('<t:a>{{x}}<![CDATA[{{y}}]]></t:a>', security)}`);
  expect(report).toMatchObject({
    exit: 0,
    services: 0,
    requests: 1,
    mocks: 0,
    skipped: [{ why: expect.stringContaining('LATHER_SECRET_PASSWORD') }, {}],
  });
  expect(everything(folder)).not.toMatch(/hunter2|in &/);
  await lather(['run', folder], { env: { LATHER_SECRET_PASSWORD: 'in & out', LATHER_SECRET_PASSWORD_2: 'hunter2' } });
  expect(received[0]).toMatchObject({
    url: '/s',
    headers: { soapaction: 'bare', authorization: `Basic ${btoa('u:hunter2')}` },
  });
  expect(await latherJson(['decode', '-'], { input: received[0].body })).toMatchObject({
    values: { a: '{{x}}{{y}}' },
    headers: { Security: { Password: 'in & out' } },
  });
});

test.each([
  ['an envelope in UTF-16', Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>\r\n${op('é')}\r\n`, 'utf16le')],
  [
    'a request with returns for line ends',
    Buffer.from(`POST / HTTP/1.1\rHost: h\r\r<?xml version="1.0" encoding="UTF-8"?>\r${op('é')}\r`),
  ],
  [
    'a command in Windows-1252',
    Buffer.from(`curl h -d '<?xml version="1.0" encoding="UTF-8"?>\r\n${op('é')}'`, 'latin1'),
  ],
])('%s gives the same text', async (_name, bytes) => {
  const { collections } = (await readImport({ bytes }, defaultLimits)) as Imported;
  expect(collections[0].file.envelope).toBe(`<?xml version="1.0" encoding="UTF-8"?>\n${op('é')}`);
});

test('a HAR file gives its SOAP calls, with their attachments, and counts the rest', async () => {
  const mime = `--b\r\nContent-Type: application/xop+xml\r\n\r\n${op()}\r\n--b\r\nContent-ID: <../f>\r\n\r\nbytes\r\n--b--`;
  const post = (text: string, mimeType: string, headers = []) => ({
    request: { method: 'POST', url: 'https://h/s', headers, postData: { mimeType, text } },
  });
  const entries = [
    post(
      op().replace('schemas.xmlsoap.org/soap/envelope/', 'www.w3.org/2003/05/soap-envelope'),
      'application/soap+xml; action="urn:a"',
      [{ name: ':authority', value: 'h' }],
    ),
    post(mime, 'multipart/related; boundary=b; type="application/xop+xml"'),
    post('', 'text/xml', [{ name: 'SOAPAction', value: '""' }]),
    { request: { method: 'GET', url: 'https://h/' } },
  ];
  const folder = temporaryFolder();
  const report = await importInto(folder, JSON.stringify({ log: { entries } }));
  expect(report).toMatchObject({
    requests: 2,
    skipped: [{ why: expect.stringContaining('envelope') }, { what: '1 other request' }],
  });
  const stored = async (name: string) =>
    (await new Workspace(folder).read('request', `collections/Traffic/${name}.yaml`)).content;
  expect([(await stored('op')).action, (await stored('op')).httpHeaders]).toEqual(['urn:a', undefined]);
  const { attachments, settings } = await stored('op 2');
  expect([settings.mtom, attachments[0].file, readFileSync(join(folder, attachments[0].file), 'utf8')]).toEqual([
    true,
    'files/f',
    'bytes',
  ]);
});

describe('a Postman collection', () => {
  const request = (raw: string, more = {}) => ({
    method: 'POST',
    url: { raw: 'x', host: ['{{host}}'], path: [':id'], variable: [{ key: 'id', value: 7 }] },
    body: { mode: 'raw', raw },
    ...more,
  });
  const tests = [
    'pm.test("OK", function () {',
    '  pm.response.to.have.status(200);',
    '});',
    'tests["Said"] = responseBody.has("opResponse");',
  ];
  const collection = (host: string, auth: object) => ({
    info: { name: 'Shop' },
    auth,
    variable: [
      { key: 'host', value: host },
      { key: 'inner', value: '<t:b/>' },
      { key: 'text', value: 'a' },
    ],
    item: [
      {
        name: 'Orders',
        item: [
          {
            name: 'Place',
            event: [{ listen: 'test', script: { exec: tests } }],
            request: request(op('<t:a>{{text}}</t:a><t:c>{{inner}}</t:c><t:d>{{$guid}}</t:d>')),
          },
        ],
      },
      {
        name: 'Scripted',
        event: [{ listen: 'test', script: { exec: [...tests, 'process.exit()'] } }],
        request: request(op(), { auth: { type: 'noauth' } }),
      },
      { name: 'REST', request: request('{}') },
    ],
  });

  test.each([
    [
      '2.1',
      {
        type: 'basic',
        basic: [
          { key: 'username', value: 'u' },
          { key: 'password', value: 'p' },
        ],
      },
    ],
    ['2.0', { type: 'basic', basic: { username: 'u', password: 'p' } }],
  ])('in format %s runs as it did, and a test that is not converted does not pass', async (_version, auth) => {
    const [{ origin, received }, folder] = [await echo(), temporaryFolder()];
    const report = await importInto(folder, JSON.stringify(collection(origin, auth)));
    expect([report.requests, ...report.skipped.map(({ what }) => what)]).toEqual([
      3,
      'Part of the test script of Scripted',
      'The value of the secret password',
    ]);
    const { results } = await latherJson(['run', folder], { env: { LATHER_SECRET_PASSWORD: 'p' } });
    expect(results).toMatchObject([
      { folders: ['Shop', 'Orders'], outcome: 'passed', checks: [{ name: 'OK' }, { name: 'Said' }] },
      { outcome: 'failed', warnings: [{ rule: 'unconverted' }] },
      { name: 'REST', outcome: 'passed' },
    ]);
    expect(received.map(({ url, headers }) => [url, headers.authorization])).toEqual([
      ['/7', `Basic ${btoa('u:p')}`],
      ['/7', undefined],
      ['/7', `Basic ${btoa('u:p')}`],
    ]);
    expect(received[0].body.toString()).toMatch(/<t:a>a<\/t:a><t:c><t:b\/><\/t:c><t:d>[\da-f-]{36}</);
  });

  test('imported twice overwrites nothing, and each copy keeps its own server', async () => {
    const [one, other, folder] = [await echo(), await echo(), temporaryFolder()];
    await importInto(folder, JSON.stringify(collection(one.origin, null)));
    const { notes } = await importInto(folder, JSON.stringify(collection(other.origin, null)));
    expect(notes).toEqual([expect.stringContaining('host_2'), expect.stringContaining('Shop 2')]);
    await lather(['run', folder]);
    expect([one.received.length, other.received.length]).toEqual([3, 3]);
  });

  test('has environments, whose secrets are only declared', async () => {
    const values = [
      { key: 'host', value: 'h' },
      { key: 'pin', value: '1', type: 'secret' },
      { key: 'old', value: 'x', enabled: false },
    ];
    const { environments, skipped } = await read({ name: 'Staging', values });
    expect([environments, skipped.length]).toEqual([
      [{ name: 'Staging', variables: new Map([['host', 'h']]), secrets: new Map([['pin', '1']]) }],
      1,
    ]);
  });
});

test.skipIf(!hasShell)('what is exported for Postman and curl sends the same, with no credential in it', async () => {
  const [{ origin, received }, folder, back] = [await echo(), temporaryFolder(), temporaryFolder()];
  const workspace = await Workspace.open(folder, 'Shop');
  await workspace.change('workspace', 'lather.yaml', (file) => ({
    ...file,
    variables: { host: origin },
    secrets: ['key'],
  }));
  const items = [
    {
      name: "$(touch x)\nit's",
      endpoint: '{{host}}/s',
      action: 'urn:op',
      envelope: op("<t:a>{{who}}'`</t:a>"),
      checks: [{ type: 'valid' as const }],
    },
  ];
  const settings = { auth: { type: 'basic' as const, user: 'u', password: 'hunter2' } };
  await writeItems(workspace, [
    { name: 'A', variables: { who: 'Zoë' }, soapHeaders: [{ xml: '<h xmlns="urn:h">1</h>' }], settings, items },
  ]);
  const [postman, script] = [join(back, 'a.json'), join(back, 'a.sh')];
  expect((await latherJson(['export', folder, '--out', postman])).skipped).toMatchObject([
    { what: expect.stringContaining('1 check') },
  ]);
  await lather(['export', folder, 'A', '--format', 'curl', '--out', script]);
  expect(everything(back)).not.toMatch(new RegExp(`hunter2|${btoa('u:hunter2')}`));
  await lather(['run', folder]);
  await run('sh', [script]);
  await lather(['import', postman, '--into', join(back, 'w')]);
  await lather(['run', join(back, 'w')]);
  const [ours, ...others] = received.map(({ url, headers, body }) => [
    url,
    headers.soapaction,
    headers['content-type'],
    body.toString(),
  ]);
  expect(others).toEqual([ours, ours]);
});

test('a WSDL and a descriptor become services, and a pasted envelope finds its operation', async () => {
  const folder = temporaryFolder();
  const wsdl = join(temporaryFolder(), 'shop.wsdl');
  writeFileSync(wsdl, documentWsdl(field('a')));
  expect(await latherJson(['import', wsdl, '--into', folder])).toMatchObject({
    exit: 0,
    services: 1,
    requests: 1,
    skipped: [],
  });
  expect(await latherJson(['import', 'electron/samples/addressbook-descriptor.xml', '--into', folder])).toMatchObject({
    services: 1,
    requests: 0,
  });
  const linked = async (input: string) =>
    (await new Workspace(folder).read('request', (await importInto(folder, input)).created[0])).content.service;
  // Sent elsewhere, it must not take the service's credentials along.
  expect([await linked(op()), await linked(`curl http://elsewhere/ -d '${op()}'`)]).toEqual(['Test', undefined]);
});

test.each([
  ['<html><title>Sign in</title></html>', 'a login page'],
  ['{"info": {"name": "x"}, "item": [', 'not valid JSON'],
  ['{"info": {"name": "x"}, "item": 3}', 'at item'],
  ['{"id": "1", "requests": []}', 'format 1'],
  ['HTTP/1.1 200 OK\r\n\r\n<a/>', 'a response'],
  ['', 'empty'],
])('%j is refused with its cause, and makes no workspace', async (input, cause) => {
  const folder = join(temporaryFolder(), 'new');
  expect(await importInto(folder, input)).toMatchObject({
    exit: 2,
    error: { message: expect.stringContaining(cause) },
  });
  expect(existsSync(folder)).toBe(false);
});
