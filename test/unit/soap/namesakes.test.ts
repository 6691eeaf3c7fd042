import { expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { sampleRequest } from '../../../electron/soap/message/sample-message';
import { resolveAll } from '../../../electron/soap/wsdl/check';
import { loadDefinition, problemsOf } from '../../../electron/soap/wsdl/definition';
import { diffDefinitions } from '../../../electron/soap/wsdl/diff';
import { documentWsdl, field, load, registryFor, rulesOf } from '../../support/soap';

const plain = documentWsdl(field('a'));
const foreign = (local: string, attributes = '') => `<x:${local} xmlns:x="http://soapinterop.org/ext" ${attributes}/>`;

/** All that a WSDL comes to. */
async function meaningOf(wsdl: string) {
  const definition = await load(wsdl);
  resolveAll(definition);
  const registry = registryFor(definition);
  const bindings = definition.bindings.map(({ name, ports, operations }) => ({
    name,
    ports,
    operations: operations.map((each) => [
      each.id,
      each.action,
      each.messages().faults,
      sampleRequest(each, { registry }),
    ]),
  }));
  return {
    name: definition.name,
    bindings,
    others: definition.unsupportedBindings,
    rules: rulesOf(problemsOf(definition)),
  };
}

test.each([
  ['<types>', foreign('import', 'location="gone.wsdl"')],
  ['<types>', `<x:types xmlns:x="urn:x"><xsd:schema targetNamespace="urn:test">${field('op')}</xsd:schema></x:types>`],
  ['<message name="in">', foreign('message', 'name="in"')],
  ['<part ', foreign('part', 'name="ghost" type="xsd:int"')],
  ['<portType ', foreign('portType', 'name="Port"')],
  ['<portType ', '<portType xmlns="urn:x" name="Port"/>'],
  ['<portType ', '<portType xmlns="" name="Port"/>'],
  ['<operation name="op"><doc', foreign('operation', 'name="op"')],
  ['<input message', foreign('input', 'message="t:out"') + foreign('fault', 'name="f" message="t:out"')],
  ['<binding ', foreign('binding', 'name="Binding"')],
  ['<operation name="op"><soap', foreign('operation', 'name="ghost"')],
  ['<soap:body', foreign('body', 'parts=""') + foreign('header', 'message="t:in" part="parameters"')],
  ['<service ', foreign('service', 'name="Ghost"')],
  ['<port ', foreign('port', 'name="Ghost" binding="t:Binding"')],
  ['<soap:address', foreign('address', 'location="http://ghost.invalid/"')],
])('before %s, %s changes nothing', async (place, extension) => {
  expect(plain).toContain(place);
  expect(await meaningOf(plain.replace(place, extension + place))).toEqual(await meaningOf(plain));
});

test('an extension does not stand in for an address that is missing', async () => {
  const { bindings } = await meaningOf(
    plain.replace(/<soap:address[^>]*>/, foreign('address', 'location="http://a.invalid/"')),
  );
  expect(bindings[0].ports).toEqual([{ name: 'Port', address: '' }]);
});

test.each([
  ['<xsd:element name="op">', foreign('element', 'name="op" type="xsd:int"')],
  ['<xsd:element name="op">', foreign('include', 'schemaLocation="gone.xsd"')],
  ['<xsd:element name="a"', foreign('element', 'name="ghost" type="xsd:int"')],
])('in a schema, before %s, %s is only reported', async (place, extension) => {
  const meaning = await meaningOf(plain.replace(place, extension + place));
  expect(meaning).toEqual({ ...(await meaningOf(plain)), rules: ['foreign-element'] });
});

test('WSDL 2.0 has extensions too', async () => {
  const { bindings, others } =
    await meaningOf(`<description xmlns="http://www.w3.org/ns/wsdl" xmlns:t="urn:t" targetNamespace="urn:t">
    ${foreign('interface', 'name="I"')}<interface name="I">${foreign('operation', 'name="ghost"')}<operation name="op"/></interface>
    ${foreign('binding', 'name="Ghost"')}<binding name="B" interface="t:I" type="http://www.w3.org/ns/wsdl/soap"/>
    <service name="S">${foreign('endpoint', 'name="Ghost" binding="t:B"')}</service></description>`);
  expect([bindings[0].operations.map(([id]) => id), bindings[0].ports, others]).toEqual([['op'], [], []]);
});

test.each([
  ['an old WSDL namespace', plain.replace('xmlns="http://schemas.xmlsoap.org/wsdl/"', 'xmlns="urn:old"')],
  [
    'a prefix on the root alone',
    plain.replace(/xmlns="[^"]*"/, 'xmlns="urn:test"').replace(/(<\/?)definitions/g, '$1w:definitions'),
  ],
  ['no namespace below the root', plain.replace(/xmlns="[^"]*"/, '').replace(/(<\/?)definitions/g, '$1w:definitions')],
  ['an undeclared prefix', plain.replaceAll('<part ', '<q:part ')],
  ["SOAP's prefix on its own elements", plain.replace(/(<\/?)(input|output)\b/g, '$1soap:$2')],
  ['no prefix in a schema', plain.replace(/xsd:(sequence|element)/g, '$1')],
  ['a wrong SOAP namespace', plain.replace(/xmlns:soap="[^"]*"/, 'xmlns:b="urn:wrong"').replaceAll('<soap:', '<b:')],
])('a WSDL with %s still loads', async (_name, wsdl) => {
  expect((await meaningOf(wsdl)).bindings).toEqual((await meaningOf(plain)).bindings);
});

test('a raised nesting limit holds when everything is resolved', async () => {
  const deep = plain.replace('<types>', `<documentation>${'<a>'.repeat(1100)}${'</a>'.repeat(1100)}</documentation>$&`);
  const source = { isChosen: () => false, fetch: async () => ({ bytes: Buffer.from(deep) }) };
  const definition = await loadDefinition('file:///a.wsdl', source, { ...defaultLimits, nestingLevels: 2000 });
  resolveAll(definition);
  expect(problemsOf(definition)).toEqual([]);
});

test.each([
  ['1', 'can now repeat'],
  ['5', 'can now stand more than 5 times'],
])('maxOccurs from %s to unbounded is described truly', async (before, words) => {
  const [old, now] = await Promise.all(
    [before, 'unbounded'].map((max) => load(documentWsdl(field('a', 'xsd:int', `maxOccurs="${max}"`)))),
  );
  expect(diffDefinitions(old, now)[0].message).toContain(words);
});
