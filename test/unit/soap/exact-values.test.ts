import { describe, expect, test } from 'vitest';
import {
  arrayType,
  documentWsdl,
  envelope,
  extension,
  field,
  load,
  restricted,
  rpcWsdl,
  schema,
  sequence,
} from '../../support/soap';
import { decodeRequest, encodeRequest } from '../../support/values';

const many = 'minOccurs="0" maxOccurs="unbounded"';
const serialization = 'xmlns:z="http://schemas.microsoft.com/2003/10/Serialization/"';
const any = (more: string) => `<xsd:any ${more}/>`;
const element = (name: string, type: string, more = '') => `<xsd:element name="${name}" ${more}>${type}</xsd:element>`;
const withReason = `<xsd:complexType><xsd:simpleContent><xsd:extension base="xsd:date"><xsd:attribute name="reason"/></xsd:extension></xsd:simpleContent></xsd:complexType>`;
const union = (members: string) => `<xsd:simpleType><xsd:union memberTypes="${members}"/></xsd:simpleType>`;
const node = sequence(field('n', 'xsd:int') + field('next', 't:Node', 'minOccurs="0" nillable="true"'), 'Node');

interface Trip {
  fields: string;
  types?: string;
  content: string;
  exact: object;
  sent: string;
  /** A part of the finding of a plain decoding. */
  lost?: string;
}

const literal: Record<string, Trip> = {
  'plain values keep the plain form': {
    fields: field('a', 'xsd:double') + field('b', 'xsd:boolean', many) + field('c', 'xsd:long', many),
    content: '<a>1.50</a><b>1</b>',
    exact: { a: 1.5, b: [true], c: [] },
    sent: '<a>1.5</a><b>true</b>',
  },
  'a group whose members pair up keeps the plain form': {
    fields: `<xsd:sequence ${many}>${field('k')}${field('v')}</xsd:sequence>`,
    content: '<k>1</k><v>a</v><k>2</k><v>b</v>',
    exact: { k: ['1', '2'], v: ['a', 'b'] },
    sent: '<k>1</k><v>a</v><k>2</k><v>b</v>',
  },
  'a repeating choice': {
    fields: `<xsd:choice ${many}>${field('add')}${field('remove')}</xsd:choice>`,
    content: '<add>1</add><remove>2</remove><add>3</add>',
    exact: { $content: [{ add: '1' }, { remove: '2' }, { add: '3' }] },
    sent: '<add>1</add><remove>2</remove><add>3</add>',
    lost: 'the order of the elements in op',
  },
  'an optional member of a group': {
    fields: `<xsd:sequence ${many}>${field('sku')}${field('note', 'xsd:string', 'minOccurs="0"')}</xsd:sequence>`,
    content: '<sku>A</sku><sku>B</sku><note>fragile</note>',
    exact: { $content: [{ sku: 'A' }, { sku: 'B' }, { note: 'fragile' }] },
    sent: '<sku>A</sku><sku>B</sku><note>fragile</note>',
    lost: 'the order',
  },
  'mixed text': {
    fields: element('p', `<xsd:complexType mixed="true"><xsd:sequence>${field('b')}</xsd:sequence></xsd:complexType>`),
    content: '<p>Do <b>not</b><![CDATA[ <pay>]]></p>',
    exact: { p: { $content: ['Do ', { b: 'not' }, ' <pay>'] } },
    sent: '<p>Do <b>not</b> &lt;pay&gt;</p>',
    lost: 'where the text in p stands',
  },
  'attributes on nil': {
    fields: element('born', withReason, 'nillable="true"'),
    content: '<born xsi:nil="true" reason="withheld"/>',
    exact: { born: { '@reason': 'withheld', $value: null } },
    sent: '<born xsi:nil="true" reason="withheld"/>',
    lost: '@reason of born',
  },
  'types under anyType': {
    fields: field('v', 'xsd:anyType', many),
    content: '<v>x</v><v xsi:type="xsd:long">5</v><v xsi:type="xsd:int">5</v>',
    exact: { v: [{ '#text': 'x' }, { $type: 'xsd:long', $value: '5' }, 5] },
    sent: '<v>x</v><v xsi:type="xsd:long">5</v><v xsi:type="xsd:int">5</v>',
    lost: 'the type of v',
  },
  'the spelling that a pattern needs': {
    fields: field('branch', 't:Branch'),
    types: restricted('Branch', 'xsd:int', '<xsd:pattern value="\\d{3}"/>'),
    content: '<branch>009</branch>',
    exact: { branch: '009' },
    sent: '<branch>009</branch>',
    lost: 'how branch is spelt',
  },
  'the spelling that chooses the member of a union': {
    fields: element('u', union('xsd:boolean xsd:int')),
    content: '<u>01</u>',
    exact: { u: '01' },
    sent: '<u>01</u>',
    lost: 'how u is spelt',
  },
  'a negative zero': {
    fields: field('z', 'xsd:double'),
    content: '<z>-0</z>',
    exact: { z: '-0' },
    sent: '<z>-0</z>',
    lost: 'how z',
  },
  'an empty element that has a default': {
    fields: field('n', 'xsd:int', 'default="7"'),
    content: '<n/>',
    exact: { n: '' },
    sent: '<n/>',
  },
  'a QName': {
    fields: field('code', 'xsd:QName'),
    content: '<code xmlns:o="urn:other">o:Busy</code>',
    exact: { code: '{urn:other}Busy' },
    sent: '<code>other:Busy</code>',
    lost: 'the prefix in code',
  },
  'a prefix in a union': {
    fields: element('u', union('xsd:int xsd:QName')),
    content: '<u xmlns:soap="urn:other">soap:Busy</u>',
    exact: { u: { $xmlns: { soap: 'urn:other' }, $value: 'soap:Busy' } },
    sent: '<u xmlns:soap="urn:other">soap:Busy</u>',
    lost: 'the prefix in u',
  },
  'nil with content, where nothing declares the element': {
    fields: field('v', 'xsd:anyType'),
    content: '<v><i xmlns="" xsi:nil="true">x</i></v>',
    exact: { v: { i: { '@{http://www.w3.org/2001/XMLSchema-instance}nil': 'true', $xml: 'x' } } },
    sent: '<i xsi:nil="true">x</i>',
    lost: 'the content of the nil i',
  },
  'a link that names no attachment': {
    fields: field('v', 'xsd:anyType'),
    content: '<v href="cid:part"/>',
    exact: { v: { '@href': 'cid:part' } },
    sent: '<v href="cid:part"/>',
    lost: 'beside its href',
  },
  'a space between two undeclared elements': {
    fields: field('v', 'xsd:anyType'),
    content: '<v><b xmlns="">a</b> <i xmlns="">b</i></v>',
    exact: { v: { $content: [{ b: 'a' }, ' ', { i: 'b' }] } },
    sent: '<v><b>a</b> <i>b</i></v>',
    lost: 'where the text in v stands',
  },
  'a number in a union that may also hold a name': {
    fields: element('u', union('xsd:int xsd:QName')),
    content: '<u>1</u>',
    exact: { u: 1 },
    sent: '<u>1</u>',
  },
  'names under a wildcard': {
    fields: any('namespace="##other" processContents="lax"'),
    content: '<o:note xmlns:o="urn:other" o:by="me">hi</o:note>',
    exact: { '{urn:other}note': { '@{urn:other}by': 'me', '#text': 'hi' } },
    sent: '<other:note other:by="me">hi</other:note>',
    lost: 'the namespace of note',
  },
  "a field's namesake under a wildcard": {
    fields: field('a', 'xsd:int') + any('processContents="skip"'),
    content: '<a>1</a><a>one</a>',
    exact: { $content: [{ a: 1 }, { $xml: expect.stringMatching(/^<a .*xmlns="urn:test".*>one<\/a>$/) }] },
    sent: '>one</a>',
    lost: 'which declaration',
  },
  "WCF's references, with all of them preserved": {
    fields: field('a', 't:Node') + field('b', 't:Node', 'nillable="true"'),
    types: node,
    content: `<a ${serialization} z:Id="1"><n>1</n><next z:Ref="1" xsi:nil="true"/></a><b ${serialization} z:Ref="1" xsi:nil="true"/>`,
    exact: { a: { $id: '1', n: 1, next: { $ref: '#1' } }, b: { $ref: '#1' } },
    sent: '<a z:Id="1"><n>1</n><next z:Ref="1" xsi:nil="true"/></a><b z:Ref="1" xsi:nil="true"/>',
    lost: 'the very same a',
  },
};

const encoded: Record<string, Omit<Trip, 'fields'> & { type: string }> = {
  'a cycle that leaves out the first value': {
    type: 't:Node',
    types: node,
    content: '<v><n>1</n><next id="two"><n>2</n><next href="#two"/></next></v>',
    exact: { v: { n: 1, next: { $id: 'two', n: 2, next: { $ref: '#two' } } } },
    sent: '<next id="id0" xsi:type="Node"><n xsi:type="xsd:int">2</n><next href="#id0"/></next>',
    lost: 'the very same next',
  },
  'the gaps of a sparse array': {
    type: 't:Numbers',
    types: arrayType('Numbers', 'xsd:int[]'),
    content: '<v enc:arrayType="xsd:int[3]"><i enc:position="[1]" xsi:nil="true"/><i enc:position="[2]">7</i></v>',
    exact: { v: [{ $absent: true }, null, 7] },
    sent: '<item xsi:type="xsd:int" soapenc:position="[2]">7</item>',
    lost: 'which items of v',
  },
  'an array of two dimensions under anyType': {
    type: 'xsd:anyType',
    content: '<v enc:arrayType="xsd:short[1,2]"><i>1</i><i>2</i></v>',
    exact: { v: { $type: 'xsd:short[,]', $value: [[1, 2]] } },
    sent: 'soapenc:arrayType="xsd:short[1,2]"',
    lost: 'the type of',
  },
  'a map whose keys look like instructions': {
    type: 'xsd:anyType',
    content: `<v xmlns:a="http://xml.apache.org/xml-soap" xsi:type="a:Map"><item><key xsi:type="xsd:string">$file</key><value xsi:type="xsd:long">1</value></item></v>`,
    exact: { v: { $type: 'apachesoap:Map', $value: [{ key: '$file', value: { $type: 'xsd:long', $value: '1' } }] } },
    sent: '<key xsi:type="xsd:string">$file</key><value xsi:type="xsd:long">1</value>',
    lost: 'the type of',
  },
};

function checkTrip(definition: Awaited<ReturnType<typeof load>>, xml: string, trip: Omit<Trip, 'fields'>) {
  const { values } = decodeRequest(definition, xml, true);
  expect(values).toEqual(trip.exact);
  const sent = encodeRequest(definition, values);
  expect(sent.content).toContain(trip.sent);
  expect(sent.warnings).toEqual([]);
  const losses = decodeRequest(definition, xml, false).findings.filter(({ rule }: any) => rule === 'lossy-json');
  const said = losses.map(({ message }: any) => message).join('\n');
  expect(said).toEqual(trip.lost ? expect.stringContaining(trip.lost) : '');
}

describe('the exact form', () => {
  test.each(Object.entries(literal))('%s', async (_name, trip) => {
    const definition = await load(documentWsdl(trip.fields, trip.types));
    checkTrip(definition, envelope(`<op xmlns="urn:test">${trip.content}</op>`), trip);
  });

  test.each(Object.entries(encoded))('%s', async (_name, trip) => {
    const definition = await load(rpcWsdl({ v: trip.type }, trip.types));
    checkTrip(definition, envelope(`<t:op>${trip.content}</t:op>`), trip);
  });

  test('keeps an undeclared header with its namespace and mustUnderstand', async () => {
    const definition = await load(documentWsdl(''));
    const xml = envelope('<t:op/>', '<o:Trace xmlns:o="urn:other" e:mustUnderstand="1"><o:id>7</o:id></o:Trace>');
    const { headers } = decodeRequest(definition, xml, true);
    expect(headers).toEqual({ '{urn:other}Trace': { '@mustUnderstand': '1', '{urn:other}id': '7' } });
    expect(encodeRequest(definition, {}, headers).flat).toContain(
      '<other:Trace soap:mustUnderstand="1"><other:id>7</other:id>',
    );
    expect(decodeRequest(definition, xml, false).findings).toEqual([]);
  });

  test('the plain form of a WCF reference is its value, and ids start anew for each parameter', async () => {
    const definition = await load(documentWsdl(field('v', 't:Node', many), node));
    const pair = (n: number) => `<v z:Id="i1"><n>${n}</n></v><v z:Ref="i1"/>`;
    const xml = envelope(`<op xmlns="urn:test" ${serialization}>${pair(1)}${pair(2)}</op>`);
    expect(decodeRequest(definition, xml, false).values).toEqual({ v: [{ n: 1 }, { n: 1 }, { n: 2 }, { n: 2 }] });
  });
});

describe('input', () => {
  const send = async (fields: string, values: object, types = '') =>
    encodeRequest(await load(documentWsdl(fields, types)), values);
  const names = (content = '') => Array.from(content.matchAll(/<\w+>(\w+)</g), (found) => found[1]).join(' ');

  test('pairs the members of a group by position, and says that it guessed', async () => {
    const fields = `<xsd:sequence ${many}>${field('mail')}${field('key', 'xsd:string', many)}</xsd:sequence>`;
    const { content, warnings } = await send(fields, { mail: ['A', 'B'], key: ['KA', 'KB'] });
    expect(names(content)).toBe('A KA B KB');
    expect(warnings).toEqual([expect.stringContaining('several orders')]);
  });

  test('takes the branches of a repeating choice in the order of the keys', async () => {
    const fields = `<xsd:choice ${many}>${field('add')}${field('remove')}</xsd:choice>`;
    const { content, warnings } = await send(fields, { remove: ['r'], add: ['a'] });
    expect([names(content), warnings]).toEqual(['r a', []]);
  });

  test('finds the valid place of a name that stands twice', async () => {
    const fields = field('line', 'xsd:string', 'minOccurs="0"') + field('city') + field('line');
    const { content, warnings } = await send(fields, { line: ['L'], city: 'C' });
    expect([names(content), warnings]).toEqual(['C L', []]);
  });

  test('lays out a long run of a group that has one name three times', async () => {
    const fields = `<xsd:sequence ${many}>${['a', 'b', 'a', 'c', 'a'].map((name) => field(name)).join('')}</xsd:sequence>`;
    const run = (name: string, length: number) => Array.from({ length }, () => name);
    const { content } = await send(fields, { c: run('c', 2000), b: run('b', 2000), a: run('a', 6000) });
    expect(names(content)).toBe(run('a b a c a', 2000).join(' '));
  });

  test('qualifies a name under a wildcard, and warns where it cannot', async () => {
    const own = await send(any('namespace="##targetNamespace" processContents="lax"'), { Name: 'Acme' });
    expect([own.flat.includes('<test:Name>'), own.warnings]).toEqual([true, []]);
    const other = await send(any('namespace="##other" processContents="lax"'), { Name: 'Acme' });
    expect(other.warnings).toEqual([expect.stringContaining('write "{namespace}Name"')]);
  });

  test('writes a literal Map as the contract defines it', async () => {
    const apache = 'http://xml.apache.org/xml-soap';
    const item = sequence(field('key', 'xsd:anyType') + field('value', 'xsd:anyType'));
    const own = schema(
      sequence(element('entry', item, many), 'Map'),
      `targetNamespace="${apache}" elementFormDefault="qualified"`,
    );
    const wsdl = documentWsdl(field('m', 'a:Map', `xmlns:a="${apache}"`)).replace('</types>', `${own}</types>`);
    const { content } = encodeRequest(await load(wsdl), { m: { a: 1 } });
    expect(content).toContain('<apachesoap:entry><apachesoap:key xsi:type="xsd:string">a</apachesoap:key>');
  });

  test('honours $type on the wrapper, both ways', async () => {
    const types = sequence(field('id', 'xsd:int'), 'Base') + extension('Derived', 't:Base', field('n', 'xsd:int'));
    const wsdl = documentWsdl('', types).replace(/<xsd:element name="op">.*?<\/xsd:element>/, field('op', 't:Base'));
    const definition = await load(wsdl);
    const values = { $type: '{urn:test}Derived', id: 1, n: 2 };
    const { xml } = encodeRequest(definition, values);
    expect(xml).toContain('<test:op xsi:type="test:Derived">');
    expect(decodeRequest(definition, xml, false).values).toEqual(values);
  });

  test.each([
    [{ a: { $value: 'x', b: 1 } }, 'a has "b" beside "$value"'],
    [{ a: { $xml: '<x/>', '#text': 'y' } }, 'beside "$xml"'],
    [{ a: { $type: 7, $value: 'x' } }, '"$type" that is not a text'],
    [{ $content: [{ a: 'x' }], q: 'xsd:int' }, 'q stands beside "$content"'],
    [{ $content: [7] }, '$content[0] is not a text or an element'],
    [{ $content: ['words'] }, '$content[0] is a text, but op holds only elements'],
    [{ a: { $ref: '#gone' } }, 'refers to #gone'],
    [{ q: 'p:Thing' }, 'q has the prefix p, which stands for no namespace'],
  ])('refuses %j and drops nothing', async (values, message) => {
    await expect(send(field('a') + field('q', 'xsd:QName'), values)).rejects.toThrow(message);
  });
});

test('a shared value keeps the type that only one of its places gives it', async () => {
  const definition = await load(rpcWsdl({ free: 'xsd:anyType', typed: 't:Node' }, node));
  const xml = envelope('<t:op><free href="#a"/><typed href="#a"/></t:op><m id="a"><n>1</n></m>');
  expect(decodeRequest(definition, xml, true).values).toEqual({
    free: { $type: '{urn:test}Node', $id: 'a', n: 1 },
    typed: { $ref: '#a' },
  });
});
