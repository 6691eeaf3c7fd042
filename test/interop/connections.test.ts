import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer as createHttpsServer, type ServerOptions } from 'node:https';
import type { AddressInfo } from 'node:net';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { callWithoutWsdl, latherJson } from '../support/cli';
import { serve, withStack } from '../support/fixtures';
import { Pki } from '../support/pki';
import { xmlReply } from '../support/servers';
import { hasStacks } from '../support/stacks';
import { documentWsdl } from '../support/wsdl';

const pki = new Pki();
afterAll(pki.remove);

/** These servers send the request back as their answer. */
const echo = (url: string, ...flags: string[]) => callWithoutWsdl(url, 'urn:echo', 'echo', { text: 'é' }, ...flags);
const echoed = { status: 200, values: { text: 'é' } };
const failed = (code: string, words: RegExp) => ({ exit: 3, error: { code, message: expect.stringMatching(words) } });
const trusting = () => ['--cacert', pki.file('ca.crt')];
const identified = (file = pki.file('client.p12')) => [...trusting(), '--cert', file, '--passphrase', 'secret'];

describe.skipIf(!hasStacks('apache'))('Apache httpd', () => {
  const stack = withStack('apache');

  test.each([
    ['basic', 'alice', 1],
    ['digest', 'alice', 2],
    ['ntlm', 'EXAMPLE\\alice', 2],
  ])('%s authentication', async (scheme, user, requests) => {
    const url = `${stack.origin}/${scheme}`;
    const named = await echo(url, '--user', `${user}:secret`, '--auth', scheme);
    expect(named).toMatchObject(echoed);
    expect((named.hops ?? []).length + 1).toBeGreaterThanOrEqual(requests);
    expect(await echo(url, '--user', `${user}:secret`)).toMatchObject(echoed);
    expect(await echo(url, '--user', `${user}:wrong`)).toMatchObject(failed('unauthorized', /401/));
    expect(await echo(url)).toMatchObject(failed('unauthorized', /401/));
  });

  test('a compressed answer, and a request in another charset', async () => {
    expect(await echo(`${stack.origin}/gzip`, '--charset', 'ISO-8859-1')).toMatchObject(echoed);
  });
});

describe.skipIf(!hasStacks('apache-mtls', 'wss4j'))('client certificates', () => {
  const stack = withStack('apache-mtls', pki.env);
  const url = () => `https://127.0.0.1:${stack.port}/`;

  test.each([
    ['PEM', () => [...trusting(), '--cert', pki.file('client.crt'), '--key', pki.file('client.key')]],
    ['PKCS#12', () => identified()],
    ['PKCS#12 with old ciphers', () => identified(pki.legacyKeystore())],
    ['JKS', () => identified(pki.javaKeystore())],
  ])('from %s', async (_format, flags) => {
    expect(await echo(url(), ...flags())).toMatchObject(echoed);
  });

  test('a missing certificate and a wrong passphrase are named', async () => {
    expect(await echo(url(), ...trusting())).toMatchObject(failed('tls', /client certificate/));
    expect((await echo(url(), ...identified(), '--passphrase', 'no')).error.message).toMatch(/passphrase/);
  });
});

describe.skipIf(!hasStacks('apache-mtls'))('server certificates', () => {
  async function serveTls(certificate: string, key: string, options: ServerOptions = {}) {
    const identity = { cert: readFileSync(certificate), key: readFileSync(pki.file(key)) };
    const server = createHttpsServer({ ...identity, ...options }, (request, response) =>
      request.pipe(response.setHeader('Content-Type', 'text/xml')),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    return `https://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  }
  const issue = (name: string, days: number) => {
    pki.make(`${name}.csr`, `openssl req -new -key server.key -subj /CN=${name} -out`);
    return pki.make(`${name}.crt`, `openssl x509 -req -in ${name}.csr -CA ca.crt -CAkey ca.key -days ${days} -out`);
  };

  test.each([
    ['untrusted', () => pki.file('stranger.crt'), 'stranger.key', /trust|signed by itself|self-signed/],
    ['expired', () => issue('past', 0), 'server.key', /expired/],
    ['for another name', () => issue('other', 1), 'server.key', /for CN=other, not for 127/],
  ])('one that is %s is explained, and can be allowed', async (_problem, certificate, key, words) => {
    const url = await serveTls(certificate(), key);
    expect(await echo(url, ...trusting())).toMatchObject(failed('tls-certificate', words));
    expect(await echo(url, '--insecure')).toMatchObject(echoed);
  });

  test('TLS 1.0 needs an opt-in', async () => {
    const old = { minVersion: 'TLSv1', maxVersion: 'TLSv1', ciphers: 'DEFAULT@SECLEVEL=0' } as const;
    const url = await serveTls(pki.file('server.crt'), 'server.key', old);
    expect(await echo(url, ...trusting())).toMatchObject(failed('tls-protocol', /TLS/));
    expect(await echo(url, ...trusting(), '--old-tls')).toMatchObject(echoed);
  });
});

describe.skipIf(!hasStacks('tinyproxy', 'apache', 'apache-mtls'))('tinyproxy', () => {
  const proxy = withStack('tinyproxy');
  const plain = withStack('apache');
  const secure = withStack('apache-mtls', pki.env);
  const through = () => `http://alice:secret@127.0.0.1:${proxy.port}`;

  test('forwards a call and a WSDL, and tunnels TLS', async () => {
    const server = await serve(({ url, body }, response) => xmlReply(response, url === '/' ? body : documentWsdl('')));
    expect(await echo(server.origin, '--proxy', through())).toMatchObject(echoed);
    expect((await latherJson(['inspect', `${server.origin}/?wsdl`, '--proxy', through()])).exit).toBe(0);
    expect(server.received.map(({ headers }) => headers.via)).toEqual(
      Array(2).fill(expect.stringContaining('tinyproxy')),
    );
    const tunnelled = await echo(`https://127.0.0.1:${secure.port}/`, '--proxy', through(), ...identified());
    expect(tunnelled).toMatchObject(echoed);
    expect(JSON.stringify(tunnelled.route)).toContain(String(proxy.port));
    expect(JSON.stringify(tunnelled)).not.toContain('secret');
  });

  test('a proxy that wants credentials is named as the cause', async () => {
    for (const url of [plain.origin, `https://127.0.0.1:${secure.port}/`])
      expect(await echo(url, '--proxy', proxy.origin)).toMatchObject(failed('proxy', /proxy/));
  });

  test('bypass lists in both forms, and the environment', async () => {
    for (const list of ['localhost|127.*|*.example.com', '.example.com, 127.0.0.0/8'])
      expect(await echo(plain.origin, '--proxy', proxy.origin, '--no-proxy', list)).toMatchObject(echoed);
    const args = ['call', '--namespace', 'urn:echo', '--endpoint', plain.origin, 'echo'];
    const env = { http_proxy: proxy.origin, no_proxy: '', NO_PROXY: '' };
    expect(await latherJson(args, { env })).toMatchObject(failed('proxy', /proxy/));
    expect((await latherJson(args, { env: { ...env, no_proxy: '127.0.0.1' } })).status).toBe(200);
  });
});
