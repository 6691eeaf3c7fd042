// Edits that put a value into what an XPath has selected. The rest of the document stays as it is written.
import { replaceContent, replaceElement, setAttributes, type TextEdit } from './edits';
import { contentEnd, type XmlElement } from './element';
import { characterData, escapeText } from './escape';
import { outerXml, readFragment } from './fragment';
import type { XPathItem } from './xpath';

/** The text of an element up to its first child. */
export function leadingText(element: XmlElement): string {
  const [first] = element.children;
  return first ? characterData(element.source.text.slice(element.contentStart, first.start)) : element.text;
}

/** Sets an attribute, a text node, or an element's text before its children. Undefined if the item is none of these. */
export function writeText(item: XPathItem, text: string): TextEdit[] | undefined {
  const { element } = item;
  if (!element) return undefined;
  const attribute = element.attributes.find(({ name }) => name === item.attribute);
  if (attribute) return setAttributes(element, [[attribute, text]]);
  const [first] = element.children;
  if (!first) return [replaceContent(element, escapeText(text))];
  if (!item.xml && item.text() !== leadingText(element)) return undefined;
  return [{ start: element.contentStart, end: first.start, text: escapeText(text) }];
}

/** An element that can stand in `parent`, whose default namespace must not capture its names. */
function markupFor(parent: XmlElement | undefined, element: XmlElement): string {
  const xml = outerXml(element);
  if (!parent?.scope.get('') || /^<[^>]*\sxmlns\s*=/.test(xml)) return xml;
  const nameEnd = element.name.length + 1;
  return `${xml.slice(0, nameEnd)} xmlns=""${xml.slice(nameEnd)}`;
}

export function writeElement(target: XmlElement, source: XmlElement): TextEdit {
  return replaceElement(target, markupFor(target.parent, source));
}

export function writeChildren(target: XmlElement, source: XmlElement): TextEdit {
  const { text } = source.source;
  let xml = '';
  let from = source.contentStart;
  for (const child of source.children) {
    xml += text.slice(from, child.start) + markupFor(target, child);
    from = child.end;
  }
  return replaceContent(target, xml + text.slice(from, Math.max(from, contentEnd(source))));
}

/** The element that was selected or that an XQuery made. Undefined for any other item. */
export function elementOf({ element, xml }: XPathItem): XmlElement | undefined {
  return xml && (element ?? readFragment(xml(), 'The result').children[0]);
}
