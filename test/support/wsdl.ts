export const declarations =
  'xmlns:t="urn:test" xmlns:xsd="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/"';

export const schema = (content: string, attributes = 'targetNamespace="urn:test" elementFormDefault="qualified"') =>
  `<xsd:schema ${declarations} ${attributes}>${content}</xsd:schema>`;

export const definitions = (content: string) =>
  `<definitions name="Test" targetNamespace="urn:test" xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:w="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" ${declarations}>\n${content}\n</definitions>`;

export const sequence = (content: string, name = '') =>
  `<xsd:complexType${name && ` name="${name}"`}><xsd:sequence>${content}</xsd:sequence></xsd:complexType>`;
export const field = (name: string, type = 'xsd:string', more = '') =>
  `<xsd:element name="${name}" type="${type}" ${more}/>`;
export const restricted = (name: string, base: string, facets: string) =>
  `<xsd:simpleType name="${name}"><xsd:restriction base="${base}">${facets}</xsd:restriction></xsd:simpleType>`;
export const enumeration = (name: string, ...values: string[]) =>
  restricted(name, 'xsd:string', values.map((value) => `<xsd:enumeration value="${value}"/>`).join(''));
export const extension = (name: string, base: string, fields: string) =>
  `<xsd:complexType name="${name}"><xsd:complexContent><xsd:extension base="${base}"><xsd:sequence>${fields}</xsd:sequence></xsd:extension></xsd:complexContent></xsd:complexType>`;
export const arrayType = (name: string, of: string) =>
  `<xsd:complexType name="${name}"><xsd:complexContent><xsd:restriction base="enc:Array"><xsd:attribute ref="enc:arrayType" w:arrayType="${of}"/></xsd:restriction></xsd:complexContent></xsd:complexType>`;

function service(types: string, input: string, output: string, style: string, use: string, address: string) {
  const body = `<soap:body use="${use}"${style === 'rpc' ? ' namespace="urn:test"' : ''}/>`;
  return definitions(`<types>${types}</types>
<message name="in">${input}</message><message name="out">${output}</message>
<portType name="Port"><operation name="op"><documentation>Does &lt;b&gt;one&lt;/b&gt; thing.</documentation><input message="t:in"/><output message="t:out"/></operation></portType>
<binding name="Binding" type="t:Port"><soap:binding style="${style}" transport="http://schemas.xmlsoap.org/soap/http"/>
<operation name="op"><soap:operation soapAction="urn:op"/><input>${body}</input><output>${body}</output></operation></binding>
<service name="Test"><port name="Port" binding="t:Binding"><soap:address location="${address}"/></port></service>`);
}

/** A document/literal service whose one operation, `op`, takes these fields and gives `results`. */
export function documentWsdl(fields: string, types = '', { results = fields, address = 'http://127.0.0.1:9/' } = {}) {
  const elements = `<xsd:element name="op">${sequence(fields)}</xsd:element><xsd:element name="opResponse">${sequence(results)}</xsd:element>`;
  return service(
    schema(types + elements),
    '<part name="parameters" element="t:op"/>',
    '<part name="parameters" element="t:opResponse"/>',
    'document',
    'literal',
    address,
  );
}

/** An rpc service whose one operation, `op`, takes and gives these parts. */
export function rpcWsdl(parts: Record<string, string>, types = '', use = 'encoded') {
  const listed = Object.entries(parts)
    .map(([name, type]) => `<part name="${name}" type="${type}"/>`)
    .join('');
  return service(schema(types, 'targetNamespace="urn:test"'), listed, listed, 'rpc', use, 'http://127.0.0.1:9/');
}

/** Fields and types that use most of what a form has to handle. */
export const orderFields = [
  '<xsd:element name="customer" type="xsd:string"><xsd:annotation><xsd:documentation>Who &lt;b&gt;pays&lt;/b&gt;.</xsd:documentation></xsd:annotation></xsd:element>',
  field('status', 't:Status'),
  field('gift', 'xsd:boolean', 'minOccurs="0"'),
  field('due', 'xsd:date', 'minOccurs="0"'),
  field('note', 'xsd:string', 'minOccurs="0" nillable="true"'),
  `<xsd:choice>${field('email')}${field('phone', 'xsd:int')}</xsd:choice>`,
  field('shape', 't:Shape', 'minOccurs="0"'),
  field('line', 't:Line', 'minOccurs="0" maxOccurs="unbounded"'),
].join('');
export const orderTypes = [
  enumeration('Status', 'new', 'paid'),
  sequence(field('name'), 'Shape'),
  extension('Circle', 't:Shape', field('radius', 'xsd:double')),
  `<xsd:complexType name="Line"><xsd:sequence>${field('quantity', 'xsd:int')}</xsd:sequence><xsd:attribute name="unit" type="t:Status"/></xsd:complexType>`,
].join('');

export function envelope(body: string, header = '') {
  return `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" ${declarations}>${header && `<e:Header>${header}</e:Header>`}<e:Body>${body}</e:Body></e:Envelope>`;
}
