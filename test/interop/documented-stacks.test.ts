// ATL Server, Apache SOAP and Oracle SOAP cannot be run. These tests hold Lather to published accounts of them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Mapping } from '#shared/workspace/mapping';
import { registryOf, type Level } from '../../electron/settings/levels';
import { sendCall } from '../../electron/exchange/pipeline';
import { startSamples, type SampleServer } from '../../electron/samples/server';
import { readDescriptor, writeMappings } from '../../electron/soap/mapping/descriptor';
import { toJson } from '../../electron/soap/message/to-json';
import { call, callWithoutWsdl, latherJson } from '../support/cli';
import { serve } from '../support/fixtures';
import { xmlReply } from '../support/servers';
import {
  arrayType,
  decode,
  encoded,
  envelope,
  field,
  load,
  rpcWsdl,
  rulesOf,
  sequence,
  temporaryFolder,
} from '../support/soap';

let samples: SampleServer;
beforeAll(async () => void (samples = await startSamples(0)));
afterAll(() => samples.close());

describe('ATL Server and .NET against Apache SOAP clients', () => {
  const ultraMax = async (operation: string, args = {}, ...flags: string[]) => {
    const { headers } = await call(`${samples.origin}/ultramax`, 'LogOn', { login: 'demo', password: 'demo' });
    return call(`${samples.origin}/ultramax`, operation, args, '--soap-header', JSON.stringify(headers), ...flags);
  };
  const user: Mapping = {
    type: '{urn:test}User',
    codec: 'struct',
    fields: [
      { name: 'age', type: 'xsd:int' },
      { name: 'friends', type: '{urn:test}User[]' },
    ],
  };

  test('no xsi:type: the WSDL types results, through nested structs and array items', async () => {
    expect((await ultraMax('GetUsers', { filter: 'zo' })).values.return).toMatchObject([
      { Age: 29, Active: true, UserID: '2', Roles: ['Editor', 'Reviewer'] },
    ]);
  });

  test.each(['return', 't:return'])('no xsi:type: one mapping types <%s>, with or without its namespace', (name) => {
    const xml = encoded(`<${name}><t:age>3</t:age><friends><x><age>4</age></x></friends></${name}>`);
    expect(decode(xml, undefined, [user, { element: '{urn:test}return', as: 'User' }]).values).toEqual({
      return: { age: 3, friends: [{ age: 4 }] },
    });
    expect(decode(xml).values.return.age).toBe('3');
  });

  test('xsi:nil for an empty array: nil is nil and is pointed out, or is read as empty; later parameters are unaffected', async () => {
    const definition = await load(rpcWsdl({ list: 't:List', count: 'xsd:int' }, arrayType('List', 'xsd:int[]')));
    const xml = encoded('<list xsi:nil="1"/><count>0</count>');
    expect(decode(xml, definition)).toMatchObject({
      values: { list: null, count: 0 },
      findings: [{ rule: 'nil-array' }],
    });
    expect(decode(xml, definition, [{ element: 'list', nilAsEmpty: true }])).toMatchObject({
      values: { list: [], count: 0 },
      findings: [],
    });
  });

  test('FirstName for firstName: exact first, then ignoring case with a finding, and never a guess', async () => {
    const one = await load(rpcWsdl({ r: 't:P' }, sequence(field('age', 'xsd:int'), 'P')));
    expect(decode(encoded('<r><Age>3</Age></r>'), one)).toMatchObject({
      values: { r: { age: 3 } },
      findings: [{ rule: 'field-case' }],
    });
    const two = await load(rpcWsdl({ r: 't:P' }, sequence(field('id', 'xsd:int') + field('ID', 'xsd:boolean'), 'P')));
    expect(decode(encoded('<r><ID>1</ID><id>1</id></r>'), two)).toMatchObject({
      values: { r: { ID: true, id: 1 } },
      findings: [],
    });
    expect(decode(encoded('<r><Id>1</Id></r>'), two)).toMatchObject({
      values: { r: { Id: '1' } },
      findings: [{ message: expect.stringContaining('neither') }],
    });
  });

  test('several output parameters: each is named, in any order', async () => {
    expect(Object.keys((await ultraMax('GetTrialPeriodSpan')).values)).toEqual(['start', 'end']);
    const definition = await load(rpcWsdl({ start: 'xsd:int', end: 'xsd:boolean' }));
    expect(decode(encoded('<end>1</end><start>1</start>'), definition).values).toEqual({ start: 1, end: true });
  });

  test('a session in a response header: it is captured once and sent from then on', async () => {
    const scope = { captures: [{ variable: 'session', from: 'headers' as const, path: 'm_Header.m_SessionID' }] };
    const header = {
      xml: '<u:m_Header xmlns:u="urn:UltraMaxService"><m_SessionID>{{session}}</m_SessionID></u:m_Header>',
    };
    const send = (name: string, content: string, level: Level['scope'], variables = new Map()) =>
      sendCall({
        endpoint: `${samples.origin}/ultramax`,
        action: `#${name}`,
        envelope: envelope(`<u:${name} xmlns:u="urn:UltraMaxService">${content}</u:${name}>`),
        levels: [{ layer: 'service', name: '', scope: level }],
        registry: registryOf([], undefined, name),
        variables,
      });
    const { captured } = await send('LogOn', '<login>demo</login><password>demo</password>', scope);
    expect((await send('GetUser', '', {})).http.response.status).toBe(500);
    expect(
      (await send('GetUser', '', { soapHeaders: [header] }, new Map([['session', { value: captured.get('session') }]])))
        .http.response.status,
    ).toBe(200);
  });

  test("bare text in a fault's detail: the text either way, else the fault string", async () => {
    expect((await call(`${samples.origin}/ultramax`, 'LogOn', { login: 'demo', password: 'no' })).fault).toMatchObject({
      code: 'Server',
      reason: 'SOAP Server Application Faulted',
      detailText: 'Invalid login or password.',
    });
    const detailText = (detail: string) =>
      decode(envelope(`<e:Fault><faultcode>e:Server</faultcode><faultstring>why</faultstring>${detail}</e:Fault>`))
        .fault.detailText;
    expect(
      ['<detail> bare </detail>', '<detail><info>wrapped</info></detail>', '<detail/>', ''].map(detailText),
    ).toEqual(['bare', 'wrapped', 'why', 'why']);
  });

  test("one call's mappings never reach another's, even at the same time", async () => {
    const waiting: (() => void)[] = [];
    const { origin } = await serve(
      (_request, response) =>
        waiting.push(() => xmlReply(response, encoded('<return>1</return>'))) === 3 &&
        waiting.reverse().forEach((answer) => answer()),
    );
    const shared = registryOf([], undefined, 'op');
    const send = async (mappings: Mapping[]) =>
      toJson(
        (
          await sendCall({
            endpoint: origin,
            envelope: envelope(''),
            levels: [],
            registry: shared.with('request', mappings),
          })
        ).body.message.values,
      );
    expect(
      await Promise.all([
        send([{ element: 'return', as: 'xsd:int' }]),
        send([]),
        send([{ element: 'return', as: 'xsd:boolean' }]),
      ]),
    ).toEqual([{ return: 1 }, { return: '1' }, { return: true }]);
  });

  test('a failure on the client is an error, never an empty result', async () => {
    const { origin } = await serve((_request, response) =>
      xmlReply(response, encoded('<return>1</return>').slice(0, -30)),
    );
    const answer = await callWithoutWsdl(origin, 'urn:test', 'op');
    expect([answer.exit, rulesOf(answer.findings)]).toEqual([1, ['not-well-formed']]);
  });
});

describe('Apache SOAP and Oracle SOAP', () => {
  const descriptorFile = 'electron/samples/addressbook-descriptor.xml';
  const book = (operation: string, args = {}, ...flags: string[]) =>
    callWithoutWsdl(
      `${samples.origin}/addressbook`,
      'urn:www-oracle-com:AddressBook',
      operation,
      args,
      '--mappings',
      descriptorFile,
      ...flags,
    );

  test('a call needs no WSDL: router, target object URI, method and typed parameters', async () => {
    const phoneNumber = { areaCode: 1, exchange: '02', number: '03' };
    const address = { streetNum: 1, streetName: 'A', city: 'B', state: 'C', zip: 4, phoneNumber };
    expect(
      (
        await book('addEntry', {
          name: 'N',
          address: { $type: 'address', ...address, phoneNumber: { $type: 'phone', ...phoneNumber } },
        })
      ).exit,
    ).toBe(0);
    expect((await book('getAddressFromName', { name: 'N' })).values.return).toEqual(address);
    expect((await book('getSum', { integerArray: [1, 2] }, '--xsi-type', 'omit')).exit).toBe(1);
  });

  test('the router dispatches on the namespace; SOAPAction is ignored; a time-out of 0 is none', async () => {
    expect((await book('getSum', { integerArray: [1, 2] }, '--action', 'anything', '--timeout', '0')).values).toEqual({
      return: 3,
    });
    expect(
      (await callWithoutWsdl(`${samples.origin}/addressbook`, 'urn:other', 'getSum', { integerArray: [1] })).fault
        .reason,
    ).toContain('urn:other');
  });

  test.each([
    ['1999', '1999'],
    ['2000', '2000/10'],
  ])('the %s schema namespaces, both ways', async (year, path) => {
    const { envelope: xml } = await book('op', { count: 1, none: null }, '--schema-year', year, '--dry-run');
    expect(xml).toContain(`"http://www.w3.org/${path}/XMLSchema-instance"`);
    expect(xml).toContain('xsi:null="1"');
    expect(decode(xml).values).toEqual({ count: 1, none: null });
  });

  test("literal XML as the call's style is the default for its result", async () => {
    expect((await book('getAllListings', {}, '--literal-xml')).values.return.$xml).toMatch(/^<AddressBook>/);
  });

  test('a parameter overrides the style of the call, in either direction', async () => {
    expect(
      (await book('putListings', { el: { $xml: '<AddressBook><Listing><Name>Q</Name></Listing></AddressBook>' } }))
        .values,
    ).toEqual({ return: 1 });
    const { envelope: mixed } = await book(
      'op',
      { token: 5, query: { $xml: '<q a="1"/>' } },
      '--literal-xml',
      '--dry-run',
    );
    expect(mixed).toMatch(/:op soap:encodingStyle="[^"]*literalxml"[^]*<token [^>]*soap\/encoding\//);
    expect(decode(mixed).values).toEqual({ token: 5, query: { $xml: '<q a="1"/>' } });
  });

  test("a deployment descriptor gives methods and mappings, in Apache's namespace or Oracle's", () => {
    const text = readFileSync(descriptorFile, 'utf8');
    for (const each of [
      text,
      text.replace(/xmlns:isd="[^"]*"/, 'xmlns:isd="http://xmlns.oracle.com/soap/2001/04/deploy/service"'),
    ]) {
      const {
        services: [service],
        problems,
      } = readDescriptor(each);
      expect([service.namespace, service.methods.length, problems]).toEqual(['urn:www-oracle-com:AddressBook', 5, []]);
      expect(service.mappings).toMatchObject([
        { type: '{urn:xml-soap-address-demo}address', codec: 'struct' },
        { codec: 'struct' },
      ]);
      expect(readDescriptor(writeMappings(service.mappings)).mappings).toEqual(service.mappings);
    }
  });

  test('a descriptor is validated, with line numbers', async () => {
    const file = join(temporaryFolder(), 'broken.xml');
    writeFileSync(
      file,
      '<service id="urn:a">\n<provider methods="a"/>\n<mappings>\n<map encodingStyle="x" qname="nowhere:b"/>\n</mappings></service>',
    );
    expect(await latherJson(['decode', '-', '--mappings', file], { input: encoded('') })).toMatchObject({
      exit: 2,
      error: { line: 4, message: expect.stringContaining('nowhere:b') },
    });
  });

  test("Axis's WSDD says the same with typeMapping, beanMapping and arrayMapping", () => {
    const {
      services: [service],
    } = readDescriptor(`<deployment xmlns:b="urn:b"><service name="S"><parameter name="allowedMethods" value="a, b"/>
      <beanMapping qname="b:Bean" languageSpecificType="java:x.Bean"/><arrayMapping qname="b:Beans" innerType="b:Bean"/>
      <typeMapping qname="b:Table" serializer="org.apache.axis.encoding.ser.MapSerializerFactory"/></service></deployment>`);
    expect(service).toMatchObject({
      methods: [{ name: 'a' }, { name: 'b' }],
      mappings: [{ codec: 'struct' }, { codec: 'array', of: '{urn:b}Bean' }, { codec: 'map' }],
    });
  });
});
