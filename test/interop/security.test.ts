import { writeFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { Workspace } from '../../electron/workspace/workspace';
import { call, lather, latherJson, run } from '../support/cli';
import { serve, withStack } from '../support/fixtures';
import { Pki } from '../support/pki';
import { temporaryFolder } from '../support/soap';
import { hasStacks } from '../support/stacks';
import { serviceIn, writeItems } from '../support/suites';

const pki = new Pki();
afterAll(pki.remove);

const signing = (who = 'client') => ['--sign', pki.file(`${who}.p12`), '--passphrase', 'secret'];
const trusting = () => ['--trust', pki.file('ca.crt')];

/** The message as it goes on the wire with these flags. */
async function secured(...flags: string[]) {
  const server = await serve((_request, response) => response.writeHead(202).end());
  const args = flags.includes('--envelope') ? [] : ['--args', JSON.stringify({ text: 'é & <b>\r\n' })];
  await lather(['call', '--namespace', 'urn:echo', '--endpoint', server.origin, 'echo', ...args, ...flags]);
  return String(server.received[0].body);
}

describe.skipIf(!hasStacks('wss4j'))('WSS4J', () => {
  const stack = withStack('wss4j', pki.env);
  const post = async (path: string, body: string) =>
    (await fetch(stack.origin + path, { method: 'POST', body })).text();
  const verdict = async (...flags: string[]) => post('/verify', await secured(...flags));
  const plain =
    '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><r xmlns="urn:a"><a>é1</a></r></s:Body></s:Envelope>';
  const decode = (input: string, ...flags: string[]) => latherJson(['decode', '-', ...trusting(), ...flags], { input });
  const errorsOf = ({ findings }) => findings.filter(({ severity }) => severity === 'error').map(({ rule }) => rule);

  test.each(['text', 'digest'])('accepts our UsernameToken as %s, with the right password only', async (kind) => {
    expect(await verdict('--user', 'alice:secret', '--wss', kind, '--timestamp', '60')).toMatch(
      /^(?=.*OK UsernameToken)(?=.*OK Timestamp)/s,
    );
    expect(await verdict('--user', 'alice:wrong', '--wss', kind)).toMatch(/^FAIL/);
  });

  // WSS4J looks the last three up in its own keystore, which holds only the server's certificate.
  test.each([
    ['token', 'client'],
    ['certificate', 'client'],
    ['issuer-serial', 'server'],
    ['subject-key', 'server'],
    ['thumbprint', 'server'],
  ])('accepts our signature with the key named by %s', async (identifier, who) => {
    expect(await verdict(...signing(who), '--key-identifier', identifier)).toContain('OK Signature Body Timestamp');
  });

  test.each([
    '<m:r xmlns:m="urn:1" xmlns:SOAP-ENV="http://schemas.xmlsoap.org/soap/envelope/" SOAP-ENV:encodingStyle="urn:e"/>',
    '<r xmlns:a="urn:a" xmlns:b="urn:ab" a:z="1" b:c="2"/>',
  ])('agrees with us on the canonical form of %s', async (content) => {
    const envelope = plain.replace(/<r .*<\/r>/, content);
    writeFileSync(pki.file('envelope.xml'), envelope);
    expect(await verdict(...signing(), '--envelope', pki.file('envelope.xml'))).toContain('OK Signature Body');
    expect((await decode(await post('/sign', envelope))).security.signatures).toMatchObject([{ valid: true }]);
  });

  test('accepts a signed header that has an ID of its own', async () => {
    writeFileSync(
      pki.file('envelope.xml'),
      plain.replace('<s:Body>', '<s:Header><h xmlns="urn:h" ID="a7"/></s:Header>$&'),
    );
    const flags = ['--envelope', pki.file('envelope.xml'), '--sign-parts', 'Body,h'];
    expect(await verdict(...signing(), ...flags)).toContain('OK Signature Body h');
  });

  test('we reject a signed Timestamp that was moved aside', async () => {
    const moved = (await post('/sign', plain)).replace(
      /<wsu:Timestamp.*<\/wsu:Timestamp>/s,
      '<wsu:Timestamp/><w>$&</w>',
    );
    expect(errorsOf(await decode(moved))).toEqual(['signed-timestamp-moved']);
  });

  test('decrypts what we sign and encrypt', async () => {
    const message = await secured(...signing(), '--encrypt', pki.file('server.crt'));
    expect(message).not.toContain('&lt;b');
    expect(await post('/verify', message)).toMatch(/^(?=.*OK Signature Body)(?=.*OK Encryption)(?=.*é & <b>\r\n)/s);
  });

  test.each(['/sign', '/sign-timestamp-last'])('we verify %s and say what it covers', async (path) => {
    const { exit, security } = await decode(await post(path, plain));
    expect([exit, security.signatures]).toMatchObject([0, [{ valid: true, trusted: true, uncovered: [] }]]);
    expect(security.signatures[0].covered.map((part) => part.path.split('/').at(-1)).sort()).toEqual([
      'Body',
      'Timestamp',
    ]);
  });

  test('we reject a changed Body, an untrusted signer and a signed Body moved elsewhere', async () => {
    const signed = await post('/sign', plain);
    const [body] = /<s:Body.*<\/s:Body>/s.exec(signed);
    const moved = signed
      .replace(body, '<s:Body><r xmlns="urn:a"><a>2</a></r></s:Body>')
      .replace('</s:Header>', `<w xmlns="urn:w">${body}</w></s:Header>`);
    const messages = [signed.replace('é1', 'é2'), await post('/sign-stranger', plain), moved];
    const answers = await Promise.all(messages.map((message) => decode(message)));
    expect(answers.map(({ exit }) => exit)).toEqual([1, 1, 1]);
    expect(answers.map(errorsOf)).toMatchInlineSnapshot(`
      [
        [
          "signature-invalid",
        ],
        [
          "signer-untrusted",
        ],
        [
          "signed-body-moved",
        ],
      ]
    `);
  });

  test('we warn of a message with no signature when signers are trusted', async () => {
    expect((await decode(plain)).findings).toMatchObject([{ rule: 'not-signed', severity: 'warning' }]);
  });

  test('we decrypt its message with the right key only', async () => {
    const message = await post('/encrypt', plain);
    const opened = (who: string) => decode(message, '--keystore', pki.file(`${who}.p12`), '--passphrase', 'secret');
    expect(await opened('server')).toMatchObject({ exit: 0, values: { a: 'é1' } });
    expect(errorsOf(await opened('client'))).toMatchInlineSnapshot(`
      [
        "not-decrypted",
      ]
    `);
  });
});

test.skipIf(!hasStacks('xmlsec1'))('xmlsec1 accepts our signature until the Body changes', async () => {
  const message = await secured(...signing());
  const verify = async (text: string) => {
    writeFileSync(pki.file('signed.xml'), text);
    return (await run('sh', ['test/stacks/xmlsec1/verify', pki.file('client.crt'), pki.file('signed.xml')])).code;
  };
  expect([await verify(message), await verify(message.replace('é', 'e'))]).toEqual([0, 1]);
});

test.skipIf(!hasStacks('xmlsec1'))('a SAML assertion passes through a signed message intact', async () => {
  const assertion = `<a:Assertion  xmlns:a='urn:oasis:names:tc:SAML:2.0:assertion' ID="x">\n <a:Issuer>&#233;</a:Issuer><a:Advice></a:Advice></a:Assertion>`;
  writeFileSync(pki.file('assertion.xml'), assertion);
  expect(await secured('--saml', pki.file('assertion.xml'), ...signing())).toContain(assertion);
});

describe.skipIf(!hasStacks('gsoap-wsse'))('gSOAP with WS-Security', () => {
  const stack = withStack('gsoap-wsse', pki.env);
  const ask = (operation: string, ...flags: string[]) =>
    call(`${stack.origin}/?wsdl`, operation, { text: 'é' }, ...flags);

  test.each(['text', 'digest'])('a UsernameToken as %s', async (kind) => {
    expect((await ask('token', '--wss', kind, '--user', 'alice:secret')).values).toEqual({ result: 'é' });
    expect((await ask('token', '--wss', kind, '--user', 'alice:wrong')).fault.code).toMatch(/FailedAuthentication/);
  });

  test('signatures both ways', async () => {
    expect(await ask('signedEcho', ...signing(), ...trusting())).toMatchObject({
      exit: 0,
      values: { result: 'é' },
      security: { signatures: [{ valid: true, trusted: true, signer: { subject: 'CN=server' } }] },
    });
    expect((await ask('signedEcho', ...signing('stranger'))).fault).toBeTruthy();
  });

  test('a signature check passes on its answer, and fails where the signer must be trusted and is not', async () => {
    const workspace = await Workspace.open(temporaryFolder(), 'Signed');
    const request = (await serviceIn(workspace, 'Secure', `${stack.origin}/?wsdl`))('signedEcho', { text: 'é' });
    const security = { certificate: pki.file('client.crt'), key: pki.file('client.key'), timestamp: 300, sign: {} };
    const step = (name: string, trusted: boolean, trust: string) => ({
      name,
      ...request,
      settings: { security: { ...security, trust: trust ? [pki.file(trust)] : undefined } },
      checks: [{ type: 'signature' as const, trusted }],
    });
    await writeItems(workspace, [step('Valid', false, ''), step('Trusted', true, 'ca.crt'), step('Unknown', true, '')]);
    const { results } = await latherJson([
      'run',
      workspace.root,
      '--allow-file',
      pki.folder,
      '--endpoint',
      `${stack.origin}/`,
    ]);
    expect(results.map(({ checks: [{ outcome, actual }] }) => [outcome, actual])).toEqual([
      ['passed', 'a valid signature by CN=server, not trusted'],
      ['passed', 'a valid signature by CN=server, trusted'],
      ['failed', 'a valid signature by CN=server, not trusted'],
    ]);
  });
});

describe.skipIf(!hasStacks('jaxws'))('WS-Addressing with JAX-WS', () => {
  const stack = withStack('jaxws');
  const add = (...flags: string[]) => call(`${stack.origin}/addressing?wsdl`, 'add', { a: 1, b: 2 }, ...flags);

  test('2004/08 is accepted by an endpoint that requires it', async () => {
    const addOld = (version: string) =>
      call(`${stack.origin}/submission?wsdl`, 'add', { a: 1, b: 2 }, '--addressing', version);
    expect(await addOld('2004/08')).toMatchObject({
      values: { return: 3 },
      headers: { RelatesTo: expect.any(String) },
    });
    expect((await addOld('none')).fault).toBeTruthy();
  });

  test('is sent because the policy asks for it', async () => {
    expect(await add()).toMatchObject({ values: { return: 3 }, headers: { RelatesTo: expect.stringMatching(/uuid/) } });
    expect((await add('--addressing', 'none')).fault.code).toMatch(/MessageAddressingHeaderRequired/);
  });
});

test('WS-Addressing 2004/08 has the ReplyTo that it requires', async () => {
  const flags = ['--namespace', 'urn:a', '--endpoint', 'http://127.0.0.1:1/', '--action', 'urn:do'];
  const { stdout } = await lather(['call', ...flags, 'a', '--addressing', '2004/08', '--dry-run']);
  expect(stdout).toContain('>http://schemas.xmlsoap.org/ws/2004/08/addressing/role/anonymous<');
  expect(stdout).toMatch(/Action[^>]*>urn:do</);
});
