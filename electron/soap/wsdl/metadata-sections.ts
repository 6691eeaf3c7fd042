// The parts of a WS-MetadataExchange document, as they are written.
import { applyEdits, setAttributes } from '../xml/edits';
import { attribute, child, childrenNamed, type XmlElement } from '../xml/element';
import { outerXml } from '../xml/fragment';
import { namespaces, qname } from '../xml/names';
import { readDefinitionXml } from '../xml/read-definition';
import type { ReadOptions } from '../xml/read-message';
import { rootNameOf } from '../xml/scan';
import { isSchemaRoot } from '../xsd/schema-index';
import { isWsdlRoot } from './documents';

export const metadataNamespace = 'http://schemas.xmlsoap.org/ws/2004/09/mex';

export interface Section {
  dialect: string;
  /** Usually the target namespace of its document. Some stacks give the location by which it is imported. */
  identifier: string;
  /** The document itself, a Location or a MetadataReference. */
  content: XmlElement;
}

const isMetadata = ({ local, namespace }: XmlElement): boolean => local === 'Metadata' && /mex\/?$/.test(namespace);

/** What may stand between the Body and the metadata. */
const wrappers = new Set(['GetResponse', 'GetMetadataResponse', 'Representation']);

/** The sections of a Metadata element, or of a reply that holds one. Undefined for any other document. */
export function sectionsOf(root: XmlElement | undefined): Section[] | undefined {
  const isReply = root?.local === 'Envelope';
  let content = isReply ? child(root, 'Body')?.children[0] : root;
  while (content && wrappers.has(content.local)) [content] = content.children;
  if (!content) return undefined;
  // WS-Transfer gives a single document with nothing around it.
  if (isReply && (isSchemaRoot(content) || (isWsdlRoot(content) && /wsdl/.test(content.namespace))))
    return [{ dialect: content.namespace, identifier: '', content }];
  if (!isMetadata(content)) return undefined;
  return childrenNamed(content, 'MetadataSection').flatMap((section) =>
    section.children.map((each) => ({
      dialect: attribute(section, 'Dialect')?.trim() ?? '',
      identifier: attribute(section, 'Identifier')?.trim() ?? '',
      content: each,
    })),
  );
}

/** A quick look at the start of a text, which spares an ordinary WSDL from being read twice. */
export function mayHoldMetadata(text: string): boolean {
  const root = rootNameOf(text.slice(0, 64 * 1024), { allowLeadingText: true });
  return root === 'Envelope' || root === 'Metadata';
}

export function holdsMetadata(text: string, options: ReadOptions): boolean {
  const isLikely = mayHoldMetadata(text) && /[<:](Metadata|definitions|description|schema)[\s/>]/.test(text);
  return isLikely && sectionsOf(readDefinitionXml(text, options).root) !== undefined;
}

/** Where a section's document is, if the section only points to it. `headers` are set for an endpoint to ask. */
export function pointerOf({ content }: Section): { location: string; headers?: string[] } | undefined {
  if (content.local === 'Location' || content.local === 'MetadataLocation') return { location: content.text.trim() };
  if (content.local !== 'MetadataReference') return undefined;
  const reference = child(content, 'EndpointReference') ?? content;
  const parameters = ['ReferenceProperties', 'ReferenceParameters'].flatMap(
    (local) => child(reference, local)?.children ?? [],
  );
  return { location: child(reference, 'Address')?.text.trim() ?? '', headers: parameters.map(asHeader) };
}

/** WS-Addressing has each parameter of a reference sent as a header, marked as such. */
function asHeader(parameter: XmlElement): string {
  const xml = outerXml(parameter);
  const { root } = readDefinitionXml(xml);
  return root
    ? applyEdits(xml, setAttributes(root, [[qname(namespaces.addressing, 'IsReferenceParameter'), 'true']]))
    : xml;
}
