import { shorten } from '#shared/text';
import { attribute, descendants, type XmlElement } from '../xml/element';
import { namespaces } from '../xml/names';
import type { ReportError } from './content-problems';

/** What SOAP 1.2 part 2, section 3.1 demands of the attributes of its encoding, whatever the contract. */
export function checkEncodingAttributes(envelope: XmlElement, reportError: ReportError): void {
  if (!envelope.source.text.includes(namespaces.encoding12)) return;
  const ids = new Set<string>();
  for (const element of descendants(envelope)) {
    if (element.attributes.length === 0) continue;
    const { local } = element;
    const [id, ref, arraySize, nodeType] = ['id', 'ref', 'arraySize', 'nodeType'].map((name) =>
      attribute(element, name, namespaces.encoding12)?.trim(),
    );
    if (id !== undefined && ref !== undefined)
      reportError(element, 'unexpected-attribute', `${local} cannot have both an id and a ref.`);
    if (id !== undefined && ids.has(id))
      reportError(element, 'duplicate-id', `The id "${shorten(id)}" is already used. Each id may stand only once.`);
    if (id !== undefined) ids.add(id);
    if (arraySize !== undefined && !/^(?:\*|\d+)(?:\s+\d+)*$/.test(arraySize)) {
      const message = `The arraySize of ${local} is "${shorten(arraySize)}", but must be whole numbers. Only the first may be *.`;
      reportError(element, 'invalid-value', message);
    }
    if (nodeType !== undefined && !['simple', 'struct', 'array'].includes(nodeType))
      reportError(
        element,
        'invalid-value',
        `The nodeType of ${local} is "${shorten(nodeType)}", but must be simple, struct or array.`,
      );
  }
}
