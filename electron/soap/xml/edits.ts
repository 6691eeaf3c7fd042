import { contentEnd, isSelfClosing, type XmlElement } from './element';
import { escapeAttribute, escapeText } from './escape';
import type { QName } from './names';
import { suggestPrefix, type TextValue } from './writer';

/** A small change to a document's text, which leaves the rest of it, comments and layout included, as it is. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

/** Edits must not overlap. Those that start at the same offset land in the order given. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let from = 0;
  for (const edit of [...edits].sort((a, b) => a.start - b.start)) {
    result += text.slice(from, edit.start) + edit.text;
    from = edit.end;
  }
  return result + text.slice(from);
}

/** The indentation of the element, or undefined when it does not start its line. */
export function marginOf(element: XmlElement): string | undefined {
  const { text } = element.source;
  let from = element.start;
  while (text[from - 1] === ' ' || text[from - 1] === '\t') from--;
  return from === 0 || text[from - 1] === '\n' ? text.slice(from, element.start) : undefined;
}

/** The indentation for a new child, or undefined where the document is written on one line. */
export function childMargin(parent: XmlElement): string | undefined {
  const [first] = parent.children;
  if (first) return marginOf(first);
  const margin = marginOf(parent);
  return margin === undefined ? undefined : `${margin}  `;
}

const newLineWith = (margin: string | undefined): string => (margin === undefined ? '' : `\n${margin}`);

/** Inserts a child after the sibling `after`, or first when there is none. */
export function insertChild(parent: XmlElement, after: XmlElement | undefined, xml: string): TextEdit {
  const line = newLineWith(childMargin(parent)) + xml;
  if (after) return { start: after.end, end: after.end, text: line };
  const blank = parent.source.text.slice(parent.contentStart, contentEnd(parent)).trim() === '';
  if (blank) return replaceContent(parent, line + newLineWith(marginOf(parent)));
  return { start: parent.contentStart, end: parent.contentStart, text: line };
}

export function replaceContent(element: XmlElement, xml: string): TextEdit {
  if (isSelfClosing(element)) return { start: element.end - 2, end: element.end, text: `>${xml}</${element.name}>` };
  return { start: element.contentStart, end: contentEnd(element), text: xml };
}

export function replaceText(element: XmlElement, value: string): TextEdit {
  const content = element.source.text.slice(element.contentStart, contentEnd(element));
  const comments = content.replace(/<!\[CDATA\[.*?\]\]>/gs, '').match(/<!--.*?-->/gs) ?? [];
  return replaceContent(element, escapeText(value) + comments.join(''));
}

export function replaceElement(element: XmlElement, xml: string): TextEdit {
  return { start: element.start, end: element.end, text: xml };
}

/** Removes the element, and the line too if it had one to itself. */
export function removeElement(element: XmlElement): TextEdit {
  const margin = marginOf(element);
  const lineBreak = element.source.text[element.start - (margin?.length ?? 0) - 2] === '\r' ? 2 : 1;
  const start = margin === undefined ? element.start : Math.max(0, element.start - margin.length - lineBreak);
  return { start, end: element.end, text: '' };
}

/** Sets or, given undefined, removes attributes. Prefixes that are missing get declared on the element. */
export function setAttributes(
  element: XmlElement,
  changes: [QName, TextValue | undefined][],
  inForce = element.scope,
): TextEdit[] {
  const tag = element.source.text.slice(element.start, element.contentStart);
  const written = Array.from(tag.matchAll(/(?<!\s)\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g));
  const last = written.at(-1);
  const tagEnd = element.start + (last ? last.index + last[0].length : element.name.length + 1);
  const scope = new Map(inForce);
  const edits: TextEdit[] = [];
  let added = '';

  const prefixFor = (namespace: string): string => {
    for (const [prefix, bound] of scope) if (prefix && bound === namespace) return prefix;
    let prefix = suggestPrefix(namespace);
    while (scope.has(prefix)) prefix += '_';
    scope.set(prefix, namespace);
    added += ` xmlns:${prefix}="${escapeAttribute(namespace)}"`;
    return prefix;
  };

  const formatValue = (value: TextValue): string => {
    if (typeof value === 'string') return value;
    if (Array.isArray(value)) return value.map(formatValue).join(' ');
    return `${value.namespace ? `${prefixFor(value.namespace)}:` : ''}${value.local}${value.suffix ?? ''}`;
  };

  for (const [name, given] of changes) {
    const value = given === undefined ? undefined : formatValue(given);
    const present = element.attributes.find((each) => each.local === name.local && each.namespace === name.namespace);
    const match = written.find((each) => each[1] === present?.name);
    if (present && match) {
      const start = element.start + match.index;
      const text =
        value === undefined ? '' : `${/^\s+/.exec(match[0])?.[0]}${present.name}="${escapeAttribute(value)}"`;
      edits.push({ start, end: start + match[0].length, text });
    } else if (value !== undefined) {
      const prefixed = name.namespace ? `${prefixFor(name.namespace)}:${name.local}` : name.local;
      added += ` ${prefixed}="${escapeAttribute(value)}"`;
    }
  }
  return added ? [...edits, { start: tagEnd, end: tagEnd, text: added }] : edits;
}
