import { LatherError } from '#shared/errors';
import { contentEnd, descendants, isSelfClosing, type NamespaceScope, type XmlElement } from './element';
import { characterData, escapeAttribute, unescape } from './escape';
import { readMessageXml } from './read-message';
import { markup, type XmlNode } from './writer';

/** All the text at any depth inside the element, in order. */
export function textContent(element: XmlElement): string {
  if (element.children.length === 0) return element.text;
  return characterData(element.source.text.slice(element.contentStart, contentEnd(element)));
}

/** The element as written, plus the declarations that it borrows from its ancestors, or `all` of theirs. */
export function outerXml(element: XmlElement, all = false): string {
  const written = element.source.text.slice(element.start, element.end);
  const startTag = written.slice(0, element.contentStart - element.start);
  // A character reference, a comment or a CDATA section may hide a prefix in a value.
  const mentioning = /&#|<!/.test(written) ? `${written} ${unescape(written)} ${characterData(written)}` : written;
  let declarations = '';
  for (const [prefix, namespace] of element.parent?.scope ?? []) {
    const name = prefix ? `xmlns:${prefix}` : 'xmlns';
    if (prefix === 'xml' || !namespace || declares(startTag, name)) continue;
    // A prefix may be used in a value too, so any mention counts.
    const used = all || (prefix ? mentioning.includes(`${prefix}:`) : usesDefaultNamespace(element, namespace));
    if (used) declarations += ` ${name}="${escapeAttribute(namespace)}"`;
  }
  const nameEnd = element.name.length + 1;
  return written.slice(0, nameEnd) + declarations + written.slice(nameEnd);
}

function declares(startTag: string, name: string): boolean {
  return startTag.match(/(?<![^\s=])[^\s=]+(?=\s*=\s*["'])/g)?.includes(name) ?? false;
}

function usesDefaultNamespace(element: XmlElement, namespace: string): boolean {
  for (const each of descendants(element)) {
    const unprefixedType = each.attributes.some(({ local, value }) => local === 'type' && !value.includes(':'));
    if (each.scope.get('') === namespace && (each.name === each.local || unprefixedType)) return true;
  }
  return false;
}

/** The element's content as written, each child able to stand alone. */
export function innerXml(element: XmlElement): string {
  if (isSelfClosing(element)) return '';
  let xml = '';
  let from = element.contentStart;
  for (const child of element.children) {
    xml += element.source.text.slice(from, child.start) + outerXml(child);
    from = child.end;
  }
  xml += element.source.text.slice(from, contentEnd(element));
  // Beside other text, white space at the edges is content too.
  return element.children.length > 0 && element.text.trim() === '' ? xml.trim() : xml;
}

/** Reads a run of elements and text as the content of a wrapper element, in which `scope` is in force. */
export function readFragment(xml: string, what: string, scope: NamespaceScope = new Map()): XmlElement {
  const declarations = Array.from(scope, ([prefix, namespace]) =>
    prefix && prefix !== 'xml' ? ` xmlns:${prefix}="${escapeAttribute(namespace)}"` : '',
  );
  const content = xml.replace(/^\s*<\?xml\s[^>]*\?>/, '');
  const { root, source, wellFormed } = readMessageXml(`<fragment${declarations.join('')}>${content}</fragment>`);
  if (root && wellFormed) return root;
  const fault = source.findings.find((finding) => finding.severity === 'error');
  const cause = (fault?.message ?? 'The XML is not well-formed.').replace(
    '</fragment> does not close',
    'nothing closes',
  );
  throw new LatherError('invalid-value', `${what}: ${cause}`, 'Correct the XML.', { line: fault?.line });
}

/** A node for XML that a user wrote, checked first so that it cannot break the document around it. */
export function checkedMarkup(xml: string, what: string): XmlNode {
  return markup(innerXml(readFragment(xml, what)));
}
