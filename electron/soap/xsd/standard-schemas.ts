import { isEncodingNamespace, namespaces, qname } from '../xml/names';
import { element, writeXml, type ElementNode, type NameValue } from '../xml/writer';
import { builtInTypes } from './built-in-types';

/** The parts of well-known schemas that services refer to, so that none of them is ever fetched. */
type Build = (own: (local: string) => NameValue) => ElementNode[];
type Attributes = Record<string, string | NameValue | undefined>;

const xs = (local: string): NameValue => qname(namespaces.xsd, local);
const node = (local: string, attributes: Attributes = {}, ...children: ElementNode[]): ElementNode =>
  element(xs(local), attributes, children);

const optional = { minOccurs: '0' };
const many = { minOccurs: '0', maxOccurs: 'unbounded' };
const anyElements = (namespace = '##any'): ElementNode => node('any', { namespace, processContents: 'lax', ...many });
const anyAttribute = node('anyAttribute', { processContents: 'lax' });
const field = (name: string, type: NameValue, occurs: Attributes = {}): ElementNode =>
  node('element', { name, type, ...occurs });
const attribute = (name: string, type: string): ElementNode => node('attribute', { name, type: xs(type) });
const struct = (name: string, ...particles: ElementNode[]): ElementNode =>
  node('complexType', { name }, node('sequence', {}, ...particles), anyAttribute);
const attributed = (name: string, base: string, ...attributes: ElementNode[]): ElementNode =>
  node('complexType', { name }, node('simpleContent', {}, node('extension', { base: xs(base) }, ...attributes)));
const restricted = (name: string | undefined, base: string, pattern?: string): ElementNode =>
  node(
    'simpleType',
    { name },
    node('restriction', { base: xs(base) }, ...(pattern ? [node('pattern', { value: pattern })] : [])),
  );
const patterned = (name: string, base: string, pattern: string): ElementNode =>
  node('attribute', { name }, restricted(undefined, base, pattern));
const each = (names: string, make: (name: string) => ElementNode): ElementNode[] => names.split(' ').map(make);
const openElements = (names: string): ElementNode[] => each(names, (name) => field(name, xs('anyType')));

const guid = restricted('guid', 'string', [8, 4, 4, 4, 12].map((digits) => `[0-9a-fA-F]{${digits}}`).join('-'));

const encoding: Build = () => [
  ...each('arrayType offset position root arraySize itemType id ref', (name) => attribute(name, 'string')),
  node('attributeGroup', { name: 'commonAttributes' }, attribute('id', 'ID'), attribute('href', 'anyURI')),
  node('attributeGroup', { name: 'arrayAttributes' }, anyAttribute),
  ...each('Array Struct', (name) => node('group', { name }, node('sequence', {}, anyElements()))),
];

const envelope: Build = () => [
  ...each('mustUnderstand relay', (name) => attribute(name, 'boolean')),
  ...each('actor role encodingStyle', (name) => attribute(name, 'string')),
  ...openElements('Envelope Header Body Fault'),
  ...each('Envelope Header Body Fault', (name) => struct(name, anyElements())),
];

const xmime: Build = (own) => [
  ...each('contentType expectedContentTypes', (name) => attribute(name, 'string')),
  ...each('base64Binary hexBinary', (name) => attributed(name, name, node('attribute', { ref: own('contentType') }))),
];

const addressing =
  (uri: string, before: string, after: string): Build =>
  (own) => [
    attributed(uri, 'anyURI', anyAttribute),
    ...each('AttributedQName AttributedQNameType', (name) => attributed(name, 'QName', anyAttribute)),
    ...each('ReferenceParametersType ReferencePropertiesType MetadataType', (name) => struct(name, anyElements())),
    struct(
      'EndpointReferenceType',
      field('Address', own(uri)),
      ...each(before, (name) => field(name, own(`${name}Type`), optional)),
      ...each(after, (name) => field(name, xs('anyType'), optional)),
      anyElements('##other'),
    ),
    ...each('EndpointReference ReplyTo From FaultTo', (name) => field(name, own('EndpointReferenceType'))),
    ...each('MessageID RelatesTo To Action', (name) => field(name, own(uri))),
    ...each('ReferenceParameters Metadata', (name) => field(name, own(`${name}Type`))),
    attribute('IsReferenceParameter', 'boolean'),
  ];

const wss = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity';

const standards = new Map<string, Build>([
  [
    namespaces.xml,
    (own) => [
      patterned('lang', 'string', '([a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*)?'),
      patterned('space', 'NCName', 'default|preserve'),
      attribute('base', 'anyURI'),
      attribute('id', 'ID'),
      node(
        'attributeGroup',
        { name: 'specialAttrs' },
        ...each('base lang space id', (name) => node('attribute', { ref: own(name) })),
      ),
    ],
  ],
  [namespaces.encoding11, encoding],
  [namespaces.encoding12, encoding],
  [namespaces.envelope11, envelope],
  [namespaces.envelope12, envelope],
  [namespaces.xmime, xmime],
  ['http://www.w3.org/2004/11/xmlmime', xmime],
  [namespaces.xop, (own) => [struct('Include', anyElements('##other')), field('Include', own('Include'))]],
  [namespaces.addressing, addressing('AttributedURIType', 'ReferenceParameters', 'Metadata')],
  [
    namespaces.addressing2004,
    addressing('AttributedURI', 'ReferenceProperties ReferenceParameters', 'PortType ServiceName'),
  ],
  ['http://ws-i.org/profiles/basic/1.1/xsd', () => [restricted('swaRef', 'anyURI')]],
  ['http://microsoft.com/wsdl/types/', () => [guid, restricted('char', 'unsignedShort')]],
  [
    'http://schemas.microsoft.com/2003/10/Serialization/',
    () => [
      guid,
      restricted('char', 'int'),
      restricted('duration', 'duration'),
      attribute('FactoryType', 'QName'),
      attribute('Id', 'ID'),
      attribute('Ref', 'IDREF'),
    ],
  ],
  [
    'http://schemas.microsoft.com/2003/10/Serialization/Arrays',
    () =>
      each('string int long double decimal boolean dateTime anyType', (name) =>
        struct(`ArrayOf${name}`, field(name, xs(name), { ...many, nillable: 'true' })),
      ),
  ],
  [
    `${wss}-secext-1.0.xsd`,
    () => [...openElements('Security UsernameToken'), struct('SecurityHeaderType', anyElements())],
  ],
  [`${wss}-utility-1.0.xsd`, () => [attribute('Id', 'ID'), ...openElements('Timestamp Created Expires')]],
  [
    'http://www.w3.org/2000/09/xmldsig#',
    () => [
      ...openElements('Signature KeyInfo'),
      ...each('SignatureType KeyInfoType', (name) => struct(name, anyElements())),
    ],
  ],
]);

/** Whether Lather knows the namespace without being given a schema for it. */
export function isStandardNamespace(namespace: string): boolean {
  return (
    standards.has(namespace) ||
    [namespaces.xsd, namespaces.apache, namespaces.wsdl11].some((known) => known === namespace)
  );
}

/** The schema to give to other tools. It also declares the SOAP encoding types, which Lather has built in. */
export function publishedSchema(namespace: string): string | undefined {
  if (!isEncodingNamespace(namespace)) return standardSchema(namespace);
  const simple = builtInTypes().flatMap(({ kind, name }) =>
    kind === 'simple' && name?.namespace === namespaces.xsd && !/anySimpleType|NOTATION/.test(name.local)
      ? name.local
      : [],
  );
  // Nothing here refers to its own namespace, which zeep would go to the internet for.
  return standardSchema(namespace, [
    ...each('Array Struct', (name) => struct(name, anyElements())),
    ...openElements('Array Struct'),
    restricted('base64', 'base64Binary'),
    ...simple.map((name) => attributed(name, name, anyAttribute)),
    ...simple.map((name) => field(name, xs(name))),
  ]);
}

export function standardSchema(namespace: string, more: ElementNode[] = []): string | undefined {
  const components = standards
    .get(namespace)?.((local) => qname(namespace, local))
    .concat(more);
  return (
    components &&
    writeXml(node('schema', { targetNamespace: namespace, elementFormDefault: 'qualified' }, ...components))
  );
}
