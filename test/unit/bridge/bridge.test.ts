import { once } from 'node:events';
import { request as httpRequest, Agent } from 'node:http';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { startBridge } from '../../../electron/bridge/bridge';
import type { RelayedCall } from '../../../electron/bridge/relayed-call';
import type { BridgeSettings } from '../../../electron/bridge/relay';
import { BridgeTarget } from '../../../electron/bridge/target';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { decode, documentWsdl, encoded, envelope, field, rpcWsdl, rulesOf, schema } from '../../support/soap';
import { freePort } from '../../support/stacks';

async function bridgeTo(target: string, changes: Partial<BridgeSettings> = {}, transport = {}) {
  const relayedCalls: RelayedCall[] = [];
  const failures: unknown[] = [];
  const settings: BridgeSettings = {
    repairs: [],
    levels: [],
    secrets: [],
    transport: { timeout: 10, limits: defaultLimits, proxy: { mode: 'none' }, ...transport },
    ...changes,
  };
  const bridge = await startBridge({
    target,
    port: 0,
    settings,
    onRelayedCall: (each) => void relayedCalls.push(each),
    onFailure: (each) => failures.push(each),
  });
  onTestFinished(async () => {
    await bridge.close();
    expect(failures).toEqual([]);
  });
  const relayedCall = async (index = 0) => (
    await expect.poll(() => relayedCalls.length).toBeGreaterThan(index),
    relayedCalls[index]
  );
  return { ...bridge, settings, relayedCall };
}

/** Writes bytes to the bridge as they are, and gives the head and the body of what comes back. */
async function raw(port: number, head: string[], body: Buffer | string = '') {
  const socket = connect(port, '127.0.0.1');
  socket.write(
    Buffer.concat([Buffer.from([...head, 'Connection: close', '', ''].join('\r\n'), 'latin1'), Buffer.from(body)]),
  );
  const all = Buffer.concat(await socket.toArray());
  const end = all.indexOf('\r\n\r\n');
  return { head: all.toString('latin1', 0, end).split('\r\n'), body: all.subarray(end + 4) };
}

const post = (url: string, body: string | Buffer, headers = {}) =>
  fetch(url, {
    method: 'POST',
    body: new Uint8Array(Buffer.from(body)),
    headers: { 'Content-Type': 'text/xml; charset=utf-8', SOAPAction: '""', ...headers },
  });
const call = envelope('<t:op/>');

describe('paths', () => {
  test.each([
    ['http://h/svc', '/', 'http://h/svc'],
    ['http://h/svc', '/?wsdl', 'http://h/svc?wsdl'],
    ['http://h/svc', '/svc?wsdl', 'http://h/svc?wsdl'],
    ['http://h/svc', '/types/a.xsd', 'http://h/types/a.xsd'],
    ['http://u:p@h/svc?WSDL', '/', 'http://h/svc'],
    ['http://h/rpc?service=a', '/?wsdl', 'http://h/rpc?service=a&wsdl'],
    ['http://h', '/a/b?c', 'http://h/a/b?c'],
    ['http://h', '//other/a', 'http://h//other/a'],
    ['http://h', '/\\other/a', 'http://h//other/a'],
    ['http://h', '@other/a', 'http://h/@other/a'],
    ['http://h/svc', 'https://u@other:1?wsdl', 'http://h/svc?wsdl'],
  ])('with the target %s, %s leads to %s', (target, path, expected) => {
    expect(new BridgeTarget(target).resolve(path).href).toBe(expected);
  });

  test('no request reaches another server, and a redirect is passed on and not followed', async () => {
    const other = await serve((_request, response) => response.end());
    const target = await serve((_request, response) => response.writeHead(307, { Location: other.origin }).end());
    const { port } = await bridgeTo(target.origin);
    const host = `127.0.0.1:${other.port}`;
    for (const path of [`http://${host}/a`, `//${host}/a`, '/a'])
      expect((await raw(port, [`GET ${path} HTTP/1.1`, `Host: ${host}`])).head).toContain(`Location: ${other.origin}`);
    expect((await raw(port, [`CONNECT ${host} HTTP/1.1`, `Host: ${host}`])).head[0]).toContain('405');
    expect(target.received.map(({ headers }) => headers.host)).toEqual(Array(3).fill(`127.0.0.1:${target.port}`));
    expect(other.received).toEqual([]);
  });

  test('it refuses to be its own target', async () => {
    const port = await freePort();
    const { settings } = await bridgeTo((await serve(() => undefined)).origin);
    const options = { target: `http://localhost:${port}/`, port, settings, onRelayedCall() {}, onFailure() {} };
    await expect(startBridge(options)).rejects.toThrow('forward to itself');
  });
});

describe('with no repair on', () => {
  const latin1 = Buffer.from(envelope('<t:op>Zoë</t:op>'), 'latin1');
  const mtom = Buffer.concat([
    Buffer.from(`--b\r\nContent-Type: application/xop+xml\r\n\r\n${call}\r\n--b\r\nContent-ID: <a>\r\n\r\n`),
    Buffer.from(Array.from({ length: 256 }, (_each, byte) => byte)),
    Buffer.from('\r\n--b--\r\n'),
  ]);

  test.each([
    ['Latin-1', latin1, { 'Content-Type': 'text/xml; charset=iso-8859-1' }],
    ['UTF-16', Buffer.from(`\ufeff${call}`, 'utf16le'), { 'Content-Type': 'text/xml' }],
    ['gzip', gzipSync(latin1, { level: 1 }), { 'Content-Encoding': 'gzip' }],
    ['broken gzip', latin1, { 'Content-Encoding': 'gzip' }],
    ['MTOM', mtom, { 'Content-Type': 'multipart/related; boundary=b; type="application/xop+xml"' }],
    ['malformed XML', latin1.subarray(0, -9), {}],
    ['XML that is too deep', Buffer.from(envelope('<a>'.repeat(1100) + '</a>'.repeat(1100))), {}],
  ])('%s passes byte for byte, and its chunks become a length', async (_name, bytes, headers) => {
    const target = await serve(({ body }, response) => response.writeHead(200, headers).end(body));
    const { port, relayedCall } = await bridgeTo(target.origin);
    const chunks = Buffer.concat([
      Buffer.from(`${bytes.length.toString(16)}\r\n`),
      bytes,
      Buffer.from('\r\n0\r\n\r\n'),
    ]);
    const lines = Object.entries(headers).map((header) => header.join(': '));
    const { body } = await raw(port, ['POST / HTTP/1.1', 'Host: x', 'Transfer-Encoding: chunked', ...lines], chunks);
    expect(body).toEqual(bytes);
    expect(target.received).toHaveLength(1);
    expect(target.received[0].body).toEqual(bytes);
    expect(target.received[0].headers['content-length']).toBe(String(bytes.length));
    expect((await relayedCall()).status).toBe(200);
  });

  test('headers keep their order, case, repeats and bytes, apart from those of the hop', async () => {
    let seen: string[] = [];
    const target = await serve((_request, response) => {
      seen = response.req.rawHeaders;
      response.sendDate = false;
      response
        .writeHead(299, 'Fine', ['set-COOKIE', 'a', 'X-b', 'é', 'Set-Cookie', 'b', 'Keep-Alive', 'timeout=1'])
        .end(Buffer.from('x'));
    });
    const { port } = await bridgeTo(target.origin);
    const sent = [
      'x-A: 1',
      'host: x',
      'X-Hop: 1',
      'Connection: X-Hop',
      'X-é'.replace('é', 'b: é'),
      'X-a: 2',
      'content-length: 0',
    ];
    const { head } = await raw(port, ['PUT / HTTP/1.1', ...sent]);
    expect(seen.join('|')).toBe(`x-A|1|host|127.0.0.1:${target.port}|X-b|é|X-a|2|content-length|0|Connection|close`);
    expect(head).toEqual([
      'HTTP/1.1 299 Fine',
      'set-COOKIE: a',
      'X-b: é',
      'Set-Cookie: b',
      'Content-Length: 1',
      'Connection: close',
    ]);
  });

  test('it answers Expect itself', async () => {
    const target = await serve(({ body }, response) => response.end(body));
    const { url } = await bridgeTo(target.origin);
    const request = httpRequest(url, { method: 'POST', headers: { Expect: '100-continue' } });
    await once(request, 'continue');
    const [response] = await once(request.end(call), 'response');
    expect(Buffer.concat(await response.toArray()).toString()).toBe(call);
    expect(target.received[0].headers.expect).toBeUndefined();
  });

  test("a connection that NTLM has authenticated stays with its client, and is no other's", async () => {
    const target = await serve((_request, response) => response.end(String(response.req.socket.remotePort)));
    const { url } = await bridgeTo(target.origin);
    const [alice, bob] = [new Agent({ keepAlive: true }), new Agent({ keepAlive: true })];
    const portSeen = async (agent: Agent, headers = {}) =>
      (await (await once(httpRequest(url, { agent, headers }).end(), 'response'))[0].toArray()).join('');
    const first = await portSeen(alice, { Authorization: 'NTLM abc' });
    expect(await portSeen(bob)).not.toBe(first);
    expect(await portSeen(alice)).toBe(first);
  });
});

describe('failures', () => {
  test('a target that is down is a fault in the version of the request', async () => {
    const { url, relayedCall } = await bridgeTo(`http://127.0.0.1:${await freePort()}`);
    const response = await post(url, call, { 'Content-Type': 'application/soap+xml' });
    expect(response.status).toBe(502);
    expect(decode(await response.text()).fault).toMatchObject({
      code: 'Receiver',
      reason: expect.stringContaining('refused the connection'),
    });
    expect((await relayedCall()).came.error.code).toBe('connection-refused');
  });

  test('a response that is cut short is never passed on as whole', async () => {
    const target = await serve((_request, response) => response.write('<e:Env', () => response.destroy()));
    const response = await post((await bridgeTo(target.origin)).url, call);
    expect([response.status, await response.text()]).toEqual([
      502,
      expect.stringContaining('before the response was complete'),
    ]);
  });

  test('limits hold both ways, and so does the time-out', async () => {
    const big = Buffer.alloc(1024 * 1024 + 1);
    const target = await serve(({ url }, response) => url === '/big' && response.end(big));
    const { url } = await bridgeTo(target.origin, {}, { limits: { ...defaultLimits, messageMegabytes: 1 } });
    expect((await post(url, big)).status).toBe(413);
    expect(target.received).toEqual([]);
    expect(await (await post(`${url}/big`, call)).text()).toContain('larger than 1 MB');
    expect((await post((await bridgeTo(target.origin, {}, { timeout: 0.05 })).url, call)).status).toBe(504);
  });

  test('a client that hangs up ends the call', async () => {
    let ended: Promise<unknown>;
    const target = await serve((_request, response) => ((ended = once(response, 'close')), socket.destroy()));
    const { port, relayedCall } = await bridgeTo(target.origin);
    const socket = connect(port, '127.0.0.1');
    socket.write('GET / HTTP/1.1\r\nHost: x\r\n\r\n');
    expect(await relayedCall()).toMatchObject({
      status: undefined,
      came: { error: { message: expect.stringContaining('client hung up') } },
    });
    await ended;
  });
});

describe('addresses', () => {
  const withImports = (address: string, ...locations: string[]) =>
    documentWsdl(field('a'), '', { address }).replace(
      /<xsd:element/,
      `${locations.map((location) => `<xsd:include schemaLocation="${location}"/>`).join('')}$&`,
    );
  const locationsIn = (text: string) => Array.from(text.matchAll(/ocation="([^"]*)"/g), ([, location]) => location);

  test('a WSDL that calls the target by another name leads to the bridge, in any charset and compressed', async () => {
    const wsdl = withImports(
      'https://inner.invalid/a/svc',
      'https://inner.invalid/x.xsd',
      'types.xsd',
      'http://other.invalid/y.xsd',
    );
    const target = await serve((_request, response) =>
      response
        .writeHead(200, { 'Content-Type': 'text/xml; charset=iso-8859-1', 'Content-Encoding': 'gzip', ETag: '"1"' })
        .end(gzipSync(Buffer.from(`${wsdl}<!--é-->`, 'latin1'))),
    );
    const { url } = await bridgeTo(`${target.origin}/a/svc`);
    const response = await fetch(`${url}/?wsdl`);
    const text = await response.text();
    expect(locationsIn(text)).toEqual([
      `${url}/x.xsd`,
      `${url}/a/types.xsd`,
      'http://other.invalid/y.xsd',
      `${url}/a/svc`,
    ]);
    expect(text).toContain('<!--é-->');
    expect([response.headers.get('content-type'), response.headers.get('etag')]).toEqual([
      'text/xml; charset=utf-8',
      null,
    ]);
  });

  test('so do a placeholder for an address, the imports of a schema, and a redirect', async () => {
    const target = await serve(({ url }, response) => {
      if (url === '/old') return response.writeHead(302, { Location: `${target.origin}/svc?a` }).end();
      const included = `<xsd:include schemaLocation="${target.origin}/b.xsd"/>`;
      return xmlReply(response, url === '/a.xsd' ? schema(included) : withImports('REPLACE_WITH_ACTUAL_URL'));
    });
    const { url } = await bridgeTo(`${target.origin}/svc`);
    expect(locationsIn(await (await fetch(`${url}/svc?wsdl`)).text())).toEqual([`${url}/svc`]);
    expect(locationsIn(await (await fetch(`${url}/a.xsd`)).text())).toEqual([`${url}/b.xsd`]);
    expect((await fetch(`${url}/old`, { redirect: 'manual' })).headers.get('location')).toBe(`${url}/svc?a`);
  });
});

describe('repairs', () => {
  const wsdl = rpcWsdl({ count: 'xsd:int' });
  const request = encoded('<count xsi:type="xsd:int">1</count>').replaceAll('opResponse', 'op');
  const untyped = encoded('<count>7</count>');
  const repairs = ['missing-xsi-type'];
  const service = (wsdlAt: string, answer = untyped) =>
    serve(({ url, body }, response) => {
      if (body.length === 0) return url === wsdlAt ? xmlReply(response, wsdl) : response.writeHead(404).end();
      return response.writeHead(200, { 'Content-Type': 'text/xml', 'Content-Encoding': 'gzip' }).end(gzipSync(answer));
    });

  test("they can be switched on while it runs, and only then is the target's WSDL asked for, once", async () => {
    const target = await service('/svc?wsdl');
    const bridge = await bridgeTo(`${target.origin}/svc`);
    expect(await (await post(bridge.url, request)).text()).toBe(untyped);
    bridge.adjust({ ...bridge.settings, repairs });
    for (const path of ['/', '/svc'])
      expect(await (await post(bridge.url + path, request)).text()).toContain('<count xsi:type="xsd:int">7');
    expect(target.received.map(({ url }) => url)).toEqual(['/svc', '/svc?wsdl', '/svc', '/svc']);
    const relayedCall = await bridge.relayedCall(1);
    expect(relayedCall).toMatchObject({
      name: 'op',
      notes: [],
      repairs: [{ side: 'response', rule: 'missing-xsi-type', before: untyped }],
    });
    expect(rulesOf(relayedCall.findings)).toContain('missing-xsi-type');
    expect(relayedCall.came.response.body.toString()).toBe(untyped);
  });

  test('a WSDL that has passed is the contract of its ports', async () => {
    const target = await service('/static/contract.wsdl');
    const { url } = await bridgeTo(`${target.origin}/svc`, { repairs });
    await fetch(`${url}/static/contract.wsdl`);
    expect(await (await post(url, request)).text()).toContain('xsi:type="xsd:int">7');
    expect(target.received).toHaveLength(2);
  });

  test('no contract is fetched from another origin, and it says that it has none', async () => {
    const other = await serve((_request, response) => xmlReply(response, wsdl));
    const target = await serve(({ body }, response) =>
      body.length > 0 ? xmlReply(response, untyped) : response.writeHead(302, { Location: other.origin }).end(),
    );
    const { url, relayedCall } = await bridgeTo(target.origin, { repairs });
    expect(await (await post(url, request)).text()).toBe(untyped);
    expect((await relayedCall()).notes).toEqual([expect.stringMatching(/no contract.*302/)]);
    expect(other.received).toEqual([]);
  });

  test('a signed message is left alone, and it says so', async () => {
    const signed = untyped.replace(
      '<e:Body>',
      '<e:Header><Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/></e:Header>$&',
    );
    const { url, relayedCall } = await bridgeTo(`${(await service('/svc?wsdl', signed)).origin}/svc`, { repairs });
    expect(await (await post(url, request)).text()).toBe(signed);
    expect(await relayedCall()).toMatchObject({ repairs: [], notes: [expect.stringMatching(/response.*signed/)] });
  });
});
