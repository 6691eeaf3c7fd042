import { expect, test } from 'vitest';
import { encodeMessage } from '../../../electron/soap/message/encode-message';
import { parseInputObject } from '../../../electron/soap/message/input-value';
import { documentWsdl, field, load, registryFor } from '../../support/soap';

async function encode(
  fields: string,
  values: string,
  { types = '', headers = '{}', version = '1.1' as '1.1' | '1.2' } = {},
) {
  const definition = await load(documentWsdl(fields, types));
  const { input } = definition.bindings[0].operations[0].messages();
  const [body, blocks] = [values, headers].map((json) => parseInputObject(json, 'JSON'));
  return encodeMessage(input, body, blocks, { version, registry: registryFor(definition) }).replace(/>\s+</g, '><');
}

test.each([
  ['decimal', '1e-7', '0.0000001'],
  ['decimal', '-1.25E3', '-1250'],
  ['decimal', '1.50', '1.50'],
  ['decimal', '0.012e2', '1.2'],
  ['int', '5.0', '5'],
  ['long', '9.007199254740993e15', '9007199254740993'],
])('the %s %s is written %s', async (type, json, written) => {
  expect(await encode(field('a', `xsd:${type}`), `{"a":${json}}`)).toContain(`>${written}<`);
});

test.each(['5.5', '"5.0"'])('%s is no int', async (json) => {
  await expect(encode(field('a', 'xsd:int'), `{"a":${json}}`)).rejects.toThrow('whole number');
});

test('a choice takes the branch that lacks nothing', async () => {
  const branch = (...names: string[]) => `<xsd:sequence>${names.map((name) => field(name)).join('')}</xsd:sequence>`;
  const choice = `<xsd:choice>${branch('c', 'b', 'a')}${branch('a', 'b')}</xsd:choice>`;
  expect(await encode(choice, '{"b":"2","a":"1"}')).toMatch(/>1<.*>2</);
});

test('a required fixed attribute is filled in', async () => {
  const types = '<xsd:complexType name="T"><xsd:attribute name="v" use="required" fixed="1"/></xsd:complexType>';
  expect(await encode(field('a', 't:T'), '{"a":{}}', { types })).toContain('v="1"');
  expect(await encode(field('a', 't:T'), '{"a":{"@v":null}}', { types })).not.toContain('v="1"');
});

test('a list of QNames keeps its items', async () => {
  const types = '<xsd:simpleType name="T"><xsd:list itemType="xsd:QName"/></xsd:simpleType>';
  const xml = await encode(field('a', 't:T'), '{"a":["{urn:one}x","y"]}', { types });
  expect(xml).toContain('>one:x y<');
  expect(xml).toContain('xmlns:one="urn:one"');
});

test("a header's SOAP attributes are in the envelope's namespace", async () => {
  const headers = '{"{urn:test}H":{"#text":"1","@mustUnderstand":true,"@role":"urn:r"}}';
  const types = field('H', 'xsd:int');
  expect(await encode('', '{}', { headers, types })).toContain('soap:mustUnderstand="1" soap:actor="urn:r">1<');
  expect(await encode('', '{}', { headers, version: '1.2' })).toContain(
    'soap:mustUnderstand="true" soap:role="urn:r">1<',
  );
  const own = '<xsd:element name="H"><xsd:complexType><xsd:attribute name="role"/></xsd:complexType></xsd:element>';
  expect(await encode('', '{}', { headers: '{"H":{"@role":"admin"}}', types: own })).toContain(' role="admin"');
});
