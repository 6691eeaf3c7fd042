import type { ServerResponse } from 'node:http';
import { xmlReply, type Received } from './servers';
import { declarations, envelope, field, schema, sequence } from './wsdl';

const wsdl = (namespace: string, content: string) =>
  `<w:definitions xmlns:w="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" ${declarations}
    xmlns:c="urn:contract" xmlns:s="urn:service" targetNamespace="${namespace}">${content}</w:definitions>`;

/** A service in four documents that name each other by namespace alone, as WCF's do. */
export function serviceParts(fields = field('name')) {
  const body = '<soap:body use="literal"/>';
  const wrapper = (name: string) =>
    `<xsd:element name="${name}">${sequence('<xsd:element name="person" type="d:Person" xmlns:d="urn:data"/>')}</xsd:element>`;
  return {
    data: schema(sequence(fields, 'Person'), 'targetNamespace="urn:data" elementFormDefault="qualified"'),
    contract: wsdl(
      'urn:contract',
      `<w:types><xsd:schema><xsd:import namespace="urn:test"/></xsd:schema></w:types>
      <w:message name="in"><w:part name="parameters" element="t:op"/></w:message>
      <w:message name="out"><w:part name="parameters" element="t:opResponse"/></w:message>
      <w:portType name="P"><w:operation name="op"><w:input message="c:in"/><w:output message="c:out"/></w:operation></w:portType>`,
    ),
    service: wsdl(
      'urn:service',
      `<w:import namespace="urn:contract" location=""/><w:types/>
      <w:binding name="B" type="c:P"><soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>
      <w:operation name="op"><soap:operation soapAction="urn:op"/><w:input>${body}</w:input><w:output>${body}</w:output></w:operation></w:binding>
      <w:service name="People"><w:port name="Port" binding="s:B"><soap:address location="/people"/></w:port></w:service>`,
    ),
    elements: schema(`<xsd:import namespace="urn:data"/>${wrapper('op')}${wrapper('opResponse')}`),
  };
}

export const section = (content: string, dialect = 'http://schemas.xmlsoap.org/wsdl/', identifier = '') =>
  `<m:MetadataSection Dialect="${dialect}" Identifier="${identifier}">${content}</m:MetadataSection>`;

export const metadata = (...sections: string[]) =>
  `<m:Metadata xmlns:m="http://schemas.xmlsoap.org/ws/2004/09/mex">${sections.join('\n')}</m:Metadata>`;

export const wholeMetadata = (fields?: string) =>
  metadata(...Object.values(serviceParts(fields)).map((each) => section(each)));

/** Answers as a metadata endpoint does: it refuses a GET, and replies to what `accepts`. */
export const metadataEndpoint =
  (content: (request: Received) => string, accepts = (_request: Received) => true) =>
  (request: Received, response: ServerResponse) => {
    if (request.body.length === 0) return xmlReply(response, '', 400);
    return accepts(request) ? xmlReply(response, envelope(content(request))) : xmlReply(response, '', 415);
  };
