import { describe, expect, test } from 'vitest';
import { captureAll } from '../../../electron/exchange/capture';
import { prepare } from '../../../electron/exchange/prepare';
import { rewriteRequest } from '../../../electron/soap/message/rewrite';
import { allOperations } from '../../../electron/soap/wsdl/find-operation';
import { serveMock } from '../../support/mocks';
import {
  documentWsdl,
  encoded,
  envelope,
  extension,
  field,
  load,
  read,
  registryFor,
  rpcWsdl,
  sequence,
} from '../../support/soap';
import { decodeRequest } from '../../support/values';

const batch = `<xsd:complexType name="Batch"><xsd:choice maxOccurs="unbounded">${field('add', 'xsd:anyType')}${field('remove', 'xsd:QName')}</xsd:choice></xsd:complexType>`;
const types = batch + sequence(field('name'), 'Shape') + extension('Circle', 't:Shape', field('radius', 'xsd:double'));
const wsdl = documentWsdl(field('batch', 't:Batch') + field('shape', 't:Shape') + field('code', 'xsd:QName'), types);
const content =
  '<batch><add xsi:type="xsd:long">1</add><remove>o:A</remove><add>2</add></batch>' +
  '<shape xsi:type="t:Circle"><name>c</name><radius>1.50</radius></shape><code>o:Busy</code>';
const message = (wrapper: string, inside = content) =>
  envelope(`<${wrapper} xmlns="urn:test" xmlns:o="urn:other">${inside}</${wrapper}>`);
const meaning = {
  batch: {
    $content: [{ add: { $type: 'xsd:long', $value: '1' } }, { remove: '{urn:other}A' }, { add: { '#text': '2' } }],
  },
  shape: { $type: '{urn:test}Circle', name: 'c', radius: 1.5 },
  code: '{urn:other}Busy',
};
const usingAll = (from: string) =>
  `<batch>{{{${from}batch}}}</batch><shape>{{{${from}shape}}}</shape><code>{{${from}code}}</code>`;

async function sendCaptured(
  definition: Awaited<ReturnType<typeof load>>,
  response: string,
  names: string[],
  template: string,
) {
  const captures = names.map((name) => ({ variable: name, from: 'values' as const, path: name }));
  const call = {
    operation: allOperations(definition)[0],
    registry: registryFor(definition),
    levels: [{ layer: 'request' as const, name: '', scope: { captures } }],
  };
  const { captured } = await captureAll(call, read(response, definition), []);
  const variables = new Map(Array.from(captured, ([name, value]) => [name, { value }]));
  return (await prepare({ ...call, variables, endpoint: 'http://service.invalid/', envelope: template })).envelope;
}

describe('a value that is copied into another message keeps its meaning', () => {
  test('through captures, also where the prefix means something else', async () => {
    const definition = await load(wsdl);
    const template = message('op', usingAll('')).replace('xmlns:o="urn:other"', 'xmlns:o="urn:wrong"');
    const sent = await sendCaptured(definition, message('opResponse'), ['batch', 'shape', 'code'], template);
    expect(decodeRequest(definition, sent, true).values).toEqual(meaning);
  });

  test('through a capture of a struct whose parts are references', async () => {
    const node = sequence(field('n', 'xsd:int') + field('next', 't:Node', 'minOccurs="0"'), 'Node');
    const definition = await load(rpcWsdl({ v: 't:Node' }, node));
    const response = encoded('<v href="#a"/>', '<m id="a"><n href="#one"/><next href="#a"/></m><m id="one">1</m>');
    const sent = await sendCaptured(definition, response, ['v'], envelope('<t:op><v>{{{v}}}</v></t:op>'));
    const { values, findings } = decodeRequest(definition, sent, true);
    expect([values, findings]).toEqual([{ v: { n: 1, next: { $id: 'id0', n: 1, next: { $ref: '#id0' } } } }, []]);
  });

  test.each([
    [
      'values',
      { values: Object.fromEntries(Object.keys(meaning).map((name) => [name, `{{request.values.${name}}}`])) },
    ],
    ['envelope', { envelope: envelope(`<opResponse xmlns="urn:test">${usingAll('request.values.')}</opResponse>`) }],
  ])("through a mock's %s", async (_form, response) => {
    const { send, definition } = await serveMock(wsdl, {
      operations: [{ operation: 'op', responses: [{ name: 'Echo', ...response }] }],
    });
    const { text } = await send(message('op'));
    expect(decodeRequest(definition, text.replaceAll('opResponse', 'op'), true).values).toEqual(meaning);
    expect(text).toContain('>1.50<');
  });

  test('with what its start tag said, as far as the new place allows', async () => {
    const price = `<xsd:complexType name="Price"><xsd:simpleContent><xsd:extension base="xsd:int"><xsd:attribute name="unit" type="xsd:QName"/></xsd:extension></xsd:simpleContent></xsd:complexType>`;
    const codes = '<xsd:simpleType name="Codes"><xsd:list itemType="xsd:QName"/></xsd:simpleType>';
    const fields =
      field('p', 't:Price') +
      field('any', 'xsd:anyType') +
      field('c', 't:Codes') +
      field('plain', 'xsd:int', 'minOccurs="0"');
    const definition = await load(documentWsdl(fields, price + codes));
    const response = message('opResponse', '<p unit="o:kg">2</p><any xsi:type="xsd:long">5</any><c>o:a t:b</c>');
    const template = envelope(
      '<op xmlns="urn:test"><p>{{{p}}}</p><any>{{any}}</any><c>{{c}}</c><plain>{{p}}</plain></op>',
    );
    const sent = await sendCaptured(definition, response, ['p', 'any', 'c'], template);
    expect(decodeRequest(definition, sent, true).values).toEqual({
      p: { '@unit': '{urn:other}kg', '#text': 2 },
      any: { $type: 'xsd:long', $value: '5' },
      c: ['{urn:other}a', '{urn:test}b'],
      plain: 2,
    });
  });

  test("as nil, through a mock's envelope", async () => {
    const responses = [
      { name: 'Echo', envelope: envelope('<t:opResponse><t:a>{{request.values.a}}</t:a></t:opResponse>') },
    ];
    const { send } = await serveMock(documentWsdl(field('a', 'xsd:int', 'nillable="true"')), {
      operations: [{ operation: 'op', responses }],
    });
    expect((await send(message('op', '<a xsi:nil="true"/>'))).values).toEqual({ a: null });
  });

  test('into a new contract', async () => {
    const [before, after] = await Promise.all([
      load(wsdl),
      load(wsdl.replace('name="name"', 'name="name" minOccurs="0"')),
    ]);
    const side = (definition: typeof before) => ({
      operation: allOperations(definition)[0],
      registry: registryFor(definition),
    });
    const { envelope: rewritten, misfits } = rewriteRequest(message('op'), side(before), side(after));
    expect([decodeRequest(after, rewritten, true).values, misfits]).toEqual([meaning, []]);
  });
});
