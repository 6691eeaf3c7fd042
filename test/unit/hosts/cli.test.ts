import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { call, lather, latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { lather as entry } from '../../support/paths';
import { xmlReply } from '../../support/servers';
import { documentWsdl, encoded, envelope, field, temporaryFolder } from '../../support/soap';
import { freePort } from '../../support/stacks';

function fileWith(content: string, name = 'a b é.wsdl') {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return path;
}

async function startCommand(args: string[], env = {}) {
  const child = spawn(process.execPath, [entry, ...args], {
    env: { ...process.env, LATHER_HOME: temporaryFolder(), ...env },
  });
  onTestFinished(() => void child.kill());
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  return { stdout: String(await once(child.stdout, 'data')), stderr: () => stderr };
}

const wsdl = documentWsdl(field('id', 'xsd:long') + field('note', 'xsd:string', 'minOccurs="0"'));

test.each(['serve', 'demo', 'inspect', 'sample', 'call', 'decode', 'validate', 'diff'])(
  '%s has help with an example',
  async (command) => {
    expect(await lather([command, '--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(`Example:\n  lather ${command}`),
    });
  },
);

test('inspect and sample take a path or a file: URL', async () => {
  const path = fileWith(wsdl);
  expect(await latherJson(['inspect', pathToFileURL(path).href, '--check'])).toMatchObject({
    exit: 0,
    problems: [],
    bindings: [
      {
        name: 'Binding',
        soapVersion: '1.1',
        endpoints: ['http://127.0.0.1:9/'],
        operations: [{ name: 'op', action: 'urn:op', style: 'document', use: 'literal' }],
      },
    ],
  });
  const [sample] = await latherJson(['sample', path, 'op', '--required-only']);
  expect([sample.binding, sample.operation, sample.envelope.includes('note')]).toEqual(['Binding', 'op', false]);
});

test('call keeps the digits of a number, and takes a secret from the environment', async () => {
  const server = await serve((_request, response) =>
    xmlReply(response, envelope('<t:opResponse><t:id>9007199254740993</t:id></t:opResponse>')),
  );
  const args = [
    'call',
    fileWith(wsdl),
    'op',
    '--endpoint',
    server.origin,
    '--args',
    '{"id": 9007199254740993, "note": "{{api-key}}"}',
  ];
  const options = { env: { LATHER_SECRET_API_KEY: 'hunter&2' } };
  expect(await latherJson(args, options)).toEqual({
    exit: 0,
    status: 200,
    operation: 'op',
    values: { id: '9007199254740993' },
    headers: {},
    fault: null,
    attachments: [],
    findings: [],
    route: expect.stringMatching(/^Direct/),
    hops: [],
  });
  expect(server.received[0].body.toString()).toMatch(/>9007199254740993<[^]*>hunter&amp;2</);
  expect((await lather([...args, '--dry-run'], options)).stdout).toContain('>******<');
  expect(server.received).toHaveLength(1);
});

test('decode reads standard input, a saved HTTP message and --map', async () => {
  const input = `HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200 OK\r\nContent-Type: text/xml\r\n\r\n${encoded('<return>5</return>')}`;
  expect((await latherJson(['decode', '-', '--map', 'return=xsd:int'], { input })).values).toEqual({ return: 5 });
});

test("a server's text cannot drive the terminal", async () => {
  const { stdout } = await lather(['decode', '-'], {
    input: envelope('<e:Fault><faultcode>c</faultcode><faultstring>\u009b2J</faultstring></e:Fault>'),
  });
  expect(stdout).toContain('\\x9b2J');
});

test('validate and diff exit with 1 when they find fault', async () => {
  const path = fileWith(wsdl);
  const validate = (id: string) =>
    latherJson(['validate', '-', '--wsdl', path], { input: envelope(`<t:op><t:id>${id}</t:id></t:op>`) });
  expect([await validate('1'), await validate('x')]).toMatchObject([
    { exit: 0, valid: true },
    { exit: 1, valid: false, problems: [{ line: 1 }] },
  ]);
  expect(await latherJson(['diff', path, path])).toEqual({ exit: 0, changes: [] });
  expect(
    await latherJson(['diff', path, fileWith(wsdl.replaceAll('"op"', '"other"').replace('"t:op"', '"t:other"'))]),
  ).toMatchObject({ exit: 1, changes: [{ breaking: true, operation: 'op' }, { breaking: false }] });
});

test('wrong usage exits with 2 and no answer with 3, each with a code, a message and a hint', async () => {
  const path = fileWith(wsdl);
  const failures = [
    await latherJson(['inspect', '--nope', path]),
    await latherJson(['inspect', `${path}.gone`]),
    await call(path, 'pp'),
    await call(path, 'op', { di: 1 }),
    await call(path, 'op', { id: 1 }, '--endpoint', `http://127.0.0.1:${await freePort()}`),
  ];
  expect(failures.map(({ exit }) => exit)).toEqual([2, 2, 2, 2, 3]);
  for (const { error } of failures)
    expect(error).toMatchObject({
      code: expect.any(String),
      message: expect.stringMatching(/\w/),
      hint: expect.stringMatching(/\w/),
    });
});

test('demo serves the samples and writes their workspace', async () => {
  const folder = temporaryFolder();
  const { url } = JSON.parse((await startCommand(['demo', '--port', '0', '--workspace', folder, '--json'])).stdout);
  expect((await call(`${url}/stockquote`, 'quoteForSymbol', { symbol: 'ACME' })).values.return).toEqual({
    symbol: 'ACME',
    price: 42.5,
  });
  expect(await call(`${url}/stockquote`, 'quoteForSymbol', { symbol: 'NOPE' })).toMatchObject({
    exit: 1,
    fault: { detail: expect.any(Object) },
  });
  expect(existsSync(join(folder, 'services/UltraMax/definition/index.yaml'))).toBe(true);
});

test('where the desktop cannot open, lather says why in one line and serves the workbench', async () => {
  const { stdout, stderr } = await startCommand([], {
    DISPLAY: '',
    WAYLAND_DISPLAY: '',
    ELECTRON_OVERRIDE_DIST_PATH: temporaryFolder(),
  });
  expect((await fetch(/http\S+/.exec(stdout)[0])).status).toBe(200);
  expect(stderr()).toMatch(/^The desktop window cannot open because .*\n$/);
});

test('a SOAP header given twice is refused, and not dropped', async () => {
  const header = ['--soap-header', '{"{urn:a}h": 1}'];
  const args = ['call', '--namespace', 'urn:a', '--endpoint', 'http://127.0.0.1:1/', 'op', '--dry-run'];
  expect(await latherJson([...args, ...header, ...header])).toMatchObject({
    exit: 2,
    error: { message: expect.stringContaining('twice') },
  });
});
