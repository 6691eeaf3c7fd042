export interface QName {
  readonly namespace: string;
  readonly local: string;
}

export const namespaces = {
  xml: 'http://www.w3.org/XML/1998/namespace',
  xsd: 'http://www.w3.org/2001/XMLSchema',
  xsi: 'http://www.w3.org/2001/XMLSchema-instance',
  envelope11: 'http://schemas.xmlsoap.org/soap/envelope/',
  envelope12: 'http://www.w3.org/2003/05/soap-envelope',
  encoding11: 'http://schemas.xmlsoap.org/soap/encoding/',
  encoding12: 'http://www.w3.org/2003/05/soap-encoding',
  rpc12: 'http://www.w3.org/2003/05/soap-rpc',
  wsdl11: 'http://schemas.xmlsoap.org/wsdl/',
  wsdl20: 'http://www.w3.org/ns/wsdl',
  wsdlSoap11: 'http://schemas.xmlsoap.org/wsdl/soap/',
  wsdlSoap12: 'http://schemas.xmlsoap.org/wsdl/soap12/',
  wsdl20Soap: 'http://www.w3.org/ns/wsdl/soap',
  wsdlHttp: 'http://schemas.xmlsoap.org/wsdl/http/',
  wsdlMime: 'http://schemas.xmlsoap.org/wsdl/mime/',
  apache: 'http://xml.apache.org/xml-soap',
  literalXml: 'http://xml.apache.org/xml-soap/literalxml',
  xop: 'http://www.w3.org/2004/08/xop/include',
  xmime: 'http://www.w3.org/2005/05/xmlmime',
  addressing: 'http://www.w3.org/2005/08/addressing',
  addressing2004: 'http://schemas.xmlsoap.org/ws/2004/08/addressing',
  serialization: 'http://schemas.microsoft.com/2003/10/Serialization/',
  diffgram: 'urn:schemas-microsoft-com:xml-diffgram-v1',
  msdata: 'urn:schemas-microsoft-com:xml-msdata',
} as const;

export const schemaNamespaceByYear = {
  1999: 'http://www.w3.org/1999/XMLSchema',
  2000: 'http://www.w3.org/2000/10/XMLSchema',
  2001: namespaces.xsd,
} as const;

/** What a prefix nearly always means. Used for prefixes that a document forgot to declare, and for typed-in names. */
export const conventionalPrefixes: ReadonlyMap<string, string> = new Map([
  ['xsd', namespaces.xsd],
  ['xs', namespaces.xsd],
  ['xsi', namespaces.xsi],
  ['soapenc', namespaces.encoding11],
  ['SOAP-ENC', namespaces.encoding11],
  ['apachesoap', namespaces.apache],
  ['wsdl', namespaces.wsdl11],
  ['diffgr', namespaces.diffgram],
  ['msdata', namespaces.msdata],
  ['xmime', namespaces.xmime],
  ['xop', namespaces.xop],
  ['wsa', namespaces.addressing],
]);

export function isSchemaNamespace(namespace: string): boolean {
  return (
    namespace === namespaces.xsd ||
    namespace === schemaNamespaceByYear[1999] ||
    namespace === schemaNamespaceByYear[2000]
  );
}

const instanceNamespaces = new Set(Object.values(schemaNamespaceByYear).map((schema) => `${schema}-instance`));

export function isInstanceNamespace(namespace: string): boolean {
  return instanceNamespaces.has(namespace);
}

export function isEncodingNamespace(namespace: string): boolean {
  return namespace === namespaces.encoding11 || namespace === namespaces.encoding12;
}

export function isEnvelopeNamespace(namespace: string): boolean {
  return namespace === namespaces.envelope11 || namespace === namespaces.envelope12;
}

export function qname(namespace: string, local: string): QName {
  return { namespace, local };
}

export function sameName(a: QName, b: QName): boolean {
  return a.local === b.local && a.namespace === b.namespace;
}

/** Clark notation: `{namespace}local`, or the bare local name in no namespace. */
export function clark(name: QName): string {
  return name.namespace ? `{${name.namespace}}${name.local}` : name.local;
}

/** Reads Clark notation, or a name with a conventional prefix such as `xsd:int`. */
export function parseName(text: string): QName {
  const [, namespace, local] = /^\{(.*)\}([^{}]*)$/s.exec(text) ?? [];
  if (namespace !== undefined && local !== undefined) return { namespace, local };
  const colon = text.indexOf(':');
  const conventional = colon > 0 ? conventionalPrefixes.get(text.slice(0, colon)) : undefined;
  return conventional ? qname(conventional, text.slice(colon + 1)) : qname('', text);
}

/** The inverse of `parseName`, short where a conventional prefix exists. */
export function formatName(name: QName): string {
  for (const [prefix, namespace] of conventionalPrefixes) {
    if (namespace === name.namespace) return `${prefix}:${name.local}`;
  }
  return clark(name);
}

export function localPart(prefixed: string): string {
  return prefixed.slice(prefixed.indexOf(':') + 1);
}

export function describeNamespace(namespace: string): string {
  return namespace ? `the namespace ${namespace}` : 'no namespace';
}

/** The characters of XML 1.0 section 2.3, as the insides of a regular expression's class. */
export const nameStartCharacters =
  'A-Z_a-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
export const nameCharacters = `${nameStartCharacters}\\-.0-9\\u00B7\\u0300-\\u036F\\u203F-\\u2040`;

const ncName = new RegExp(`^[${nameStartCharacters}][${nameCharacters}]*$`, 'u');

export function isNcName(text: string): boolean {
  return ncName.test(text);
}
