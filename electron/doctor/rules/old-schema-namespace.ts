import { xsiType } from '../../soap/message/instance';
import { inlineSchemas, isWsdlRoot } from '../../soap/wsdl/documents';
import type { XmlElement } from '../../soap/xml/element';
import type { Hit, Rule } from '../rule';

const yearOf = (namespace = ''): string | undefined =>
  /^http:\/\/www\.w3\.org\/(1999|2000\/10)\/XMLSchema(-instance)?$/.exec(namespace)?.[1];

function firstOld(
  elements: readonly XmlElement[],
  namespacesOf: (element: XmlElement) => (string | undefined)[],
  harm: string,
): Hit[] {
  for (const at of elements) {
    const year = namespacesOf(at).map(yearOf).find(Boolean);
    if (year) return [{ at, message: `${at.local} uses the ${year} draft of XML Schema. ${harm}` }];
  }
  return [];
}

export const oldSchemaNamespace: Rule = {
  name: 'old-schema-namespace',
  title: 'A draft namespace of XML Schema is used',
  breaks: ['WCF', 'JAX-WS', 'zeep'],
  inMessage: ({ elements }) =>
    firstOld(
      elements().filter(({ attributes }) => attributes.length > 0),
      (element) => [...element.attributes.map(({ namespace }) => namespace), xsiType(element)?.namespace],
      'Newer stacks know only 2001, and see neither its types nor its nulls.',
    ),
  inContract: ({ documents }) =>
    firstOld(
      documents.flatMap(({ root }) => (isWsdlRoot(root) ? inlineSchemas(root) : root)),
      ({ namespace }) => [namespace],
      'Newer stacks know only 2001, and find no types here.',
    ),
};
