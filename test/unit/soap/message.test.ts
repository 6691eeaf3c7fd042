import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defaultEncoding, presets } from '#shared/encoding';
import { compareValues } from '../../../electron/soap/message/compare-values';
import { encodeMessage } from '../../../electron/soap/message/encode-message';
import { learnMappings } from '../../../electron/soap/message/learn-mappings';
import { rewriteRequest } from '../../../electron/soap/message/rewrite';
import { forbiddenCharacter } from '../../../electron/soap/xml/escape';
import {
  arrayType,
  decode,
  documentWsdl,
  encoded,
  envelope,
  extension,
  field,
  load,
  read,
  registryFor,
  rpcWsdl,
  rulesOf,
  sequence,
} from '../../support/soap';

describe('any value, encoded and decoded, is unchanged', () => {
  const string = fc
    .oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...'<>&"\' \t\r\n{}0') }))
    .filter((each) => !forbiddenCharacter(each));
  const base = {
    text: fc.option(string),
    count: fc.integer(),
    big: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String),
    amount: fc.tuple(fc.bigInt(), fc.nat(999)).map(([whole, part]) => `${whole}.${part}0`),
    ratio: fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.constantFrom('INF', '-INF', 'NaN')),
    on: fc.boolean(),
    when: fc.constantFrom('2020-01-02T03:04:05', '2020-01-02T03:04:05.120Z', '1999-12-31T23:59:59-05:30'),
    bytes: fc.uint8Array().map((bytes) => Buffer.from(bytes).toString('base64')),
  };
  const types = {
    text: 'string',
    count: 'int',
    big: 'long',
    amount: 'decimal',
    ratio: 'double',
    on: 'boolean',
    when: 'dateTime',
    bytes: 'base64Binary',
  };
  const baseFields = Object.entries(types)
    .map(([name, type]) => field(name, `xsd:${type}`, 'minOccurs="0" nillable="true"'))
    .join('');
  const item = (more: Record<string, fc.Arbitrary<unknown>>) =>
    fc.letrec((tie) => ({
      item: fc.oneof(
        fc.record(
          { ...base, ...more, next: fc.option(tie('item'), { maxDepth: 2 }) },
          { requiredKeys: Object.keys(more) as never[], noNullPrototype: true },
        ),
        fc.record({ ...more, $type: fc.constant('{urn:test}Special'), extra: fc.integer() }, { noNullPrototype: true }),
      ),
    })).item;
  const itemTypes = (more: string) =>
    sequence(baseFields + more + field('next', 't:Item', 'minOccurs="0" nillable="true"'), 'Item') +
    extension('Special', 't:Item', field('extra', 'xsd:int'));

  const literal = {
    types: itemTypes(field('tags', 'xsd:string', 'minOccurs="0" maxOccurs="unbounded"')),
    value: item({ tags: fc.array(string) }),
  };
  const inEncoding = {
    types:
      itemTypes(
        field('tags', 't:Tags') +
          field('grid', 't:Grid') +
          field('jagged', 't:Jagged') +
          '<xsd:element name="map" xmlns:a="http://xml.apache.org/xml-soap" type="a:Map"/>',
      ) +
      arrayType('Tags', 'xsd:string[]') +
      arrayType('Grid', 'xsd:int[,]') +
      arrayType('Jagged', 'xsd:int[][]'),
    value: item({
      tags: fc.array(fc.option(string)),
      grid: fc.array(fc.tuple(fc.integer(), fc.integer()), { minLength: 1, maxLength: 3 }),
      jagged: fc.array(fc.array(fc.integer(), { maxLength: 3 }), { maxLength: 3 }),
      map: fc.dictionary(
        fc.constantFrom('a', 'two words', '9', 'é'),
        fc.oneof(string, fc.integer(), fc.boolean(), fc.constant(null)),
        { noNullPrototype: true },
      ),
    }),
  };
  const rpcEncoded = rpcWsdl({ value: 't:Item' }, inEncoding.types);
  const styles = [
    ['document/literal', documentWsdl(field('value', 't:Item'), literal.types), literal.value, defaultEncoding],
    ['rpc/literal', rpcWsdl({ value: 't:Item' }, literal.types, 'literal'), literal.value, defaultEncoding],
    ['rpc/encoded', rpcEncoded, inEncoding.value, defaultEncoding],
    ['rpc/encoded with references', rpcEncoded, inEncoding.value, presets.axis.options],
    ['rpc/encoded with no xsi:type', rpcEncoded, inEncoding.value, { ...defaultEncoding, xsiType: 'omit' }],
    ['rpc/encoded in the 1999 namespaces', rpcEncoded, inEncoding.value, presets['apache-soap'].options],
  ] as const;

  describe.each(['1.1', '1.2'] as const)('SOAP %s', (version) => {
    test.each(styles)('%s', async (_name, wsdl, values, encoding) => {
      const definition = await load(wsdl);
      const { input } = definition.bindings[0].operations[0].messages();
      const property = fc.property(values, (value: any) => {
        const message = decode(
          encodeMessage(input, { value }, {}, { version, registry: registryFor(definition), encoding }),
          definition,
        );
        expect([message.values, message.findings]).toEqual([{ value }, []]);
      });
      fc.assert(property, { seed: 2026, numRuns: 120 });
    });
  });
});

describe('SOAP encoding', () => {
  const int = (value: number, more = '') => `<i xsi:type="xsd:int" ${more}>${value}</i>`;
  test.each<[string, string, unknown, string?]>([
    ['an empty array', '<a enc:arrayType="xsd:int[0]"/>', []],
    [
      'two dimensions',
      '<a enc:arrayType="xsd:int[2,2]"><i>1</i><i>2</i><i>3</i><i>4</i></a>',
      [
        [1, 2],
        [3, 4],
      ],
    ],
    ['a partial array', '<a enc:arrayType="xsd:int[4]" enc:offset="[2]"><i>1</i></a>', [null, null, 1, null]],
    [
      'a sparse array',
      `<a enc:arrayType="xsd:int[2,2]">${int(7, 'enc:position="[1,0]"')}</a>`,
      [
        [null, null],
        [7, null],
      ],
    ],
    ['a vector', `<a xmlns:s="http://xml.apache.org/xml-soap" xsi:type="s:Vector">${int(1)}</a>`, [1]],
    [
      'a map with other keys than strings',
      '<a xmlns:s="http://xml.apache.org/xml-soap" xsi:type="s:Map"><item><key xsi:type="xsd:int">1</key><value>x</value></item></a>',
      [{ key: 1, value: 'x' }],
    ],
    ['a multiRef sibling', '<a href="#r"/>', 5, '<multiRef id="r" enc:root="0" xsi:type="xsd:int">5</multiRef>'],
    ['a sibling named after its type', '<a href="#r"/>', 5, '<enc:int id="r">5</enc:int>'],
    ['an inline id', '<a><b id="r"><c>1</c></b><d href="#r"/></a>', { b: { c: '1' }, d: { c: '1' } }],
    ['a cycle', '<a href="#r"/>', { self: { $ref: '#r' } }, '<c-gensym1 id="r"><self href="#r"/></c-gensym1>'],
    ['a key that objects already have', '<a><__proto__>1</__proto__></a>', JSON.parse('{"__proto__": "1"}')],
  ])('%s', (_name, xml, value, independent) => {
    expect(decode(encoded(xml, independent))).toMatchObject({ findings: [] });
    expect(decode(encoded(xml, independent)).values.a).toEqual(value);
  });

  test.each([
    ['<a href="#gone"/>', 'dangling-reference'],
    ['<a enc:arrayType="xsd:int[3]"><i>1</i></a>', 'array-length'],
    [`<a enc:arrayType="xsd:int[2000000000]">${int(1, 'enc:position="[1999999999]"')}</a>`, 'array-length'],
    ['<a xsi:type="xsd:int">many</a>', 'invalid-value'],
  ])('%s is a finding', (xml, rule) => {
    expect(rulesOf(decode(encoded(xml)).findings)).toEqual([rule]);
  });

  test('references that multiply are refused, not expanded', () => {
    const levels = Array.from(
      { length: 60 },
      (_, at) => `<m id="r${at}"><x href="#r${at + 1}"/><y href="#r${at + 1}"/></m>`,
    ).join('');
    expect(() => decode(encoded('<a href="#r0"/>', `${levels}<m id="r60">end</m>`))).toThrow('multiply');
  });

  test('a shared value is written once, and a cycle can be written', async () => {
    const definition = await load(rpcWsdl({ a: 't:Node', b: 't:Node' }, sequence(field('next', 't:Node'), 'Node')));
    const node: any = {};
    node.next = node;
    const xml = encodeMessage(
      definition.bindings[0].operations[0].messages().input,
      { a: node, b: node },
      {},
      { version: '1.1', registry: registryFor(definition), encoding: presets.axis.options },
    );
    expect([xml.match(/ id="/g).length, xml.match(/href="#id0"/g).length]).toEqual([1, 3]);
  });
});

test("a value's type comes from a mapping, then xsi:type, then the array, then the WSDL", async () => {
  const definition = await load(rpcWsdl({ a: 'xsd:int', b: 'xsd:int', c: 'xsd:int', list: 'enc:Array' }));
  const xml = encoded(
    '<a xsi:type="xsd:string">1</a><b xsi:type="xsd:string">1</b><c>1</c><list enc:arrayType="xsd:int[1]"><i>1</i></list><d>1</d>',
  );
  const { fields } = read(xml, definition, [{ element: 'a', as: 'xsd:boolean' }]).message.values;
  expect([...'abc'].map((name) => fields.get(name).typedBy)).toEqual(['mapping', 'xsi:type', 'wsdl']);
  expect([fields.get('list').items[0].typedBy, fields.get('d').typedBy]).toEqual(['array', 'none']);
});

test('an upper layer outranks a lower, and leaves it as it was', () => {
  const lower = registryFor().with('workspace', [{ element: 'a', as: 'xsd:int' }]);
  const upper = lower.with('request', [{ element: 'a', as: 'xsd:boolean' }]);
  expect([upper, lower].map((registry) => registry.element({ namespace: '', local: 'a' }).as)).toEqual([
    'xsd:boolean',
    'xsd:int',
  ]);
});

test('a field is read under its aliases', () => {
  const mappings = [
    { type: 'P', codec: 'struct' as const, fields: [{ name: 'age', type: 'xsd:int', aliases: ['m_Age'] }] },
    { element: 'p', as: 'P' },
  ];
  expect(decode(encoded('<p><m_Age>3</m_Age></p>'), undefined, mappings).values).toEqual({ p: { age: 3 } });
});

test('mappings learned from a typed response type an untyped one', () => {
  const typed = encoded(
    '<r xsi:type="t:User"><age xsi:type="xsd:int">3</age><tags enc:arrayType="xsd:boolean[1]"><i>1</i></tags></r>',
  );
  const mappings = learnMappings(read(typed).message, registryFor());
  expect(decode(typed.replace(/ (xsi:type|enc:arrayType)="[^"]*"/g, ''), undefined, mappings).values).toEqual({
    r: { age: 3, tags: [true] },
  });
});

test('a request is carried into a new contract, and what no longer fits is named', async () => {
  const [before, after] = await Promise.all([
    load(documentWsdl(field('a') + field('b') + field('gone'))),
    load(documentWsdl(field('b') + field('a'))),
  ]);
  const side = (definition: typeof before) => ({
    operation: definition.bindings[0].operations[0],
    registry: registryFor(definition),
  });
  const { envelope: carried, misfits } = rewriteRequest(
    envelope('<t:op><t:a>{{name}}</t:a><t:b> x </t:b><t:gone>1</t:gone></t:op>'),
    side(before),
    side(after),
  );
  expect(Object.entries(decode(carried).values)).toEqual([
    ['b', ' x '],
    ['a', '{{name}}'],
  ]);
  expect(misfits).toEqual([expect.stringContaining('gone')]);
});

test('values compare by meaning: nil, empty and absent differ, and references do not', () => {
  const values = (xml: string, independent?: string) => read(encoded(xml, independent)).message.values;
  expect([
    ...compareValues(
      values('<a href="#r"/><b/><c xsi:nil="1"/>', '<m id="r"><x>1</x></m>'),
      values('<t:a><x>1</x></t:a><b xsi:nil="1"/>'),
    ),
  ]).toEqual([
    { path: 'b', left: '""', right: 'nil' },
    { path: 'c', left: 'nil', right: undefined },
  ]);
});
