import { describe, expect, test } from 'vitest';
import { sampleFault, sampleRequest, sampleResponse } from '../../../electron/soap/message/sample-message';
import { validateMessage } from '../../../electron/soap/validation/validate-message';
import { resolveAll } from '../../../electron/soap/wsdl/check';
import { problemsOf } from '../../../electron/soap/wsdl/definition';
import { diffDefinitions } from '../../../electron/soap/wsdl/diff';
import type { Definition } from '../../../electron/soap/wsdl/model';
import {
  arrayType,
  declarations,
  decode,
  documentWsdl,
  enumeration,
  envelope,
  extension,
  field,
  load,
  registryFor,
  restricted,
  rpcWsdl,
  rulesOf,
  schema,
  sequence,
} from '../../support/soap';

const firstOperation = (definition: Definition) => definition.bindings[0].operations[0];
const sampleOf = (definition: Definition, requiredOnly = false) =>
  sampleRequest(firstOperation(definition), { registry: registryFor(definition), requiredOnly });
const validate = (definition: Definition, xml: string, engine?: 'model') =>
  validateMessage(xml, { registry: registryFor(definition), operations: definition.bindings[0].operations, engine });
const problems = (definition: Definition) => (resolveAll(definition), problemsOf(definition));
const simple = (base: string, facets: string): [string, string] => [field('a', 't:T'), restricted('T', base, facets)];

describe('samples are valid for libxml2 and for the model', () => {
  test.each<[string, string, string, Record<string, string>?]>([
    ['a pattern', ...simple('xsd:string', '<xsd:pattern value="[A-Z]{3}-\\d{2,4}(x|y)+\\p{Lu}"/>')],
    ['a pattern on a duration', ...simple('xsd:duration', '<xsd:pattern value="[-P0-9D]{1,20}"/>')],
    ['lengths', ...simple('xsd:string', '<xsd:minLength value="20"/><xsd:maxLength value="21"/>')],
    ['an open range', ...simple('xsd:decimal', '<xsd:minExclusive value="5"/><xsd:maxExclusive value="5.1"/>')],
    [
      'a list of a union',
      field('a', 't:L'),
      `${enumeration('E', 'x')}<xsd:simpleType name="U"><xsd:union memberTypes="t:E xsd:date"/></xsd:simpleType><xsd:simpleType name="L"><xsd:list itemType="t:U"/></xsd:simpleType>`,
    ],
    [
      'groups and attribute groups',
      `<xsd:group ref="t:G"/><xsd:element name="b"><xsd:complexType><xsd:attributeGroup ref="t:A"/></xsd:complexType></xsd:element>`,
      `<xsd:group name="G"><xsd:sequence>${field('a', 'xsd:int', 'minOccurs="2" maxOccurs="3"')}</xsd:sequence></xsd:group><xsd:attributeGroup name="A"><xsd:attribute name="c" form="qualified" type="xsd:ID" use="required"/></xsd:attributeGroup>`,
    ],
    [
      'an abstract type',
      field('a', 't:Base'),
      `<xsd:complexType name="Base" abstract="true"/>${extension('Real', 't:Base', field('b'))}`,
    ],
    [
      'a substitution group',
      '<xsd:element ref="t:head"/>',
      field('head', 'xsd:string', 'abstract="true"') + field('member', 'xsd:token', 'substitutionGroup="t:head"'),
    ],
    [
      'recursion',
      field('a', 't:Node'),
      sequence(
        `<xsd:choice>${field('next', 't:Node')}${field('end')}</xsd:choice>${field('more', 't:Node', 'minOccurs="0"')}`,
        'Node',
      ),
    ],
    [
      'fixed values, forms and mixed content',
      field('a', 'xsd:int', 'fixed="9" form="unqualified"') +
        `<xsd:element name="b"><xsd:complexType mixed="true"><xsd:all>${field('c')}</xsd:all></xsd:complexType></xsd:element>`,
      '',
    ],
    ['a lax wildcard', '<xsd:any namespace="##other" processContents="lax"/>', ''],
    [
      'a chameleon include, in a cycle',
      field('a', 't:C'),
      '<xsd:include schemaLocation="in/c.xsd"/>',
      {
        'in/c.xsd': schema(
          `<xsd:include schemaLocation="d.xsd"/>${sequence(field('b', 'D'), 'C')}`,
          'elementFormDefault="qualified"',
        ),
        'in/d.xsd': schema(`<xsd:include schemaLocation="c.xsd"/>${enumeration('D', 'd')}`, ''),
      },
    ],
    [
      'a redefinition',
      field('a', 't:R'),
      `<xsd:redefine schemaLocation="r.xsd">${extension('R', 't:R', field('added'))}</xsd:redefine>`,
      { 'r.xsd': schema(sequence(field('first'), 'R')) },
    ],
  ])('%s', async (_name, fields, types, others) => {
    const definition = await load(documentWsdl(fields, types), others);
    expect(problems(definition)).toEqual([]);
    for (const sample of [sampleOf(definition), sampleOf(definition, true)]) {
      expect(await validate(definition, sample)).toMatchObject({ problems: [], checkedBy: 'libxml2' });
      expect((await validate(definition, sample, 'model')).problems).toEqual([]);
    }
  });
});

test('a sample takes one branch of a choice and names the others', async () => {
  const sample = sampleOf(
    await load(
      documentWsdl(
        `<xsd:choice>${field('email')}${field('phone')}</xsd:choice>${field('extra', 'xsd:int', 'minOccurs="0"')}`,
      ),
    ),
    true,
  );
  expect(Object.keys(decode(sample).values)).toEqual(['email']);
  expect(sample).toContain('<!-- in place of email: phone -->');
});

test('a huge type gives a readable sample, the same each time', async () => {
  const types = Array.from({ length: 12 }, (_, level) =>
    sequence(
      Array.from({ length: 9 }, (_each, at) =>
        field(`f${at}`, level < 11 ? `t:T${level + 1}` : 'xsd:int', 'minOccurs="0"'),
      ).join(''),
      `T${level}`,
    ),
  );
  const wsdl = documentWsdl(field('a', 't:T0'), types.join(''));
  const sample = sampleOf(await load(wsdl));
  expect(sample.split('\n').length).toBeLessThan(600);
  expect(sampleOf(await load(wsdl))).toBe(sample);
});

test('an encoded sample declares its arrays, and is checked too', async () => {
  const definition = await load(rpcWsdl({ numbers: 't:Numbers' }, arrayType('Numbers', 'xsd:int[]')));
  const sample = sampleOf(definition);
  expect(sample).toContain('arrayType="xsd:int[1]"');
  expect((await validate(definition, sample)).valid).toBe(true);
  expect((await validate(definition, sample.replace(/>\d+</, '>many<'))).problems).toMatchObject([
    { message: expect.stringContaining('"many"') },
  ]);
});

describe('validation says what is wrong, and where', () => {
  const wsdl = documentWsdl(field('count', 'xsd:int') + field('state', 't:State'), enumeration('State', 'new', 'paid'));
  test.each([
    ['<t:count>x</t:count><t:state>new</t:state>', /count is "x".*whole number/],
    ['<t:count>1</t:count><t:state>old</t:state>', /"new" or "paid"/],
    ['<t:count>1</t:count>', /needs the element state/],
    ['<t:state>new</t:state><t:count>1</t:count>', /state must come after count/],
    ['<count>1</count><t:state>new</t:state>', /no namespace, but must be in the namespace urn:test/],
    ['<t:Count>1</t:Count><t:state>new</t:state>', /must be spelled count/],
    ['<t:count xsi:nil="true"/><t:state>new</t:state>', /nil/],
  ])('%s', async (content, message) => {
    for (const engine of [undefined, 'model'] as const) {
      expect((await validate(await load(wsdl), envelope(`\n<t:op>${content}</t:op>`), engine)).problems).toMatchObject([
        { line: 2, column: expect.any(Number), message: expect.stringMatching(message) },
      ]);
    }
  });

  test('the model judges alone where libxml2 cannot compile the schema', async () => {
    const definition = await load(
      documentWsdl(
        field('a', 'xsd:int', 'minOccurs="0"') + field('a', 'xsd:int') + field('b', 't:Missing', 'minOccurs="0"'),
      ),
    );
    expect(await validate(definition, envelope('<t:op><t:a>x</t:a></t:op>'))).toMatchObject({
      valid: false,
      checkedBy: 'model',
    });
  });
});

describe('sloppiness is tolerated, each with a finding and its line', () => {
  const wsdl = documentWsdl(field('a', 'xsd:int'));
  test.each([
    ['text before the declaration', `Warning: deprecated\n<?xml version="1.0"?>${wsdl}`],
    ['an undeclared prefix', wsdl.replace('type="xsd:int"', 'type="xs:int"')],
    ['a missing type', wsdl.replace('type="xsd:int"', 'type="t:Gone"')],
    ['a missing import', documentWsdl(field('a'), '<xsd:import namespace="urn:x" schemaLocation="gone.xsd"/>')],
  ])('%s', async (_name, text) => {
    const definition = await load(text);
    expect(Object.keys(decode(sampleOf(definition)).values)).toEqual(['a']);
    expect(problems(definition)).toMatchObject([{ file: '/service/main.wsdl', line: expect.any(Number) }]);
  });
});

test('the 1999 schema namespace, and no service element', async () => {
  const definition = await load(
    rpcWsdl({ when: 'xsd:timeInstant', count: 'xsd:int' })
      .replaceAll('2001/XMLSchema', '1999/XMLSchema')
      .replace(/<service.*<\/service>/, ''),
  );
  expect([problems(definition).filter(({ severity }) => severity === 'error'), definition.bindings[0].ports]).toEqual([
    [],
    [],
  ]);
  expect(sampleOf(definition)).toContain('xsi:type="xsd:dateTime"');
});

test('a WSDL from the network cannot name a local file, and standard schemas are not fetched', async () => {
  const imports =
    '<xsd:import namespace="urn:x" schemaLocation="file:///private.xsd"/><xsd:import namespace="http://www.w3.org/2005/05/xmlmime" schemaLocation="http://www.w3.org/2005/05/xmlmime"/>';
  const definition = await load(
    documentWsdl('<xsd:element name="a" xmlns:m="http://www.w3.org/2005/05/xmlmime" type="m:base64Binary"/>', imports),
    { 'file:///private.xsd': schema('') },
    'http://127.0.0.1/',
  );
  expect(definition.documents).toHaveLength(1);
  expect(rulesOf(problems(definition))).toEqual(['missing-import']);
  expect(definition.missingImports[0].reason).toContain('Only a WSDL on this computer');
});

test('headers, parts=, declared faults, overloads, one-way operations and other bindings', async () => {
  const operation = (content: string) => `<operation name="op">${content}</operation>`;
  const text = documentWsdl(field('a'), field('Token') + field('Trouble', 'xsd:int'))
    .replace(
      '<message name="in">',
      '<message name="fault"><part name="f" element="t:Trouble"/></message><message name="in"><part name="token" element="t:Token"/>',
    )
    .replace(
      '<output message="t:out"/></operation>',
      `<output message="t:out"/><fault name="Trouble" message="t:fault"/></operation>${operation('<input name="second" message="t:fault"/>')}`,
    )
    .replace(
      '<input><soap:body use="literal"/>',
      '<input><soap:header message="t:in" part="token" use="literal"/><soap:body use="literal" parts="parameters"/>',
    )
    .replace(
      '</binding>',
      `${operation('<input name="second"><soap:body use="literal"/></input>')}</binding><binding name="Get" type="t:Port"><h:binding xmlns:h="http://schemas.xmlsoap.org/wsdl/http/" verb="GET"/></binding>`,
    );
  const definition = await load(text);
  const [first, second] = definition.bindings[0].operations;
  const options = { registry: registryFor(definition) };
  expect(decode(sampleRequest(first, options), definition)).toMatchObject({
    headers: { Token: expect.any(String) },
    values: { a: expect.any(String) },
  });
  expect(decode(sampleFault(first, 'Trouble', options), definition).fault.detail).toEqual({
    Trouble: expect.any(Number),
  });
  expect(second.id).toBe('op#2');
  expect(() => sampleResponse(second, options)).toThrow('no response');
  expect(definition.unsupportedBindings).toMatchObject([{ name: 'Get' }]);
});

test('WSDL 2.0', async () => {
  const definition =
    await load(`<description xmlns="http://www.w3.org/ns/wsdl" xmlns:s="http://www.w3.org/ns/wsdl/soap" ${declarations} targetNamespace="urn:test">
    <types>${schema(`<xsd:element name="op">${sequence(field('a', 'xsd:int'))}</xsd:element>`)}</types>
    <interface name="I"><operation name="op" pattern="http://www.w3.org/ns/wsdl/in-only"><input element="t:op"/></operation></interface>
    <binding name="B" interface="t:I" type="http://www.w3.org/ns/wsdl/soap" s:protocol="http://www.w3.org/2003/05/soap/bindings/HTTP/"><operation ref="t:op" s:action="urn:a"/></binding>
    <service name="S" interface="t:I"><endpoint name="E" binding="t:B" address="http://127.0.0.1:9/"/></service></description>`);
  expect(definition.bindings).toMatchObject([
    { soapVersion: '1.2', ports: [{ address: 'http://127.0.0.1:9/' }], operations: [{ name: 'op', action: 'urn:a' }] },
  ]);
  expect((await validate(definition, sampleOf(definition))).valid).toBe(true);
});

describe('comparing contracts', () => {
  const version = (fields: string, results: string, ...states: string[]) =>
    load(documentWsdl(fields, enumeration('S', 'a', ...states), { results }));
  const [one, state] = [field('one'), field('state', 't:S')];
  test.each<[string, Parameters<typeof version>, Parameters<typeof version>, boolean[]]>([
    ['nothing', [one, one], [one, one], []],
    ['a new required input', [one, one], [one + field('two'), one], [true]],
    ['a new optional input', [one, one], [one + field('two', 'xsd:int', 'minOccurs="0"'), one], [false]],
    ['a result removed', [one, one + field('two')], [one, one], [true]],
    ['an input narrowed', [one, one], [field('one', 'xsd:int'), one], [true]],
    ['an input value added', [state, one], [state, one, 'b'], [false]],
    ['an input value removed', [state, one, 'b'], [state, one], [true]],
  ])('%s', async (_name, before, after, breaking) => {
    expect(diffDefinitions(await version(...before), await version(...after)).map((change) => change.breaking)).toEqual(
      breaking,
    );
  });
});
