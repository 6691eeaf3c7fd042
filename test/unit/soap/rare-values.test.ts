// Cases that the generated tests reach only in their long run.
import { describe, expect, test } from 'vitest';
import { ownErrors, samplesOf, subjectOf } from '../../laws/trip';
import {
  arrayType,
  documentWsdl,
  envelope,
  extension,
  field,
  load,
  restricted,
  rpcWsdl,
  sequence,
} from '../../support/soap';
import { decodeRequest, encodeRequest } from '../../support/values';

const numbers = '<xsd:simpleType name="Numbers"><xsd:list itemType="xsd:int"/></xsd:simpleType>';
const literal = (content: string) => envelope(`<op xmlns="urn:test">${content}</op>`);
const lossesIn = (...args: Parameters<typeof decodeRequest>): string =>
  decodeRequest(...args)
    .findings.flatMap(({ rule, message }: any) => (rule === 'lossy-json' ? message : []))
    .join('\n');

describe('the exact form', () => {
  test.each([
    ['an empty list beside its default', field('v', 't:Numbers', 'default="1" maxOccurs="2"'), '<v> </v><v/>'],
    ['white space beside an id', '<xsd:any processContents="lax"/>', '<v id="a"> </v>'],
    ['an unknown xsi attribute', '<xsd:any processContents="lax"/>', '<v xsi:other="a"/>'],
    ['nil with a value', '<xsd:any processContents="lax"/>', '<v xsi:type="xsd:int" xsi:nil="true">1</v>'],
    ['empty lists under a wildcard', '<xsd:any maxOccurs="2"/>', '<either/><either/>'],
  ])('keeps %s', async (_name, fields, content) => {
    const either =
      '<xsd:element name="either"><xsd:simpleType><xsd:union memberTypes="t:Numbers"/></xsd:simpleType></xsd:element>';
    const definition = await load(documentWsdl(fields, numbers + either));
    const sent = encodeRequest(definition, decodeRequest(definition, literal(content), true).values);
    expect(sent).toMatchObject({ content, warnings: [] });
  });

  test('keeps the sizes of an array with no rows, and refuses sizes that do not fit', async () => {
    const definition = await load(rpcWsdl({ v: 't:Grid' }, arrayType('Grid', 'xsd:int[,]')));
    const xml = envelope('<t:op><v enc:arrayType="xsd:int[0,2]"/></t:op>');
    const { values } = decodeRequest(definition, xml, true);
    expect(values).toEqual({ v: { $sizes: [0, 2], $value: [] } });
    expect(encodeRequest(definition, values).content).toContain('arrayType="xsd:int[0,2]"');
    expect(lossesIn(definition, xml, false)).toContain('the sizes of the empty array v');
    expect(() => encodeRequest(definition, { v: { $sizes: [0, 2], $value: [[1]] } })).toThrow('a size of 1 by 1');
    expect(() => encodeRequest(definition, { v: { $sizes: 2, $value: [] } })).toThrow('not a list of whole numbers');
  });
});

test.each([
  ['<v xmlns:a="http://xml.apache.org/xml-soap" xsi:type="a:Map"/>', 'that v is a map'],
  ['<v enc:arrayType="xsd:int[0]"/>', 'the type of the array v'],
  ['<v enc:arrayType="xsd:int[1,1,2]" enc:offset="[0,0,1]"><i>1</i></v>', 'which items of v are left out'],
])('the plain form of %s has a finding', async (content, lost) => {
  const definition = await load(rpcWsdl({ v: 'xsd:anyType' }));
  expect(lossesIn(definition, envelope(`<t:op>${content}</t:op>`), false)).toContain(lost);
});

test('a default meets an xsi:type in its canonical form', async () => {
  const subject = await subjectOf(
    documentWsdl(field('d', 'xsd:decimal', 'default="7"') + field('i', 'xsd:int', 'default="+07"')),
  );
  const errors = await ownErrors(subject, literal('<d xsi:type="xsd:int"/><i xsi:type="xsd:byte"/>'));
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('The default of d is "7.0"')]);
});

test.each([
  ['a type that is blocked', field('v', 't:Base', 'block="#all"'), ''],
  [
    'keys that cannot differ',
    field('v', 't:One', 'minOccurs="2" maxOccurs="2"'),
    '<xsd:unique name="u"><xsd:selector xpath="t:v"/><xsd:field xpath="."/></xsd:unique>',
  ],
])('a sample is nil where it would need %s', async (_name, content, constraint) => {
  const types = [
    '<xsd:complexType name="Base" abstract="true"/>',
    extension('Derived', 't:Base', ''),
    restricted('One', 'xsd:string', '<xsd:enumeration value="a"/>'),
  ];
  const type = `<xsd:complexType><xsd:sequence>${content}</xsd:sequence></xsd:complexType>`;
  const holder = `<xsd:element name="holder" nillable="true">${type}${constraint}</xsd:element>`;
  const subject = await subjectOf(documentWsdl(holder, types.join('')));
  for (const sample of samplesOf(subject)) {
    expect(sample).toContain('holder xsi:nil="true"/>');
    expect(await ownErrors(subject, sample)).toEqual([]);
  }
});

test('lines in a value that look like the start of a MIME part are only text', async () => {
  const definition = await load(documentWsdl(field('v')));
  const v = 'Signed:\n-----BEGIN PGP SIGNATURE-----\nVersion: 1\n';
  expect(decodeRequest(definition, literal(`<v>${v}</v>`), false).values).toEqual({ v });
});

test('a sample writes an attribute whose default would break a constraint', async () => {
  const row = '<xsd:complexType name="Row"><xsd:attribute name="n" type="xsd:int" default="1"/></xsd:complexType>';
  const unique = '<xsd:unique name="u"><xsd:selector xpath="t:row"/><xsd:field xpath="@n"/></xsd:unique>';
  const rows = sequence(field('row', 't:Row', 'minOccurs="2" maxOccurs="2"'));
  const subject = await subjectOf(documentWsdl(`<xsd:element name="rows">${rows}${unique}</xsd:element>`, row));
  for (const sample of samplesOf(subject)) expect(await ownErrors(subject, sample)).toEqual([]);
});

test('a choice that has no valid order for its input still sends all of it', async () => {
  const pair = `<xsd:sequence>${field('a')}${field('b')}</xsd:sequence>`;
  const choice = `<xsd:choice maxOccurs="unbounded">${pair}${field('c', 'xsd:string', 'minOccurs="0"')}</xsd:choice>`;
  const { content } = encodeRequest(await load(documentWsdl(choice)), { a: ['1', '2'], b: ['3'] });
  expect(content.match(/\d/g).sort()).toEqual(['1', '2', '3']);
});

test('the items of a sample list have no white space', async () => {
  const item = restricted('Item', 'xsd:string', '<xsd:enumeration value="a b"/><xsd:enumeration value="c"/>');
  const list = '<xsd:simpleType name="Items"><xsd:list itemType="t:Item"/></xsd:simpleType>';
  expect(samplesOf(await subjectOf(documentWsdl(field('v', 't:Items'), item + list)))[0]).toContain('v>c</');
});
