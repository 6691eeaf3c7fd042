import { extension, field, restricted, sequence } from './wsdl';

/** The content of a schema, and for each content of `op` the rules that it breaks. An empty text means that it is valid. */
export interface RuleCase {
  name: string;
  fields: string;
  types?: string;
  contents: Record<string, string>;
}

const many = 'minOccurs="0" maxOccurs="unbounded"';
const complex = (content: string, more = '') => `<xsd:complexType ${more}>${content}</xsd:complexType>`;
const holding = (name: string, content: string, more = '') =>
  `<xsd:element name="${name}" ${more}>${content}</xsd:element>`;
const attribute = (name: string, type = 'xsd:int', more = '') =>
  `<xsd:attribute name="${name}" type="${type}" ${more}/>`;
const derived = (name: string, how: string, base: string, content: string, more = '') =>
  complex(
    `<xsd:complexContent><xsd:${how} base="${base}">${content}</xsd:${how}></xsd:complexContent>`,
    `name="${name}" ${more}`,
  );
const anyAttribute = (namespace: string, process = 'skip') =>
  `<xsd:anyAttribute namespace="${namespace}" processContents="${process}"/>`;
const rule = (kind: string, name: string, selector: string, fields: string[], more = '') =>
  `<xsd:${kind} name="${name}" ${more}><xsd:selector xpath="${selector}"/>${fields.map((each) => `<xsd:field xpath="${each}"/>`).join('')}</xsd:${kind}>`;
const rows = (content: string, rules: string) => holding('v', sequence(content) + rules);
const row = (name: string, attributes: string, occurs = many) => holding(name, complex(attributes), occurs);
const inV = (contents: Record<string, string>) =>
  Object.fromEntries(Object.entries(contents).map(([content, rules]) => [`<t:v>${content}</t:v>`, rules]));
const other = 'xmlns:o="urn:other"';

const identity: RuleCase[] = [
  {
    name: 'unique compares values, not spellings',
    fields: rows(field('a', 'xsd:anySimpleType', many), rule('unique', 'u', 't:a', ['.'])),
    contents: inV({
      '<t:a xsi:type="xsd:int">01</t:a><t:a xsi:type="xsd:decimal">1.0</t:a>': 'duplicate-key',
      '<t:a xsi:type="xsd:int">1</t:a><t:a xsi:type="xsd:float">1</t:a><t:a xsi:type="xsd:string">1</t:a>': '',
      '<t:a xsi:type="xsd:token"> x </t:a><t:a xsi:type="xsd:string">x</t:a>': 'duplicate-key',
      '<t:a xsi:type="xsd:QName">t:x</t:a><t:a xsi:type="xsd:QName" xmlns:p="urn:test">p:x</t:a>': 'duplicate-key',
      '<t:a xsi:type="xsd:QName">t:x</t:a><t:a xsi:type="xsd:QName">xsd:x</t:a>': '',
    }),
  },
  {
    name: 'a key of two fields, one with a default',
    fields: rows(
      row('r', attribute('a') + attribute('b', 'xsd:int', 'default="7"'), 'minOccurs="3" maxOccurs="9"'),
      rule('key', 'k', './/t:*', ['@a', 'attribute::b']),
    ),
    contents: inV({
      '<t:r a="1"/><t:r a="1" b="2"/><t:r a="2"/>': '',
      '<t:r a="1"/><t:r a="1" b="7"/><t:r a="2"/>': 'duplicate-key',
      '<t:r a="1"/><t:r b="2"/><t:r a="2"/>': 'invalid-key',
    }),
  },
  {
    name: 'a field gives one simple value',
    fields: rows(
      holding('r', sequence(field('a', 'xsd:int', `${many} nillable="true"`) + row('c', '')), many),
      rule('unique', 'u', 't:r', ['t:a | t:c']),
    ),
    contents: inV({
      '<t:r/><t:r/>': '',
      '<t:r><t:a xsi:nil="true"/></t:r><t:r><t:a xsi:nil="true"/></t:r>': '',
      '<t:r><t:a>1</t:a><t:a>2</t:a></t:r>': 'invalid-key',
      '<t:r><t:c/></t:r>': 'invalid-key',
    }),
  },
  {
    name: 'a key cannot be nillable',
    fields: rows(field('a', 'xsd:int', `${many} nillable="true"`), rule('key', 'k', 't:a', ['.'])),
    contents: inV({ '': '', '<t:a>1</t:a>': 'invalid-key' }),
  },
  {
    name: 'a keyref',
    fields: rows(
      row('to', attribute('ref', 'xsd:long', 'use="required"'), '') + row('r', attribute('id')),
      rule('keyref', 'f', 't:to', ['@ref'], 'refer="t:k"') + rule('key', 'k', 'child::t:r', ['@id']),
    ),
    contents: inV({
      '<t:to ref="+2"/><t:r id="1"/><t:r id="2"/>': '',
      '<t:to ref="3"/><t:r id="1"/>': 'dangling-reference',
    }),
  },
  {
    name: 'a key holds in each of its elements, and a keyref sees the keys below it',
    fields: rows(
      holding(
        'g',
        sequence(field('a', 'xsd:date', 'minOccurs="2" maxOccurs="9"')) + rule('key', 'k', 't:a', ['.']),
        'maxOccurs="2"',
      ) + field('to', 'xsd:date', many),
      rule('keyref', 'f', 't:to', ['.'], 'refer="t:k"'),
    ),
    contents: inV({
      ['<t:g><t:a>2020-01-01</t:a><t:a>2020-01-02</t:a></t:g>'.repeat(2)]: '',
      '<t:g><t:a>2020-01-01</t:a><t:a>2020-01-02</t:a></t:g><t:to>2020-01-02</t:to>': '',
      '<t:g><t:a>2020-01-01</t:a><t:a>2020-01-02</t:a></t:g><t:to>2020-01-02Z</t:to>': 'dangling-reference',
    }),
  },
  {
    name: 'ID and IDREF in attributes, elements, lists and unions',
    fields: field('to', 'xsd:IDREFS') + field('id', 't:U', many) + row('r', attribute('id', 'xsd:ID')),
    types: '<xsd:simpleType name="U"><xsd:union memberTypes="xsd:int xsd:ID"/></xsd:simpleType>',
    contents: {
      '<t:to>a b</t:to><t:id>1</t:id><t:id>1</t:id><t:id> a </t:id><t:r id="b"/>': '',
      '<t:to>a</t:to><t:id>a</t:id><t:r id="a"/>': 'duplicate-id',
      '<t:to>a c</t:to><t:id>a</t:id>': 'dangling-reference',
    },
  },
];

const attributes: RuleCase[] = [
  {
    name: 'an extension unites wildcards, and attribute groups intersect them',
    fields: field('u', 't:Wider', many) + row('i', `<xsd:attributeGroup ref="t:G"/>${anyAttribute('##other')}`),
    types:
      complex(anyAttribute('##local'), 'name="Base"') +
      derived('Wider', 'extension', 't:Base', anyAttribute('urn:other')) +
      `<xsd:attributeGroup name="G">${anyAttribute('##local urn:other')}</xsd:attributeGroup>`,
    contents: {
      [`<t:u a="" o:a="" ${other}/><t:i o:a="" ${other}/>`]: '',
      '<t:u t:a=""/>': 'unexpected-attribute',
      '<t:i a=""/>': 'unexpected-attribute',
      '<t:i xsd:a=""/>': 'unexpected-attribute',
    },
  },
  {
    name: 'a wildcard is strict, lax or skips',
    fields: ['strict', 'lax', 'skip'].map((process) => row(process, anyAttribute('##any', process))).join(''),
    types: attribute('n') + attribute('id1', 'xsd:ID') + attribute('id2', 'xsd:ID'),
    contents: {
      '<t:strict t:n="1"/><t:lax t:m="x" xsi:other=""/><t:skip t:n="x"/>': '',
      '<t:strict t:m="1"/>': 'unexpected-attribute',
      '<t:lax t:n="x"/>': 'invalid-value',
      '<t:lax t:id1="a" t:id2="b"/>': 'unexpected-attribute',
    },
  },
  {
    name: 'only a restriction prohibits an attribute',
    fields: field('r', 't:R', many) + field('e', 't:E', many),
    types:
      complex(attribute('a'), 'name="Base"') +
      derived('R', 'restriction', 't:Base', attribute('a', 'xsd:int', 'use="prohibited"')) +
      derived('E', 'extension', 't:Base', attribute('a', 'xsd:int', 'use="prohibited"')),
    contents: { '<t:e a="1"/>': '', '<t:r a="1"/>': 'unexpected-attribute' },
  },
  {
    name: 'required, fixed and foreign attributes',
    fields: row('v', `${attribute('a', 'xsd:int', 'use="required"')}<xsd:attribute ref="t:a" fixed="2"/>`),
    types: attribute('a'),
    contents: {
      '<t:v a="1" t:a="02" xsi:schemaLocation="urn:a a.xsd"/>': '',
      '<t:v t:a="2"/>': 'missing-attribute',
      '<t:v a="1" t:a="1"/>': 'invalid-value',
      '<t:v a="1" xsi:other="1"/>': 'unexpected-attribute',
      '<t:v a="1" enc:root="1"/>': 'unexpected-attribute',
    },
  },
];

const elements: RuleCase[] = [
  {
    name: 'nil',
    fields:
      field('a', 'xsd:int', `${many} nillable="true"`) +
      field('b', 'xsd:int', many) +
      field('c', 'xsd:int', `${many} nillable="true" fixed="1"`),
    contents: {
      '<t:a xsi:nil="1"><!-- none --></t:a><t:a xsi:nil="false">1</t:a>': '',
      '<t:a xsi:nil="true"> </t:a>': 'nil-with-content',
      '<t:a xsi:nil="yes">1</t:a>': 'invalid-value',
      '<t:b xsi:nil="false">1</t:b>': 'not-nillable',
      '<t:c xsi:nil="true"/>': 'not-nillable',
    },
  },
  {
    name: 'empty content has no white space, and element content has no text',
    fields: holding('e', sequence(''), many) + holding('s', sequence(field('a', 'xsd:int', many)), many),
    contents: { '<t:e/><t:s> </t:s>': '', '<t:e> </t:e>': 'unexpected-text', '<t:s>&#160;</t:s>': 'unexpected-text' },
  },
  {
    name: 'fixed and default values',
    fields:
      field('u', 't:U', `${many} fixed="1"`) +
      field('q', 'xsd:QName', `${many} fixed="t:x"`) +
      field('d', 'xsd:int', `${many} default="300"`) +
      holding(
        'm',
        complex(`<xsd:sequence>${field('a', 'xsd:int', many)}</xsd:sequence>`, 'mixed="true"'),
        `${many} fixed="x"`,
      ),
    types: '<xsd:simpleType name="U"><xsd:union memberTypes="xsd:boolean xsd:string"/></xsd:simpleType>',
    contents: {
      '<t:u>true</t:u><t:u/><t:q xmlns:p="urn:test">p:x</t:q><t:d/><t:m>x</t:m><t:m/>': '',
      '<t:q>xsd:x</t:q>': 'invalid-value',
      '<t:d> </t:d>': 'invalid-value',
      '<t:d xsi:type="xsd:byte"/>': 'invalid-value',
      '<t:m>y</t:m>': 'invalid-value',
      '<t:m><t:a>1</t:a></t:m>': 'unexpected-element',
    },
  },
  {
    name: 'a fixed or default value under xsi:type',
    fields: field('n', 'xsd:decimal', `${many} fixed="1.0"`) + field('any', 'xsd:anyType', `${many} default="x"`),
    types: complex('', 'name="Empty"'),
    contents: {
      '<t:n xsi:type="xsd:int">1</t:n><t:any xsi:type="xsd:token"/>': '',
      '<t:n xsi:type="xsd:int">2</t:n>': 'invalid-value',
      '<t:any xsi:type="t:Empty"/>': 'wrong-type',
    },
  },
  {
    name: 'children are matched by position',
    fields: `${field('a', 'xsd:int')}<xsd:any processContents="skip"/><xsd:any minOccurs="0"/>`,
    types: field('n', 'xsd:int'),
    contents: {
      '<t:a>1</t:a><t:a>x</t:a>': '',
      '<t:a>1</t:a><t:n>x</t:n><t:new xsi:type="xsd:int">1</t:new>': '',
      '<t:a>1</t:a><t:n>1</t:n><t:n>x</t:n>': 'invalid-value',
      '<t:a>1</t:a><t:a/><t:a>1</t:a>': 'unexpected-element',
      '<t:a>1</t:a>': 'missing-element',
    },
  },
  {
    name: 'anyType and its extensions check what is declared',
    fields: field('a', 'xsd:anyType', many) + field('e', 't:E', many),
    types: field('n', 'xsd:int') + attribute('n') + extension('E', 'xsd:anyType', ''),
    contents: {
      '<t:a x="1">text<b xsi:nil="true">more</b></t:a><t:e x="1">text<b/></t:e>': '',
      '<t:a><b><t:n>x</t:n></b></t:a>': 'invalid-value',
      '<t:a><b t:n="x"/></t:a>': 'invalid-value',
      '<t:a xsi:type="t:Gone"/>': 'unknown-type',
      '<t:e><t:n>x</t:n></t:e>': 'invalid-value',
    },
  },
  {
    name: 'a type between a head and its member can block it',
    fields: `<xsd:element ref="t:head" ${many}/>`,
    types:
      complex('', 'name="A"') +
      derived('B', 'extension', 't:A', '', 'block="extension"') +
      derived('C', 'extension', 't:B', '') +
      field('head', 't:A', 'abstract="true"') +
      field('c', 't:C', 'substitutionGroup="t:head"') +
      field('b', 't:B', 'substitutionGroup="t:head"'),
    contents: { '<t:b/>': '', '<t:c/>': 'unexpected-element', '<t:head/>': 'abstract-element' },
  },
  {
    name: 'ENTITY and NOTATION',
    fields: row('v', attribute('e', 'xsd:ENTITY') + attribute('n', 't:N')),
    types: `<xsd:notation name="png" public="image/png"/>${restricted('N', 'xsd:NOTATION', '<xsd:enumeration value="t:png"/>')}`,
    contents: {
      '<t:v n="p:png" xmlns:p="urn:test"/>': '',
      '<t:v n="png"/>': 'invalid-value',
      '<t:v e="logo"/>': 'invalid-value',
    },
  },
];

export const ruleCases = [...identity, ...attributes, ...elements];
