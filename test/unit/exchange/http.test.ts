import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { md4 } from '../../../electron/transport/authentication/md4';
import { callWithoutWsdl, latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { documentWsdl } from '../../support/wsdl';

const echo = (url: string, ...flags: string[]) => callWithoutWsdl(url, 'urn:echo', 'echo', { text: 'a' }, ...flags);
const serveEcho = () => serve(({ body }, response) => xmlReply(response, body));

test.each([
  ['', '31d6cfe0d16ae931b73c59d7e0c089c0'],
  ['abc', 'a448017aaf21d8525fc10ae87aa6729d'],
  ['1234567890'.repeat(8), 'e33b4ddc9c38f2199c3e7b164fcc0536'],
])('MD4 of "%s" is that of RFC 1320', (text, digest) => {
  expect(md4(Buffer.from(text)).toString('hex')).toBe(digest);
});

test('a redirect keeps credentials and cookies within the origin, and drops credentials outside it', async () => {
  const other = await serveEcho();
  const first = await serve(({ url }, response) =>
    response.writeHead(307, { Location: url === '/' ? '/next' : other.origin, 'Set-Cookie': 'a=1; Path=/next' }).end(),
  );
  const answer = await echo(first.origin, '--user', 'alice:secret', '--header', 'Cookie: own=1');
  expect(answer).toMatchObject({ values: { text: 'a' }, hops: [{ status: 307 }, { status: 307 }] });
  expect(first.received[1].headers).toMatchObject({
    authorization: `Basic ${btoa('alice:secret')}`,
    cookie: expect.stringContaining('a=1'),
  });
  expect(Object.keys(other.received[0].headers).filter((name) => /authorization|cookie/.test(name))).toEqual([]);
});

test('a message with a UsernameToken is not sent on to another origin', async () => {
  const other = await serveEcho();
  const first = await serve((_request, response) => response.writeHead(307, { Location: other.origin }).end());
  const { exit } = await echo(first.origin, '--user', 'alice:secret', '--wss', 'text');
  expect([exit, first.received.length, other.received]).toEqual([3, 1, []]);
});

test('credentials do not follow an import to another origin', async () => {
  const other = await serve((_request, response) =>
    xmlReply(response, '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:other"/>'),
  );
  const wsdl = documentWsdl('', `<xsd:import namespace="urn:other" schemaLocation="${other.origin}/a.xsd"/>`);
  const first = await serve((_request, response) => xmlReply(response, wsdl));
  await latherJson(['inspect', `${first.origin}/?wsdl`, '--bearer', 'abc']);
  expect([first, other].map(({ received }) => received[0].headers.authorization)).toEqual(['Bearer abc', undefined]);
});

test('OAuth 2 client credentials', async () => {
  const login = await serve((_request, response) => response.end('{"access_token":"t0k","token_type":"Bearer"}'));
  const server = await serveEcho();
  await echo(server.origin, '--token-url', login.origin, '--user', 'client:secret', '--scope', 'a b');
  expect(login.received[0].headers.authorization).toBe(`Basic ${btoa('client:secret')}`);
  expect(String(login.received[0].body)).toBe('grant_type=client_credentials&scope=a+b');
  expect(server.received.map(({ headers }) => headers.authorization)).toEqual(['Bearer t0k']);
});

test('a SOCKS 5 proxy', async () => {
  const server = await serveEcho();
  const asked: number[] = [];
  const proxy = createServer(async (client) => {
    await once(client, 'data');
    client.write(Buffer.from([5, 0]));
    const [request] = await once(client, 'data');
    asked.push(request.readUInt16BE(request.length - 2));
    client.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
    client.pipe(connect(server.port, '127.0.0.1')).pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  const { values } = await echo(
    server.origin,
    '--proxy',
    `socks5://127.0.0.1:${(proxy.address() as AddressInfo).port}`,
  );
  expect([values, asked]).toEqual([{ text: 'a' }, [server.port]]);
});

test.each([
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['br', brotliCompressSync],
])('an answer compressed as %s', async (coding, compress) => {
  const { origin } = await serve(({ body }, response) =>
    response.writeHead(200, { 'Content-Encoding': coding }).end(compress(body)),
  );
  expect((await echo(origin)).values).toEqual({ text: 'a' });
});

test('a compressed answer past the limit, and one that never stops, end with the cause', async () => {
  const bomb = await serve((_request, response) =>
    response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(gzipSync(Buffer.alloc(2 ** 24))),
  );
  const pouring = (bytes: number) =>
    serve((_request, response) => {
      const timer = setInterval(() => response.write(Buffer.alloc(bytes, ' ')), 5);
      response.on('close', () => clearInterval(timer));
    });
  const answers = [
    await echo(bomb.origin, '--limit', 'messageMegabytes=1'),
    await echo((await pouring(2 ** 18)).origin, '--limit', 'messageMegabytes=1'),
    await echo((await pouring(1)).origin, '--timeout', '0.5'),
  ];
  expect(answers.map(({ error }) => error.code)).toEqual(['response-too-large', 'response-too-large', 'timeout']);
});

const sendEnvelope = (url: string, content: string, ...flags: string[]) =>
  latherJson(['call', '--namespace', 'urn:a', '--endpoint', url, 'a', '--envelope', '-', ...flags], {
    input: `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">${content}</s:Envelope>`,
  });

test('a token written in the envelope is not sent on to another origin either', async () => {
  const other = await serveEcho();
  const first = await serve((_request, response) => response.writeHead(307, { Location: other.origin }).end());
  await sendEnvelope(
    first.origin,
    '<s:Header><Security><UsernameToken></UsernameToken></Security></s:Header><s:Body/>',
  );
  expect([first.received.length, other.received]).toEqual([1, []]);
});

test('a name that the charset lacks is refused, and a value is written as a reference', async () => {
  const server = await serveEcho();
  const send = (body: string) => sendEnvelope(server.origin, `<s:Body>${body}</s:Body>`, '--charset', 'iso-8859-1');
  expect((await send('<ж/>')).error.message).toContain('has no "ж"');
  await send('<a b="ж">ж</a>');
  expect(server.received.map(({ body }) => String(body))).toEqual([expect.stringContaining('"&#1078;">&#1078;<')]);
});

test('a server that hangs up at once ends the call, with no time-out', async () => {
  const server = createServer((socket) => socket.on('error', () => undefined).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const answers = [
    await echo(`https://${host}`, '--timeout', '0'),
    await echo(`http://${host}`, '--timeout', '0', '--proxy', `socks5://${host}`),
  ];
  expect(answers).toMatchObject([{ exit: 3 }, { exit: 3, error: { code: 'proxy' } }]);
});

test('a password in an address is never printed', async () => {
  const { origin } = await serveEcho();
  const written = origin.replace('//', '//a:hunter2@');
  const answers = [
    await echo(written),
    await echo(written, '--dry-run'),
    await echo(written.replace('http', 'htp')),
    await echo(origin, '--proxy', 'http://a:hunter2/x@127.0.0.1:1'),
  ];
  expect(answers.map(({ exit }) => exit)).toEqual([0, 0, 2, 2]);
  expect(JSON.stringify(answers)).not.toContain('hunter2');
});

test.each(['utf8', 'latin1'] as const)('Digest hashes and answers in the charset of the realm: %s', async (charset) => {
  const bytes = (text: string) => Buffer.from(text, charset).toString('latin1');
  const md5 = (text: string) => createHash('md5').update(text, charset).digest('hex');
  const server = await serve((_request, response) =>
    response.writeHead(401, { 'WWW-Authenticate': bytes('Digest realm="Büro", nonce="1"') }).end(),
  );
  await echo(server.origin, '--user', 'zoë:pâté', '--auth', 'digest', '--header', 'X-Name: €');
  const proof = md5(`${md5('zoë:Büro:pâté')}:1:${md5('POST:/')}`);
  expect(server.received[1].headers).toMatchObject({
    authorization: bytes(`Digest username="zoë", realm="Büro", nonce="1", uri="/", response="${proof}"`),
    'x-name': Buffer.from('€').toString('latin1'),
  });
});

test('an answer that switches protocols ends the call at once', async () => {
  const server = await serve((_request, response) =>
    response.writeHead(101, { Connection: 'Upgrade', Upgrade: 'websocket' }).end(),
  );
  expect(await echo(server.origin, '--timeout', '3')).toMatchObject({
    exit: 3,
    error: { code: 'network', message: expect.stringContaining('101') },
  });
});
