import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import type { Scope } from '#shared/workspace/scope';
import { builtInValue } from '../../../electron/settings/built-in-variables';
import { expand } from '../../../electron/settings/expand';
import { maskExchange } from '../../../electron/secrets/exchanges';
import { openDefinition } from '../../../electron/sources/open-definition';
import { sendCall } from '../../../electron/exchange/pipeline';
import type { Call } from '../../../electron/exchange/call';
import { prepare } from '../../../electron/exchange/prepare';
import { messageJson } from '../../../electron/exchange/read-body';
import { Masker } from '../../../electron/secrets/masker';
import { curlCommand } from '../../../electron/transport/curl';
import { headOf } from '../../../electron/transport/request';
import { run } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { decode, documentWsdl, encoded, envelope, field, registryFor, schema } from '../../support/soap';
import { freePort } from '../../support/stacks';
import { hasShell } from '../../support/system';

const callTo = (endpoint: string, changes: Partial<Call> = {}, ...scopes: Scope[]): Call => ({
  endpoint,
  envelope: envelope('<t:op/>'),
  registry: registryFor(),
  levels: scopes.map((scope) => ({ layer: 'folder', name: '', scope })),
  ...changes,
});
const variables = (values: Record<string, string>) =>
  new Map(Object.entries(values).map(([name, value]) => [name, { value }]));
const nowhere = 'http://127.0.0.1:9/';

describe('what is sent', () => {
  test('the action goes where each version wants it, and is never blank', async () => {
    const head = async (changes: Partial<Call>) => headOf((await prepare(callTo(nowhere, changes))).request).toString();
    expect(await head({})).toContain('SOAPAction: ""\r\n');
    const version12 = await head({
      action: 'urn:a',
      envelope: '<Envelope xmlns="http://www.w3.org/2003/05/soap-envelope"/>',
    });
    expect(version12).toContain('Content-Type: application/soap+xml; charset=utf-8; action="urn:a"');
    expect(version12).not.toContain('SOAPAction');
  });

  test('a malformed envelope goes out byte for byte', async () => {
    const server = await serve((_request, response) => response.end());
    await sendCall(callTo(server.origin, { envelope: '<a>é & \r\n<b>' }));
    expect(server.received[0].body.toString()).toBe('<a>é & \r\n<b>');
  });

  test('an inner level replaces or turns off a header of an outer one', async () => {
    const outer = {
      httpHeaders: [
        { name: 'A', value: '1' },
        { name: 'B', value: '1' },
      ],
      soapHeaders: [
        { xml: '<h:One xmlns:h="urn:h">1</h:One>', mustUnderstand: true, role: 'urn:next' },
        { xml: '<h:Two xmlns:h="urn:h"/>' },
      ],
    };
    const inner = {
      httpHeaders: [
        { name: 'a', value: '2' },
        { name: 'B', value: '', enabled: false },
      ],
      soapHeaders: [{ xml: '<x:Two xmlns:x="urn:h"/>', enabled: false }],
    };
    const { request, envelope: sent } = await prepare(callTo(nowhere, {}, outer, inner));
    expect(request.headers.filter(([name]) => name.length === 1)).toEqual([['a', '2']]);
    expect(decode(sent).headers).toEqual({ One: '1' });
    expect(sent).toMatch(/mustUnderstand="1" \w+:actor="urn:next"/);
  });

  test('a line break in a header value is refused', async () => {
    await expect(
      prepare(
        callTo(nowhere, { variables: variables({ v: 'a\r\nX: b' }) }, { httpHeaders: [{ name: 'A', value: '{{v}}' }] }),
      ),
    ).rejects.toThrow('line break');
  });

  test.skipIf(!hasShell)('the curl command sends the same request, whatever its text', async () => {
    const server = await serve((_request, response) => response.end());
    const { request } = await prepare(
      callTo(
        `${server.origin}/a?b=[1]`,
        { envelope: "@<a>it's $(echo no) `x` \\n\n é</a>" },
        { httpHeaders: [{ name: 'X-A', value: "'; echo no; '" }] },
      ),
    );
    await run('sh', ['-c', curlCommand(request)], { env: { no_proxy: '*' } });
    expect(server.received).toMatchObject([
      { url: '/a?b=[1]', body: request.body, headers: { 'x-a': "'; echo no; '" } },
    ]);
  });
});

describe('variables', () => {
  const known = variables({ v: 'a&"<b>]]>', host: 'http://h:1/p' });
  test('are escaped for the place where they land', () => {
    expect(
      decode(
        expand(
          envelope('<t:op><a b="{{v}}">{{v}}</a><c><![CDATA[{{v}}]]></c><!-- {{unknown}} --></t:op>'),
          known,
          'xml',
        ),
      ).values,
    ).toEqual({ a: { '@b': 'a&"<b>]]>', '#text': 'a&"<b>]]>' }, c: 'a&"<b>]]>' });
    expect(expand('{{host}}/x?q={{v}}', known, 'address')).toBe('http://h:1/p/x?q=a%26%22%3Cb%3E%5D%5D%3E');
    expect(expand('<a>{{{v}}}</a>', known, 'xml')).toBe('<a>a&"<b>]]></a>');
  });

  test('an unknown one stops the send, and what a server sent is never expanded again', () => {
    expect(() => expand('{{hots}}', known, 'text')).toThrow('{{hots}} is not defined');
    expect(expand('{{v}}', variables({ v: '{{password}}', password: 'x' }), 'text')).toBe('{{password}}');
  });

  test('built-in ones', () => {
    const now = new Date('2024-01-31T10:20:30Z');
    expect(
      ['$now', '$now +1M yyyy-MM-dd', '$now -90m HH:mm', '$random 4 4'].map((name) => builtInValue(name, now)),
    ).toEqual(['2024-01-31T10:20:30Z', '2024-02-29', '08:50', '4']);
    expect(builtInValue('$uuid')).not.toBe(builtInValue('$uuid'));
  });
});

describe('what comes back', () => {
  const fault = envelope('<e:Fault><faultcode>e:Client</faultcode><faultstring>No</faultstring></e:Fault>');
  test.each([200, 400, 500])('a fault is a fault under HTTP %d', async (status) => {
    const { origin } = await serve((_request, response) => xmlReply(response, fault, status));
    expect(await sendCall(callTo(origin))).toMatchObject({
      error: undefined,
      body: { message: { fault: { code: 'Client' } } },
    });
  });

  test("the reply's charset is honoured, and its bytes are kept as they came", async () => {
    const bytes = gzipSync(Buffer.from(encoded('<a>é</a>'), 'latin1'));
    const { origin } = await serve((_request, response) =>
      response
        .writeHead(200, { 'Content-Type': 'text/xml; charset=ISO-8859-1', 'Content-Encoding': 'gzip' })
        .end(bytes),
    );
    const { body, http } = await sendCall(callTo(origin));
    expect([messageJson(body, defaultLimits).values, Buffer.concat(http.received).includes(bytes)]).toEqual([
      { a: 'é' },
      true,
    ]);
  });

  test('an HTML page is explained', async () => {
    const { origin } = await serve((_request, response) =>
      response.writeHead(503).end('<html><title>Down</title></html>'),
    );
    expect((await sendCall(callTo(origin))).error.message).toMatch(/503.*HTML page titled "Down"/);
  });

  test('a refusal, a time-out and cancelling each name the cause', async () => {
    const controller = new AbortController();
    const { origin } = await serve(({ url }) => url === '/cancel' && controller.abort());
    expect((await sendCall(callTo(`http://127.0.0.1:${await freePort()}/`))).error.code).toBe('connection-refused');
    expect((await sendCall(callTo(origin, {}, { settings: { timeout: 0.05 } }))).error.code).toBe('timeout');
    expect((await sendCall(callTo(`${origin}/cancel`), { signal: controller.signal })).error.code).toBe('cancelled');
  });

  test('a reply cut short is not shown as whole, and what arrived is kept', async () => {
    const { origin } = await serve((_request, response) =>
      response.writeHead(200, { 'Content-Length': 9999 }).write(encoded('<a>1</a>'), () => response.destroy()),
    );
    const { error, http } = await sendCall(callTo(origin));
    expect([error.code, Buffer.concat(http.received).includes('<a>1</a>')]).toEqual(['connection-reset', true]);
  });
});

describe('masking', () => {
  test('finds a secret however it is escaped, and leaves names alone', () => {
    expect(
      new Masker(['pä&ss', 'key']).xml(
        '<key a="p&#228;&amp;ss" xmlns:key="urn:key">pä&#38;ss p%C3%A4%26ss monkey</key>',
      ),
    ).toBe('<key a="******" xmlns:key="urn:key">****** ****** monkey</key>');
  });

  test('leaves none in an exchange, even in a compressed echo', async () => {
    const { origin } = await serve(({ body }, response) =>
      response.writeHead(200, { 'Content-Encoding': 'gzip', 'X-Echo': 'hunter2' }).end(gzipSync(body)),
    );
    const { http } = await sendCall(callTo(`${origin}/?k=hunter2`, { envelope: encoded('<a>hunter2</a>') }));
    const { request, response, received } = await maskExchange(http, new Masker(['hunter2']));
    expect([request.url, request.body, response.headers, response.body, received].join()).not.toContain('hunter2');
    expect(Buffer.concat(received).toString()).toContain('<a>******</a>');
  });
});

describe('loading a WSDL over HTTP', () => {
  const open = (address: string) => openDefinition(address, { timeout: 5, limits: defaultLimits });

  test('a bare address is tried with each query, and imports are relative to where a redirect led', async () => {
    const wsdl = documentWsdl(field('a'), '<xsd:include schemaLocation="types.xsd"/>');
    const documents = { '/moved/main': wsdl, '/moved/types.xsd': schema('') };
    const server = await serve(({ url }, response) =>
      url === '/s?singleWsdl'
        ? response.writeHead(302, { Location: '/moved/main' }).end()
        : xmlReply(response, documents[url] ?? '', documents[url] ? 200 : 404),
    );
    expect((await open(`${server.origin}/s`)).documents).toHaveLength(2);
    expect(server.received.map(({ url }) => url)).toEqual([
      '/s?wsdl',
      '/s?WSDL',
      '/s?singleWsdl',
      '/moved/main',
      '/moved/types.xsd',
    ]);
  });

  test.each([
    [401, '', /401.*credentials/],
    [200, '<html><form><input type="password"></form></html>', /login page/],
    [200, schema(''), /schema.*not a WSDL/i],
  ])('says why not: %d %s', async (status, body, message) => {
    const { origin } = await serve((_request, response) => response.writeHead(status).end(body));
    await expect(open(`${origin}/s?wsdl`)).rejects.toThrow(message);
  });
});
