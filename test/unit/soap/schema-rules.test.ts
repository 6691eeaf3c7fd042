import { describe, expect, test } from 'vitest';
import { sampleRequest } from '../../../electron/soap/message/sample-message';
import { validateMessage } from '../../../electron/soap/validation/validate-message';
import { ruleCases } from '../../support/schema-rules';
import {
  documentWsdl,
  envelope,
  field,
  load,
  registryFor,
  restricted,
  rulesOf,
  schema,
  sequence,
} from '../../support/soap';

async function contract(fields: string, types = '', others?: Record<string, string>) {
  const definition = await load(documentWsdl(fields, types, { results: '' }), others);
  const { operations } = definition.bindings[0];
  const registry = registryFor(definition);
  const validate = (xml: string, engine?: 'model') => validateMessage(xml, { registry, operations, engine });
  return {
    validate,
    sample: (requiredOnly = false) => sampleRequest(operations[0], { registry, requiredOnly }),
    broken: async (content: string) =>
      rulesOf((await validate(envelope(`<t:op>${content}</t:op>`), 'model')).problems).join(' '),
  };
}

const facets = (values: Record<string, string>) =>
  Object.entries(values)
    .map(([facet, value]) => `<xsd:${facet} value="${value}"/>`)
    .join('');

describe.each(ruleCases)('$name', ({ fields, types, contents }) => {
  test.each(Object.entries(contents))('%s', async (content, rules) => {
    expect(await (await contract(fields, types)).broken(content)).toBe(rules);
  });

  test('its samples are valid', async () => {
    const { validate, sample } = await contract(fields, types);
    for (const xml of [sample(), sample(true)]) expect((await validate(xml, 'model')).problems).toEqual([]);
  });
});

const lists = `<xsd:simpleType name="Ints"><xsd:list itemType="xsd:int"/></xsd:simpleType>
  <xsd:simpleType name="Either"><xsd:union memberTypes="xsd:int xsd:boolean"/></xsd:simpleType>`;

test.each<[string, Record<string, string>, string[], string[]]>([
  ['t:Ints', { enumeration: '1 2' }, [' 01  +2 '], ['2 1', '1']],
  ['t:Ints', { length: '2', pattern: '\\d \\d' }, ['1\n2'], ['1', '1 22']],
  ['t:Either', { enumeration: '1' }, ['01'], ['true']],
  ['t:Either', { pattern: '\\d' }, [' 1 '], ['true']],
  ['xsd:NMTOKENS', { length: '2' }, ['a b'], ['a']],
  ['xsd:hexBinary', { enumeration: '0F' }, ['0f'], ['0E']],
  ['xsd:base64Binary', { length: '1' }, ['A A = ='], ['AAA=', 'AB==']],
  ['xsd:QName', { enumeration: 't:a' }, ['t:a'], ['xsd:a', 'a', 'q:a']],
  ['xsd:float', { maxInclusive: '1' }, ['1.00000001', '-INF'], ['NaN', '1.001', '+INF']],
  ['xsd:double', { enumeration: 'NaN' }, ['NaN'], ['0']],
  [
    'xsd:dateTime',
    { minInclusive: '2000-01-01T00:00:00Z' },
    ['1999-12-31T24:00:00Z', '2000-01-01T14:00:01', '12000-01-01T00:00:00'],
    ['2000-01-01T14:00:00'],
  ],
  [
    'xsd:dateTime',
    { maxInclusive: '2000-01-01T00:00:00Z' },
    ['2000-01-01T01:00:00+01:00'],
    ['2000-01-01T00:00:00.0001Z'],
  ],
  ['xsd:date', { enumeration: '2000-01-02+12:00' }, ['2000-01-01-12:00'], ['2000-01-02']],
  ['xsd:gYear', { minExclusive: '3000' }, ['10000'], ['-40000']],
  ['xsd:gMonthDay', {}, ['--02-29'], ['--02-30', '--04-31']],
  ['xsd:duration', { maxInclusive: 'P1M' }, ['P27D', 'PT.5S'], ['P30D']],
  ['xsd:duration', { enumeration: 'P1Y' }, ['P12M'], ['P365D']],
  ['xsd:anyURI', { maxLength: '20' }, ['', 'a b', 'http://[::1]/é'], ['50%', 'a#b#c', '1a:b', 'http://a/[b]']],
  ['xsd:NCName', {}, ['é·'], ['·', 'a:b', 'Ⅰ']],
  ['xsd:string', { pattern: '\\p{IsThai}\\P{IsBasicLatin}\\p{IsGothic}' }, ['กé𐌰'], ['aé𐌰', 'กa𐌰', 'กéé']],
  ['xsd:string', { pattern: '[\\i-[a-y-[m]]][\\w-[\\d]]' }, ['m+', 'zé'], ['aa', 'z1', 'z_']],
  ['xsd:dateTime', { pattern: '.*\\.\\d{3}\\+01:00' }, ['2020-01-01T00:00:00.123+01:00'], ['2020-01-01T00:00:00Z']],
  ['xsd:anyURI', { length: '5' }, ['a:bcd'], ['http:']],
  ['xsd:date', { pattern: '\\d{4}-\\d2-\\d5' }, ['2020-12-15'], ['2020-22-15']],
  ['xsd:dateTime', { pattern: '.*\\.\\d{6}Z' }, ['2020-01-01T00:00:00.123456Z'], ['2020-01-01T00:00:00Z']],
])('%s with %j', async (base, values, valid, invalid) => {
  const { broken, validate, sample } = await contract(field('a', 't:T'), lists + restricted('T', base, facets(values)));
  for (const text of valid) expect([text, await broken(`<t:a>${text}</t:a>`)]).toEqual([text, '']);
  for (const text of invalid) expect([text, await broken(`<t:a>${text}</t:a>`)]).toEqual([text, 'invalid-value']);
  expect((await validate(sample(), 'model')).problems).toEqual([]);
});

test('a pattern that cannot be read is said to be unchecked', async () => {
  const { broken } = await contract(
    field('a', 't:T'),
    restricted('T', 'xsd:string', facets({ pattern: '\\p{IsKlingon}' })),
  );
  expect(await broken('<t:a>x</t:a>')).toBe('unchecked-pattern');
});

test('a redefined group may use a type of its own name, from a schema with no namespace', async () => {
  const group = (content: string) => `<xsd:group name="G"><xsd:sequence>${content}</xsd:sequence></xsd:group>`;
  const { broken } = await contract(
    '<xsd:group ref="t:G"/>',
    `<xsd:redefine schemaLocation="r.xsd">${group(`<xsd:group ref="t:G"/>${field('b', 't:G')}`)}</xsd:redefine>`,
    { 'r.xsd': schema(group(field('a', 'G')) + restricted('G', 'xsd:int', ''), 'elementFormDefault="qualified"') },
  );
  expect(await broken('<t:a>1</t:a><t:b>2</t:b>')).toBe('');
  expect(await broken('<t:a>x</t:a><t:b>y</t:b>')).toBe('invalid-value invalid-value');
});

describe('libxml2 decides nothing', () => {
  test('what it alone refuses is a warning', async () => {
    const { validate } = await contract(field('a', 'xsd:QName', 'fixed="t:x"'));
    expect(await validate(envelope('<t:op><t:a xmlns:p="urn:test">p:x</t:a></t:op>'))).toMatchObject({
      valid: true,
      checkedBy: 'libxml2',
      problems: [{ rule: 'schema', severity: 'warning', message: expect.stringContaining('libxml2 would refuse') }],
    });
  });

  test('what it overlooks is still an error', async () => {
    const { validate } = await contract(field('a', 'xsd:IDREF'));
    expect(await validate(envelope('<t:op><t:a>x</t:a></t:op>'))).toMatchObject({
      valid: false,
      checkedBy: 'libxml2',
      problems: [{ message: 'a refers to "x", but nothing has that ID.' }],
    });
  });
});

describe('what real stacks add to a literal message', () => {
  const z = 'xmlns:z="http://schemas.microsoft.com/2003/10/Serialization/"';
  const include = '<x:Include xmlns:x="http://www.w3.org/2004/08/xop/include" href="cid:1"/>';
  const dataSet =
    '<xsd:schema/><d:diffgram xmlns:d="urn:schemas-microsoft-com:xml-diffgram-v1"><Row xsi:type="Own"/></d:diffgram>';
  const optional = 'minOccurs="0" maxOccurs="2"';
  const fields =
    field('p', 't:Person', optional) +
    field('file', 'xsd:base64Binary', optional) +
    field('count', 'xsd:int', optional) +
    field('set', 't:Set', optional);
  const types = sequence(field('name'), 'Person') + sequence('<xsd:any namespace="urn:typed"/>', 'Set');
  test.each([
    [`<t:p ${z} z:Id="i1"><t:name/></t:p><t:p ${z} z:Ref="i1"/>`, []],
    [`<t:p ${z} z:Id="1" z:Size="1"><t:name z:Id="2"/></t:p><t:p ${z} z:Ref="1" xsi:nil="true"/>`, []],
    [`<t:p ${z} z:Ref="9"/>`, ['dangling-reference']],
    [`<t:file>${include}</t:file><t:file href="cid:2"/>`, []],
    [`<t:count>${include}</t:count>`, ['unexpected-element']],
    [`<t:set>${dataSet}</t:set>`, []],
  ])('%s', async (content, rules) => {
    const { validate } = await contract(fields, types);
    expect(rulesOf((await validate(envelope(`<t:op>${content}</t:op>`))).problems)).toEqual(rules);
  });
});

test('a sample keeps a reference when it has a key, and leaves it out when it has none', async () => {
  const withId = await contract(field('to', 'xsd:IDREF', 'minOccurs="0"') + field('id', 'xsd:ID'));
  expect(withId.sample()).toMatch(/to>id1<.*id>id1</s);
  const withoutId = await contract(field('to', 'xsd:IDREF', 'minOccurs="0"') + field('name'));
  expect(withoutId.sample()).not.toContain(':to');
});

test('a sample shows an optional attribute of an inner element', async () => {
  const { sample } = await contract(
    '<xsd:element name="a"><xsd:complexType><xsd:attribute name="sku"/></xsd:complexType></xsd:element>',
  );
  expect(sample()).toContain('sku="string"');
  expect(sample(true)).not.toContain('sku');
});

test("a literal Map follows the contract's definition of it", async () => {
  const apache = 'http://xml.apache.org/xml-soap';
  const { broken, validate, sample } = await contract(
    field('m', 'a:Map', `xmlns:a="${apache}"`),
    `<xsd:import namespace="${apache}" schemaLocation="map.xsd"/>`,
    { 'map.xsd': schema(sequence(field('entry'), 'Map'), `targetNamespace="${apache}"`) },
  );
  expect(await broken('<t:m><entry/><junk/></t:m>')).toBe('unexpected-element');
  expect((await validate(sample())).problems).toEqual([]);
});
