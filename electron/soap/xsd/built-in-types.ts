import { isEncodingNamespace, isSchemaNamespace, namespaces, qname, type QName } from '../xml/names';
import type { ComplexType, Facets, SimpleType, Type } from './model';

export const anyType: ComplexType = {
  kind: 'complex',
  name: qname(namespaces.xsd, 'anyType'),
  attributes: [],
  anyAttribute: true,
  mixed: true,
  content: 'any',
};

export const anySimpleType: SimpleType = {
  kind: 'simple',
  name: qname(namespaces.xsd, 'anySimpleType'),
  builtIn: 'anySimpleType',
  facets: { whiteSpace: 'preserve' },
};

const simpleTypes = new Map<string, SimpleType>([['anySimpleType', anySimpleType]]);

export function xsdType(local: string): SimpleType {
  return simpleTypes.get(local) ?? anySimpleType;
}

function derive(locals: string, from: string, facets: Facets = {}, itemType?: SimpleType): void {
  const base = xsdType(from);
  for (const local of locals.split(' ')) {
    const name = qname(namespaces.xsd, local);
    simpleTypes.set(local, {
      kind: 'simple',
      name,
      base,
      builtIn: local,
      facets: { ...base.facets, ...facets },
      itemType,
    });
  }
}

const signed = (bits: bigint): Facets => ({
  minInclusive: `${-(2n ** (bits - 1n))}`,
  maxInclusive: `${2n ** (bits - 1n) - 1n}`,
});
const unsigned = (bits: bigint): Facets => ({ maxInclusive: `${2n ** bits - 1n}` });
const collapse: Facets = { whiteSpace: 'collapse' };

// XML Schema Part 2, section 3.
derive('string', 'anySimpleType');
derive('boolean decimal float double duration hexBinary base64Binary anyURI QName NOTATION', 'anySimpleType', collapse);
derive('dateTime time date gYearMonth gYear gMonthDay gDay gMonth', 'anySimpleType', collapse);
derive('normalizedString', 'string', { whiteSpace: 'replace' });
derive('token', 'normalizedString', collapse);
derive('language NMTOKEN Name', 'token');
derive('NCName', 'Name');
derive('ID IDREF ENTITY', 'NCName');
derive('NMTOKENS', 'anySimpleType', { ...collapse, minLength: 1 }, xsdType('NMTOKEN'));
derive('IDREFS', 'anySimpleType', { ...collapse, minLength: 1 }, xsdType('IDREF'));
derive('ENTITIES', 'anySimpleType', { ...collapse, minLength: 1 }, xsdType('ENTITY'));
derive('integer', 'decimal');
derive('nonPositiveInteger', 'integer', { maxInclusive: '0' });
derive('negativeInteger', 'nonPositiveInteger', { maxInclusive: '-1' });
derive('long', 'integer', signed(64n));
derive('int', 'long', signed(32n));
derive('short', 'int', signed(16n));
derive('byte', 'short', signed(8n));
derive('nonNegativeInteger', 'integer', { minInclusive: '0' });
derive('positiveInteger', 'nonNegativeInteger', { minInclusive: '1' });
derive('unsignedLong', 'nonNegativeInteger', unsigned(64n));
derive('unsignedInt', 'unsignedLong', unsigned(32n));
derive('unsignedShort', 'unsignedInt', unsigned(16n));
derive('unsignedByte', 'unsignedShort', unsigned(8n));

/** Names from the 1999 and 2000/10 drafts, and from SOAP encoding, with what the Recommendation calls them. */
export const draftNames: ReadonlyMap<string, string> = new Map([
  ['ur-type', 'anyType'],
  ['timeInstant', 'dateTime'],
  ['timeDuration', 'duration'],
  ['uriReference', 'anyURI'],
  ['base64', 'base64Binary'],
  ['binary', 'base64Binary'],
  ['year', 'gYear'],
  ['month', 'gYearMonth'],
  ['recurringDate', 'gMonthDay'],
  ['recurringDay', 'gDay'],
  ['CDATA', 'normalizedString'],
]);

export function arrayOf(itemType: () => Type, dimensions = 1, name?: QName): ComplexType {
  const array = {
    dimensions,
    get itemType(): Type {
      return itemType();
    },
  };
  return { kind: 'complex', name, attributes: [], anyAttribute: true, array };
}

/** Wraps a type in the arrays that the ranks of an `arrayType` spell, innermost first: `[][,]`. */
export function withRanks(type: () => Type, ranks: string): Type {
  let result = type;
  for (const rank of ranks.match(/\[[^[\]]*\]/g)?.slice(0, 32) ?? []) {
    const array = arrayOf(result, rank.split(',').length);
    result = () => array;
  }
  return result();
}

export const encodedArray = arrayOf(() => anyType, 1, qname(namespaces.encoding11, 'Array'));
const encodedStruct: ComplexType = { ...anyType, name: qname(namespaces.encoding11, 'Struct') };

const apacheType = (local: string, content: ComplexType['content']): ComplexType => ({
  kind: 'complex',
  name: qname(namespaces.apache, local),
  attributes: [],
  anyAttribute: true,
  content,
});
export const mapType = apacheType('Map', 'map');
export const literalXmlType = apacheType('Element', 'literal-xml');
export const vectorType = arrayOf(() => anyType, 1, qname(namespaces.apache, 'Vector'));

const apacheTypes = new Map<string, Type>([
  ['Map', mapType],
  ['Vector', vectorType],
  ['Element', literalXmlType],
  ['Document', apacheType('Document', 'literal-xml')],
  ...['DataHandler', 'Image', 'PlainText', 'Multipart', 'Source', 'octet-stream'].map((local): [string, Type] => [
    local,
    { ...xsdType('base64Binary'), name: qname(namespaces.apache, local), base: xsdType('base64Binary') },
  ]),
]);

/** SOAP encoding repeats every simple type under its own namespace, and Axis expects those names back. */
const encodedSimpleTypes = new Map<string, Type>([
  ['Array', encodedArray],
  ['Struct', encodedStruct],
]);
for (const local of [...simpleTypes.keys(), 'base64']) {
  const base = xsdType(draftNames.get(local) ?? local);
  encodedSimpleTypes.set(local, { ...base, name: qname(namespaces.encoding11, local), base });
}

export function builtInType({ namespace, local }: QName): Type | undefined {
  if (namespace === namespaces.apache) return apacheTypes.get(local);
  if (isEncodingNamespace(namespace)) return encodedSimpleTypes.get(local) ?? builtInType(qname(namespaces.xsd, local));
  if (!isSchemaNamespace(namespace)) return undefined;
  const modern = draftNames.get(local) ?? local;
  return modern === 'anyType' ? anyType : simpleTypes.get(modern);
}

export function builtInTypes(): Type[] {
  return [...simpleTypes.values(), anyType, encodedArray, encodedStruct, ...apacheTypes.values()];
}

/** Stands in for a type that cannot be found, so that only the values that use it are affected. */
export function missingType(name: QName): ComplexType {
  return { ...anyType, name, missing: true };
}
