import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { scriptApiOf } from '#shared/script-api';
import type { MockFile, MockOperation, MockResponse } from '#shared/workspace/mock';
import { validateMessage } from '../../../electron/soap/validation/validate-message';
import { allOperations } from '../../../electron/soap/wsdl/find-operation';
import { serveMock } from '../../support/mocks';
import {
  arrayType,
  definitions,
  documentWsdl,
  envelope,
  field,
  orderFields,
  orderTypes,
  registryFor,
  rpcWsdl,
} from '../../support/soap';

const echo = documentWsdl(field('text'));
const stockQuote = readFileSync('electron/samples/stockquote.wsdl', 'utf8');
const ask = (text: string, header = '') => envelope(`<t:op><t:text>${text}</t:text></t:op>`, header);
const says = (name: string, text = name): MockResponse => ({
  name,
  envelope: envelope(`<t:opResponse><t:text>${text}</t:text></t:opResponse>`),
});
const as12 = (xml: string) =>
  xml.replace('http://schemas.xmlsoap.org/soap/envelope/', 'http://www.w3.org/2003/05/soap-envelope');
const quoteNamespace = /targetNamespace="([^"]*)"/.exec(stockQuote)[1];
const quote = envelope(`<quoteForSymbol xmlns="${quoteNamespace}"><symbol>A</symbol></quoteForSymbol>`);
const edited = (operation: Partial<MockOperation>, settings: Partial<MockFile> = {}, wsdl = echo) =>
  serveMock(wsdl, { operations: [{ operation: 'op', ...operation }], ...settings });
async function answers(operation: Partial<MockOperation>, ...asked: string[]) {
  const { send } = await edited(operation);
  const results = [];
  for (const text of asked) results.push(await send(ask(text)));
  return results.map(({ values, fault }) => fault?.reason ?? values.text);
}

describe('generated responses', () => {
  test('are valid against the contract', async () => {
    const { send, definition } = await serveMock(documentWsdl(orderFields, orderTypes));
    const { status, text } = await send(envelope('<t:op/>'));
    const options = { registry: registryFor(definition), operations: allOperations(definition) };
    expect([status, await validateMessage(text, options)]).toMatchObject([
      200,
      { problems: [], identified: { direction: 'response' } },
    ]);
    expect(text).not.toContain('<!--');
  });

  test("are in the request's version of SOAP", async () => {
    const { send } = await serveMock(stockQuote);
    expect((await send(quote)).headers.get('Content-Type')).toBe('text/xml; charset=utf-8');
    const { headers, text } = await send(as12(quote), { 'Content-Type': 'application/soap+xml' });
    expect(headers.get('Content-Type')).toBe('application/soap+xml; charset=utf-8');
    expect(text).toContain('soap-envelope');
  });

  test('are a bare 202 for a one-way operation', async () => {
    const { send } = await serveMock(echo.replace('<output message="t:out"/>', '').replace(/<output>.*<\/output>/, ''));
    expect(await send(ask('a'))).toMatchObject({ status: 202, text: '' });
  });

  test('relate to a request that has a MessageID', async () => {
    const { send } = await serveMock(
      echo.replace('<output message', '<output xmlns:m="urn:m" m:Action="urn:done" message'),
    );
    const { text } = await send(ask('a', '<MessageID xmlns="http://www.w3.org/2005/08/addressing">urn:1</MessageID>'));
    expect(text).toMatch(/>urn:done<\/wsa:Action>.*>urn:1<\/wsa:RelatesTo>/s);
  });

  test('tell operations with one Body element apart by their action, and overloads by their parameters', async () => {
    const parts = { one: ['a'], two: ['a', 'b'], three: ['a', 'b'] };
    const each = (write: (name: string, index: number) => string) => Object.keys(parts).map(write).join('');
    const body = '<soap:body use="literal" namespace="urn:test"/>';
    const wsdl =
      definitions(`${each((name) => `<message name="${name}">${parts[name].map((part: string) => `<part name="${part}" type="xsd:int"/>`).join('')}</message>`)}
      <portType name="P">${each((name) => `<operation name="op"><input name="${name}" message="t:${name}"/><output message="t:one"/></operation>`)}</portType>
      <binding name="B" type="t:P"><soap:binding style="rpc" transport="http://schemas.xmlsoap.org/soap/http"/>
      ${each((name) => `<operation name="op"><soap:operation soapAction="urn:${name}"/><input name="${name}">${body}</input><output>${body}</output></operation>`)}</binding>`);
    const { send, manager } = await serveMock(wsdl);
    await send(envelope('<t:op><a>1</a></t:op>'));
    await send(envelope('<t:op><a>1</a><b>1</b></t:op>'));
    await send(envelope('<t:op><a>1</a><b>1</b></t:op>'), { SOAPAction: '"urn:three"' });
    expect(manager.log.calls().map(({ operation }) => operation)).toEqual(['op#3', 'op#2', 'op']);
  });
});

describe('refusals', () => {
  test.each([
    ['an unknown operation', envelope('<t:opp/>'), 'Client', 'Did you mean'],
    ['another namespace', envelope('<op xmlns="urn:other"/>'), 'Client', 'must be in the namespace urn:test'],
    ['an empty Body', envelope(''), 'Client', 'The Body is empty'],
    ['malformed XML', ask('a & b'), 'Client', 'not well-formed'],
    ['a control character', ask('\u0001'), 'Client', 'not well-formed'],
    ['a DTD', `<!DOCTYPE e [<!ENTITY a "b">]>${ask('a')}`, 'Client', 'document type'],
    ['JSON', '{"a": 1}', 'Client', 'not a SOAP message'],
    ['nothing', '', 'Client', 'not a SOAP message'],
    ['the other version', as12(ask('a')), 'VersionMismatch', 'takes SOAP 1.1'],
    ['no version', ask('a').replace('soap/envelope/', 'other'), 'VersionMismatch', 'neither'],
  ])('%s', async (_name, body, code, reason) => {
    const { status, fault } = await (await serveMock(echo)).send(body);
    expect([status, fault.code, fault.reason]).toEqual([500, code, expect.stringContaining(reason)]);
  });

  test('SOAP 1.2 blames the sender with the status 400', async () => {
    expect(await (await serveMock(stockQuote)).send(as12(envelope('<t:op/>')))).toMatchObject({
      status: 400,
      fault: { code: 'Sender' },
    });
  });

  test('an invalid request, or a wrong action, is refused only if the mock is told to', async () => {
    const wsdl = documentWsdl(field('text', 'xsd:int'));
    expect((await (await serveMock(wsdl)).send(ask('x'))).status).toBe(200);
    const { send } = await serveMock(wsdl, { validate: true, requireAction: true });
    expect((await send(ask('1'))).fault.reason).toContain('"urn:op"');
    expect((await send(ask('x'), { SOAPAction: '"urn:op"' })).fault.reason).toMatch(/not valid, on line 1.*"x"/);
    expect((await send(ask('1'), { SOAPAction: '"urn:op"' })).status).toBe(200);
  });
});

describe('request values', () => {
  test('land escaped, and are not expanded again', async () => {
    const template = envelope(
      '<t:opResponse a="{{request.values.text}}"><t:text>{{request.values.text}}</t:text><c><![CDATA[{{request.values.text}}]]></c></t:opResponse>',
    );
    const httpHeaders = [{ name: 'X-Echo', value: '{{request.values.text}}' }];
    const { send } = await edited(
      { responses: [{ name: 'Echo', httpHeaders, envelope: template }] },
      { variables: { own: 'no' } },
    );
    const { values, headers } = await send(ask('&lt;"{{own}}]]&gt;\nX-Other: €'));
    const text = '<"{{own}}]]>\nX-Other: €';
    expect(values).toEqual({ '@a': text, text, c: text });
    expect(headers.get('X-Echo')).toBe('<"{{own}}]]>%0AX-Other: %E2%82%AC');
  });

  test('come from headers, HTTP and XPath, and are empty where the request has none', async () => {
    const names = [
      'headers.session.id',
      'http.x-trace',
      'xpath upper-case(//*:text)',
      'operation',
      'action',
      'values.absent',
    ];
    const { send } = await edited({ responses: [says('All', names.map((name) => `{{request.${name}}}`).join())] });
    const { values } = await send(ask('a', '<t:session><id>7</id></t:session>'), {
      'X-Trace': 't',
      SOAPAction: '"urn:op"',
    });
    expect(values.text).toBe('7,t,A,op,urn:op,');
  });

  test('are read from other charsets, gzip and MTOM', async () => {
    const { send } = await edited({ responses: [says('Echo', '{{request.values.text}}')] });
    const include = '<x:Include xmlns:x="http://www.w3.org/2004/08/xop/include" href="cid:a"/>';
    const mtom = `--b\r\nContent-Type: application/xop+xml\r\n\r\n${ask(include)}\r\n--b\r\nContent-ID: <a>\r\n\r\nabc\r\n--b--`;
    const results = await Promise.all([
      send(Buffer.from(ask('é'), 'latin1'), { 'Content-Type': 'text/xml; charset=iso-8859-1' }),
      send(Buffer.from(`\uFEFF${ask('é')}`, 'utf16le')),
      send(gzipSync(ask('é')), { 'Content-Encoding': 'gzip' }),
      send(mtom, { 'Content-Type': 'multipart/related; boundary=b; type="application/xop+xml"' }),
    ]);
    expect(results.map(({ values }) => values.text)).toEqual(['é', 'é', 'é', 'YWJj']);
  });

  test('can be whole arrays among values, and a misspelt name is explained', async () => {
    const wsdl = rpcWsdl({ list: 't:List' }, arrayType('List', 'xsd:int[]'));
    const { send } = await edited(
      { responses: [{ name: 'Echo', values: { list: '{{request.values.list}}' } }] },
      {},
      wsdl,
    );
    expect((await send(envelope('<t:op><list><i>1</i><i>2</i></list></t:op>'))).values).toEqual({ list: [1, 2] });
    expect(await answers({ responses: [says('A', '{{request.value.text}}')] }, 'a')).toEqual([
      expect.stringContaining('no part of a request'),
    ]);
  });
});

describe('dispatch', () => {
  const responses = [says('a'), { ...says('off'), enabled: false }, says('b')];

  test('in sequence', async () => expect(await answers({ responses }, '', '', '')).toEqual(['a', 'b', 'a']));

  test('at random', async () => {
    expect(new Set(await answers({ responses, dispatch: 'random' }, ...Array(40).fill('')))).toEqual(
      new Set(['a', 'b']),
    );
  });

  test('by an XPath that names a response', async () => {
    const operation = { responses, dispatch: 'xpath', xpath: '//*:text' } as const;
    expect(await answers({ ...operation, default: 'a' }, 'b', 'off')).toEqual(['b', 'a']);
    expect(await answers(operation, 'c')).toEqual([expect.stringContaining('no response named "c"')]);
  });

  test('by the first match', async () => {
    const matches = [
      { xpath: 'true()', response: 'b', enabled: false },
      { xpath: '//*:text', equals: '1', response: 'b' },
      { xpath: '//*:text > 10', response: 'b' },
    ];
    expect(await answers({ responses, dispatch: 'match', matches, default: 'a' }, '1', '2', '11')).toEqual([
      'b',
      'a',
      'b',
    ]);
  });

  test('by a script, which may keep state and make a response', async () => {
    const script = `if (request.values.text === 'b') return 'b';
      const before = state.get('last');
      state.set('last', request.values.text);
      return before ? { values: { text: before } } : undefined;`;
    expect(await answers({ responses, dispatch: 'script', script, default: 'a' }, 'b', '{{$uuid}}', 'x')).toEqual([
      'b',
      'a',
      '{{$uuid}}',
    ]);
  });

  test('a script has all that the editor offers, and its failure is a fault with the line', async () => {
    const missing = scriptApiOf('mock').map(({ name }) => `${name} === undefined && '${name}'`);
    const script = `variables.set('missing', [${missing.join()}].filter(Boolean))`;
    expect(await answers({ responses: [{ ...says('A', '{{missing}}'), script }] }, 'a')).toEqual(['[]']);
    expect(await answers({ dispatch: 'script', script: '\nnope()' }, 'a')).toEqual([
      expect.stringMatching(/line 2.*nope/),
    ]);
  });
});

describe('failures on purpose', () => {
  const only = async (response: Omit<MockResponse, 'name'>, settings = {}, wsdl = echo, body = ask('a')) =>
    (await edited({ responses: [{ name: 'Only', ...response }] }, settings, wsdl)).send(body);

  test('a fault, an HTTP error and a closed connection', async () => {
    expect(await only({ fault: { code: 'sender', reason: 'No {{request.values.text}}' } })).toMatchObject({
      status: 500,
      fault: { code: 'Client', reason: 'No a' },
    });
    expect(await only({ status: 503, envelope: 'Down' })).toMatchObject({ status: 503, text: 'Down' });
    await expect(only({ disconnect: true })).rejects.toThrow('fetch failed');
  });

  test('a declared fault has its detail, and a written one follows the version of the request', async () => {
    const name = /<(?:\w+:)?fault name="([^"]*)"/.exec(stockQuote)[1];
    const written = envelope(
      '<e:Fault><faultcode>e:Client</faultcode><faultstring>No</faultstring><detail><t:why>x</t:why></detail></e:Fault>',
    );
    const responses = [
      { name, fault: { name } },
      { name: 'Written', envelope: written },
    ];
    const { send } = await serveMock(stockQuote, { operations: [{ operation: 'quoteForSymbol', responses }] });
    expect(Object.keys((await send(quote)).fault.detail)).toHaveLength(1);
    expect(await send(as12(quote))).toMatchObject({ status: 400, fault: { code: 'Sender', detail: { why: 'x' } } });
  });

  test('a delay holds up no other call', async () => {
    const { send } = await edited({ responses: [{ ...says('slow'), delay: 600 }, says('quick')] });
    const calls = [send(ask('a')), send(ask('a'))];
    for (const each of calls) each.catch(() => undefined);
    expect((await Promise.race(calls)).values.text).toBe('quick');
  });

  test('an envelope goes out in the charset that it declares', async () => {
    const { bytes, values } = await only({
      envelope: `<?xml version="1.0" encoding="ISO-8859-1"?>${says('é').envelope}`,
    });
    expect([bytes.includes(0xe9), values.text]).toEqual([true, 'é']);
  });

  test("ATL Server's quirks come with its preset", async () => {
    const wsdl = rpcWsdl({ count: 'xsd:int', list: 't:List' }, arrayType('List', 'xsd:int[]'));
    const atl = { encoding: { preset: 'atl-server' } };
    const [values, fault] = [{ values: { count: 1, list: [] } }, { fault: { reason: 'No', detail: 'Why' } }];
    expect((await only(values, {}, wsdl)).text).toMatch(/xsi:type="xsd:int".*int\[0\]/s);
    expect((await only(values, atl, wsdl)).text).toMatch(/<count>1<\/count>\s*<list xsi:nil="true"\/>/);
    expect((await only(fault, {}, wsdl)).text).toContain('<info>Why</info>');
    expect((await only(fault, atl, wsdl)).text).toContain('<detail>Why</detail>');
  });
});
