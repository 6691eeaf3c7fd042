import { LatherError } from '#shared/errors';
import type { SoapVersion } from '#shared/values';
import { describeContent } from '../xml/describe-content';
import { child, report, type XmlElement } from '../xml/element';
import { describeNamespace, namespaces, qname, type QName } from '../xml/names';
import { readMessageXml, type ReadOptions, type XmlDocument } from '../xml/read-message';
import { element, writeXml, type ElementNode, type XmlNode } from '../xml/writer';

export interface Envelope extends XmlDocument {
  root: XmlElement;
  version: SoapVersion;
  header?: XmlElement;
  body?: XmlElement;
}

export const envelopeNamespaces = { '1.1': namespaces.envelope11, '1.2': namespaces.envelope12 } as const;
export const encodingNamespaces = { '1.1': namespaces.encoding11, '1.2': namespaces.encoding12 } as const;

export function soapName(version: SoapVersion, local: string): QName {
  return qname(envelopeNamespaces[version], local);
}

/** The envelope in a document, even a damaged one; undefined if the document is something else. */
export function envelopeIn(document: XmlDocument): Envelope | undefined {
  const { root } = document;
  if (root?.local !== 'Envelope') return undefined;
  const version = root.namespace === namespaces.envelope12 ? '1.2' : '1.1';
  if (root.namespace !== envelopeNamespaces[version]) {
    report(
      root,
      'envelope-namespace',
      'error',
      `The Envelope is in ${describeNamespace(root.namespace)}, which is that of neither SOAP 1.1 nor SOAP 1.2.`,
    );
  }
  const body = child(root, 'Body');
  if (!body && document.wellFormed) report(root, 'missing-body', 'error', 'The Envelope has no Body.');
  return {
    source: document.source,
    wellFormed: document.wellFormed,
    root,
    version,
    header: child(root, 'Header'),
    body,
  };
}

export function readEnvelope(text: string, options: ReadOptions = {}): Envelope {
  const document = readMessageXml(text, options);
  const envelope = envelopeIn(document);
  if (envelope) return envelope;
  const message = `This is ${describeContent(text, document.root).description}, not a SOAP message.`;
  throw new LatherError('not-soap', message, 'A SOAP message is XML whose root element is Envelope.', {
    file: options.file,
    line: 1,
  });
}

export function soapPrefixes(version: SoapVersion): Map<string, string> {
  return new Map([
    [envelopeNamespaces[version], 'soap'],
    [encodingNamespaces[version], 'soapenc'],
    [namespaces.rpc12, 'rpc'],
    [namespaces.serialization, 'z'],
    ['http://www.w3.org/1999/XMLSchema', 'xsd'],
    ['http://www.w3.org/1999/XMLSchema-instance', 'xsi'],
    ['http://www.w3.org/2000/10/XMLSchema', 'xsd'],
    ['http://www.w3.org/2000/10/XMLSchema-instance', 'xsi'],
  ]);
}

export function envelopeNode(version: SoapVersion, headers: XmlNode[], body: XmlNode[]): ElementNode {
  const header = headers.length > 0 ? [element(soapName(version, 'Header'), [], headers)] : [];
  return element(soapName(version, 'Envelope'), [], [...header, element(soapName(version, 'Body'), [], body)]);
}

export function writeEnvelope(version: SoapVersion, headers: XmlNode[], body: XmlNode[]): string {
  return writeXml(envelopeNode(version, headers, body), { prefixes: soapPrefixes(version) });
}
