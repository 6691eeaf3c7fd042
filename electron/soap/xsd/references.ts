import { child, childrenNamed, resolveName, type XmlElement } from '../xml/element';
import { textContent } from '../xml/fragment';
import { localPart, qname, type QName } from '../xml/names';
import { assumePrefix } from '../xml/read-definition';

/** Resolves a QName written in a definition. An undeclared prefix is reported, and read as well as it can be. */
export function referenceIn(node: XmlElement, written: string): QName {
  const text = written.trim();
  const resolved = resolveName(node.scope, text);
  if (resolved) return resolved;
  const prefix = text.slice(0, text.indexOf(':'));
  const assumed = assumePrefix(node.source, node.start, prefix);
  return qname(assumed ?? '', localPart(text));
}

/** The documentation of a WSDL or schema element, with the source's indentation taken out. */
export function documentationOf(node: XmlElement | undefined): string | undefined {
  const entries = childrenNamed(child(node, 'annotation') ?? node, 'documentation');
  const lines = entries.flatMap((entry) => textContent(entry).split('\n'));
  return (
    lines
      .map((line) => line.trim())
      .join('\n')
      .replace(/\n{3,}/g, '\n\n')
      .trim() || undefined
  );
}
