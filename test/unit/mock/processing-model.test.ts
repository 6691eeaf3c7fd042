import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { text as textOf } from 'node:stream/consumers';
import { afterAll, describe, expect, test } from 'vitest';
import { startSamples } from '../../../electron/samples/server';
import { validateMessage } from '../../../electron/soap/validation/validate-message';
import { post, serveMock } from '../../support/mocks';
import { envelope, registryFor, rpcWsdl } from '../../support/soap';

const samples = await startSamples(0);
afterAll(() => samples.close());

const stockQuote = readFileSync('electron/samples/stockquote.wsdl', 'utf8');
const quote = (header = '') =>
  envelope('<quoteForSymbol xmlns="urn:stock:quotes"><symbol>IBM</symbol></quoteForSymbol>', header);
const as12 = (xml: string) =>
  xml.replace('http://schemas.xmlsoap.org/soap/envelope/', 'http://www.w3.org/2003/05/soap-envelope');
const type12 = { 'Content-Type': 'application/soap+xml' };
const mandatory = '<t:Ticket e:mustUnderstand="1"/>';
const role12 = (name: string) => `e:role="http://www.w3.org/2003/05/soap-envelope/role/${name}"`;

describe.each([
  ['a sample service', async () => `${samples.origin}/stockquote`],
  ['a mock that checks mustUnderstand', async () => (await serveMock(stockQuote, { mustUnderstand: true })).url],
])('%s', (_name, start) => {
  test('refuses a mandatory header that it does not know, with 500 in both versions', async () => {
    const url = await start();
    const [old, recent] = [await post(url, quote(mandatory)), await post(url, as12(quote(mandatory)), type12)];
    for (const { status, fault, text } of [old, recent]) {
      expect([status, fault.code, fault.reason]).toEqual([500, 'MustUnderstand', expect.stringContaining('Ticket')]);
      expect((await validateMessage(text, { registry: registryFor() })).problems).toEqual([]);
    }
    expect(old.text).not.toContain('NotUnderstood');
    expect(recent.text).toMatch(/NotUnderstood [^>]*qname="\w+:Ticket"/);
    expect(recent.headers.get('Content-Type')).toContain('application/soap+xml');
  });

  test.each([
    [quote('<t:Ticket e:mustUnderstand="0"/>'), 200],
    [quote('<t:Ticket mustUnderstand="1"/>'), 200],
    [quote('<t:Ticket e:mustUnderstand="1" e:actor="urn:gateway"/>'), 200],
    [quote('<t:Ticket e:mustUnderstand="1" e:actor="http://schemas.xmlsoap.org/soap/actor/next"/>'), 500],
    [quote('<To xmlns="http://www.w3.org/2005/08/addressing" e:mustUnderstand="1"/>'), 200],
    [as12(quote(`<t:Ticket e:mustUnderstand="true" ${role12('none')}/>`)), 200],
    [as12(quote(`<t:Ticket e:mustUnderstand="true" ${role12('ultimateReceiver')}/>`)), 500],
  ])('heeds only the mandatory blocks that are meant for it (%#)', async (request, status) => {
    expect((await post(await start(), request)).status).toBe(status);
  });

  test('answers an unknown envelope with the versions that it has', async () => {
    const { status, fault, text } = await post(await start(), quote().replace('soap/envelope/', 'other'));
    expect([status, fault.code, text.match(/<\w+:SupportedEnvelope/g).length]).toEqual([500, 'VersionMismatch', 2]);
  });

  test('names the methods that it allows', async () => {
    const { status, headers } = await fetch(await start(), { method: 'PUT' });
    expect([status, headers.get('Allow')]).toEqual([405, expect.stringContaining('POST')]);
  });

  test('takes a head of the size of a Kerberos ticket, and one with no Host', async () => {
    const { port, pathname } = new URL(await start());
    const head = `Authorization: Negotiate ${'a'.repeat(64_000)}\r\nContent-Length: ${quote().length}\r\nConnection: close`;
    const socket = connect(Number(port), '127.0.0.1');
    socket.write(`POST ${pathname} HTTP/1.1\r\n${head}\r\n\r\n${quote()}`);
    expect(await textOf(socket)).toMatch(/^HTTP\/1.1 200/);
  });

  test('keeps an idle connection for longer than a tester pauses', async () => {
    expect((await post(await start(), quote())).headers.get('Keep-Alive')).toBe('timeout=120');
  });
});

test.each(['ultramax', 'addressbook'])('%s answers SOAP 1.2 with VersionMismatch', async (name) => {
  const { status, fault } = await post(`${samples.origin}/${name}`, as12(quote()), type12);
  expect([status, fault.code]).toEqual([500, 'VersionMismatch']);
});

test('a header that the contract declares is understood', async () => {
  const request = envelope(
    '<GetUser xmlns="urn:UltraMaxService"/>',
    '<m_Header xmlns="urn:UltraMaxService" e:mustUnderstand="1"/>',
  );
  const { send } = await serveMock(samples.definitions.get('ultramax'), { mustUnderstand: true });
  expect((await send(request)).status).toBe(200);
});

test('a mock takes any mandatory header unless it is told to check', async () => {
  expect((await (await serveMock(stockQuote)).send(quote(mandatory))).status).toBe(200);
});

test('a body that cannot be read is refused in the version of its media type', async () => {
  const { status, fault } = await (await serveMock(stockQuote)).send('x', { ...type12, 'Content-Encoding': 'gzip' });
  expect([status, fault.code]).toEqual([400, 'Sender']);
});

test('a written MustUnderstand fault keeps its code in the other version', async () => {
  const written = envelope('<e:Fault><faultcode>e:MustUnderstand</faultcode><faultstring>No</faultstring></e:Fault>');
  const operations = [{ operation: 'quoteForSymbol', responses: [{ name: 'No', envelope: written }] }];
  const { status, fault } = await (await serveMock(stockQuote, { operations })).send(as12(quote()), type12);
  expect([status, fault.code]).toEqual([500, 'MustUnderstand']);
});

test('a fault has the action that WS-Addressing gives to those of SOAP', async () => {
  const id = '<MessageID xmlns="http://www.w3.org/2005/08/addressing">urn:1</MessageID>';
  const { send } = await serveMock(stockQuote, { mustUnderstand: true });
  expect((await send(quote(id + mandatory))).text).toContain('/2005/08/addressing/soap/fault<');
});

test('an encoded response in SOAP 1.2 names its return value, and no parameter as one', async () => {
  const wsdl = rpcWsdl({ total: 'xsd:int' }).replace('wsdl/soap/', 'wsdl/soap12/');
  const answer = async (text: string) => (await serveMock(text)).send(as12(envelope('<t:op/>')), type12);
  const { text, values } = await answer(wsdl.replace('name="total"', 'name="count"'));
  expect(text).toMatch(/<rpc:result[^>]*>total<\/rpc:result>\s*<total/);
  expect(Object.keys(values)).toEqual(['total']);
  expect((await answer(wsdl)).text).not.toContain('rpc:result');
});
