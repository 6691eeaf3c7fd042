import { expect, test } from 'vitest';
import { sampleRequest } from '../../../electron/soap/message/sample-message';
import { validateMessage } from '../../../electron/soap/validation/validate-message';
import { documentWsdl, extension, field, load, registryFor, restricted, sequence } from '../../support/soap';

const simple = (base: string, facets: Record<string, string>): [string, string, string] => [
  `${base} ${JSON.stringify(facets)}`,
  field('a', 't:T'),
  restricted(
    'T',
    `xsd:${base}`,
    Object.entries(facets)
      .map(([facet, value]) => `<xsd:${facet} value="${value}"/>`)
      .join(''),
  ),
];

test.each<[string, string, string]>([
  simple('duration', { minInclusive: 'P2Y' }),
  simple('duration', { minExclusive: 'P2Y' }),
  simple('duration', { minExclusive: 'PT1S', maxExclusive: 'PT30S' }),
  simple('time', { minExclusive: '13:00:00', maxExclusive: '14:00:00' }),
  simple('date', { minExclusive: '2030-01-01', maxExclusive: '2030-06-01' }),
  simple('dateTime', { minExclusive: '2030-01-01T00:00:00Z', maxExclusive: '2030-01-01T00:10:00Z' }),
  simple('gYear', { maxExclusive: '2000' }),
  simple('double', { minExclusive: '0', maxExclusive: '1E-5' }),
  simple('double', { minExclusive: '1E20' }),
  simple('int', { pattern: '[0-9]{3}', minInclusive: '5', maxInclusive: '20' }),
  simple('QName', { enumeration: 't:Foo' }),
  [
    'a strict wildcard, where the first global element has one that nothing fills',
    '<xsd:any namespace="##targetNamespace"/>',
    `<xsd:element name="open">${sequence('<xsd:any namespace="##other"/>')}</xsd:element><xsd:element name="closed">${sequence(field('a'))}</xsd:element>`,
  ],
  [
    'optional content with a strict wildcard that nothing fills',
    field('a', 't:Open', 'minOccurs="0"'),
    sequence('<xsd:any namespace="##other"/>', 'Open'),
  ],
  ['a fixed QName', field('a', 'xsd:QName', 'fixed="t:x"'), ''],
  ['a fixed element with no type', '<xsd:element name="a" fixed="z"/>', ''],
  [
    'blocked extension',
    field('a', 't:B', 'block="extension"'),
    `<xsd:complexType name="B" abstract="true"/>${extension('D', 't:B', '')}<xsd:complexType name="R"><xsd:complexContent><xsd:restriction base="t:B"/></xsd:complexContent></xsd:complexType>`,
  ],
])('the sample is valid: %s', async (_name, fields, types) => {
  const definition = await load(documentWsdl(fields, types));
  const { operations } = definition.bindings[0];
  const registry = registryFor(definition);
  const sample = sampleRequest(operations[0], { registry });
  expect(await validateMessage(sample, { registry, operations })).toMatchObject({ problems: [], checkedBy: 'libxml2' });
  expect((await validateMessage(sample, { registry, operations, engine: 'model' })).problems).toEqual([]);
});
