import { applyEdits, replaceText, setAttributes, type TextEdit } from '../xml/edits';
import { attribute, child, childrenNamed, type XmlElement } from '../xml/element';
import { qname } from '../xml/names';
import { inlineSchemas, isWsdlRoot } from './documents';
import { withUtf8Declaration } from '../xml/scan';

/** Each gives the new text, or undefined to leave things as they are. */
export interface Relocation {
  /** For the address of a port. */
  address(written: string): string | undefined;
  /** For an import, include or redefine. An import may have no location; `resolveLocation` makes one absolute. */
  location(written: string | undefined, namespace: string): string | undefined;
}

/**
 * The text of a WSDL or a schema, read by `readDefinitionXml`, with its ports and imports pointing elsewhere.
 * It is to be sent as UTF-8, and its declaration says so.
 */
export function relocate(root: XmlElement, relocation: Relocation): string {
  const edited = applyEdits(root.source.text, [...locationEdits(root, relocation), ...addressEdits(root, relocation)]);
  return withUtf8Declaration(edited.slice(edited.indexOf('<')));
}

function change(element: XmlElement, local: string, value: string | undefined): TextEdit[] {
  return value === undefined ? [] : setAttributes(element, [[qname('', local), value]]);
}

/** Each import, include and redefine of a WSDL or a schema. */
export function importsIn(root: XmlElement): XmlElement[] {
  const holders = isWsdlRoot(root) ? [root, ...childrenNamed(root, 'types')] : [];
  return [...holders, ...inlineSchemas(root)]
    .flatMap((holder) => holder.children)
    .filter(({ local }) => local === 'import' || local === 'include' || local === 'redefine');
}

/** The attribute in which an import has its location, or would have it. */
export function locationAttributeOf(node: XmlElement): string {
  const usual = node.parent?.local === 'schema' || node.parent?.local === 'types' ? 'schemaLocation' : 'location';
  return ['schemaLocation', 'location'].find((each) => attribute(node, each) !== undefined) ?? usual;
}

function locationEdits(root: XmlElement, relocation: Relocation): TextEdit[] {
  return importsIn(root).flatMap((node) => {
    const name = locationAttributeOf(node);
    const written = attribute(node, name)?.trim() || undefined;
    // A bare fragment points at another schema in the same document.
    if (written?.startsWith('#')) return [];
    return change(node, name, relocation.location(written, attribute(node, 'namespace') ?? ''));
  });
}

function addressEdits(root: XmlElement, relocation: Relocation): TextEdit[] {
  const moved = (element: XmlElement, local: string): TextEdit[] =>
    change(element, local, relocation.address(attribute(element, local)?.trim() ?? ''));
  return childrenNamed(root, 'service')
    .flatMap((service) => service.children)
    .flatMap((port) => {
      // WCF repeats the address for WS-Addressing, and its clients prefer that one.
      const reference = child(child(port, 'EndpointReference'), 'Address');
      const address = reference && relocation.address(reference.text.trim());
      return [
        ...(port.local === 'endpoint' ? moved(port, 'address') : []),
        ...childrenNamed(port, 'address').flatMap((each) => moved(each, 'location')),
        ...(reference && address !== undefined ? [replaceText(reference, address)] : []),
      ];
    });
}
