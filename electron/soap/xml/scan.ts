// These functions search XML as text. They are for XML that cannot be parsed: broken, cut short or holding variables.

const comment = String.raw`<!--.*?(?:-->|$)`;
const cdata = String.raw`<!\[CDATA\[.*?(?:\]\]>|$)`;
const attributes = String.raw`(?:[^<>"']|"[^"<]*"|'[^'<]*')*`;
const prefix = String.raw`(?:[^\s<>:]+:)?`;

/** The matches of a pattern that are outside comments and CDATA. The pattern must have a first group. */
function matchesInMarkup(xml: string, pattern: string, flags = ''): RegExpExecArray[] {
  const matches = xml.matchAll(new RegExp(`${comment}|${cdata}|${pattern}`, `gs${flags}`));
  return Array.from(matches).filter(([, group]) => group !== undefined);
}

export interface Found {
  text: string;
  start: number;
  end: number;
}

const foundAt = ({ 0: whole, 1: text = '', index }: RegExpExecArray): Found => ({
  text,
  start: index,
  end: index + whole.length,
});

/** Each processing instruction, with its target as the text. The XML declaration is not one. */
export function processingInstructionsIn(xml: string): Found[] {
  if (!/<\?(?!xml\s)/.test(xml)) return [];
  return matchesInMarkup(xml, String.raw`<\?(?!xml\s)([^\s?]+).*?(?:\?>|$)`).map(foundAt);
}

/** Each `href` attribute that names a MIME part, with its `cid:` address as the text. */
export function partReferencesIn(xml: string): Found[] {
  return matchesInMarkup(xml, String.raw`<[^<>]*?\shref\s*=\s*["'](cid:[^"'<>]*)`, 'i').map(foundAt);
}

/** The names in each tag, of its element and its attributes, as one text. */
export function namesInTags(xml: string): string[] {
  return matchesInMarkup(xml, '<([^<>]*)').map(([, tag = '']) => tag.replace(/"[^"]*"?|'[^']*'?/g, ''));
}

/** The white space before each comment goes too. */
export function withoutComments(xml: string): string {
  return xml.replace(/(?<!\s)\s*<!--.*?-->/gs, '');
}

/** The local name of the first element. Undefined if there is none, or if text stands before it and that is not allowed. */
export function rootNameOf(xml: string, { allowLeadingText = false } = {}): string | undefined {
  const prolog = new RegExp(String.raw`${comment}|<!DOCTYPE[^[>]*\[.*?(?:\]\s*>|$)|<[?!][^>]*>?`, 'gs');
  const start = allowLeadingText ? '' : String.raw`^\s*`;
  return new RegExp(String.raw`${start}<(?![?!])${prefix}([^\s<>/]+)`).exec(xml.replace(prolog, ''))?.[1];
}

/** Where the first start tag with one of these local names is, or -1. */
export function indexOfStartTag(xml: string, localNames: readonly string[]): number {
  return xml.search(new RegExp(String.raw`<${prefix}(?:${localNames.join('|')})[\s>]`));
}

export const hasStartTag = (xml: string, ...localNames: string[]): boolean => indexOfStartTag(xml, localNames) >= 0;

/** Whether an offset lies in an element of this local name, which must be one that does not nest. */
export function isWithin(xml: string, localName: string): (offset: number) => boolean {
  const tags = Array.from(xml.matchAll(new RegExp(String.raw`<(\/?)${prefix}${localName}[\s>]`, 'g')));
  return (offset) => tags.findLast(({ index }) => index < offset)?.[1] === '';
}

/** The text, as written, that follows each start tag whose local name has this ending. `ending` is a pattern that ignores case. */
export function textsOfElements(xml: string, ending: string): Found[] {
  const startTags = new RegExp(String.raw`<(?:[\w.-]+:)?[\w.-]*(?:${ending})(?:\s${attributes})?(?<!\/)>`, 'gi');
  const content = new RegExp(`(?:[^<]+|${cdata})*`, 'sy');
  return Array.from(xml.matchAll(startTags), ({ 0: tag, index }) => {
    const start = index + tag.length;
    content.lastIndex = start;
    const [text = ''] = content.exec(xml) ?? [];
    return { text, start, end: start + text.length };
  });
}

/** Changes each text, CDATA section, comment and attribute value. Names and namespace declarations stay. */
export function replaceValues(xml: string, replace: (written: string) => string): string {
  const replaceInTag = (tag: string): string =>
    tag.replace(/(?<![^\s=])([^\s=]+\s*=\s*)("[^"]*"|'[^']*')/g, (attribute, name: string, value: string) =>
      name.startsWith('xmlns') ? attribute : name + replace(value),
    );
  const pieces = new RegExp(`${cdata}|${comment}|(<[^<>]*>)|[^<]+`, 'gs');
  return xml.replace(pieces, (piece, tag?: string) => (tag ? replaceInTag(tag) : replace(piece)));
}

/**
 * Writes the characters that `pattern` matches as character references, unless they are to be kept. A CDATA section has no
 * references, so it is closed before one and opened again after it.
 */
export function withCharacterReferences(
  xml: string,
  pattern: RegExp,
  keep: (character: string) => boolean = () => false,
): string {
  const referenceTo = (character: string): string => `&#${character.codePointAt(0)};`;
  const inCdata = new RegExp(pattern.source, 'gu');
  return xml.replace(new RegExp(`${cdata}|${pattern.source}`, 'gsu'), (piece) => {
    if (!piece.startsWith('<')) return keep(piece) ? piece : referenceTo(piece);
    return piece.replace(inCdata, (character) =>
      keep(character) ? character : `]]>${referenceTo(character)}<![CDATA[`,
    );
  });
}

/** Changes all that is outside comments. */
export function replaceOutsideComments(xml: string, replace: (part: string) => string): string {
  let result = '';
  let from = 0;
  for (const { 0: piece, index } of xml.matchAll(new RegExp(`${comment}|${cdata}`, 'gs'))) {
    if (!piece.startsWith('<!--')) continue;
    result += replace(xml.slice(from, index)) + piece;
    from = index + piece.length;
  }
  return result + replace(xml.slice(from));
}

export type XmlContext = 'text' | 'attribute' | 'cdata' | 'comment';

/** Gives a function that tells what an offset lies in. It must be asked about offsets in rising order. */
export function contextsIn(xml: string): (offset: number) => XmlContext {
  const constructs = xml.matchAll(new RegExp(`${comment}|${cdata}|<${attributes}>`, 'gs'));
  let current = constructs.next().value;
  return (offset) => {
    while (current && current.index + current[0].length <= offset) current = constructs.next().value;
    if (!current || current.index > offset) return 'text';
    if (current[0].startsWith('<!--')) return 'comment';
    return current[0].startsWith('<![') ? 'cdata' : 'attribute';
  };
}

/** For XML that has been decoded, and will be written as UTF-8 whatever it was before. */
export function withUtf8Declaration(xml: string): string {
  return xml.replace(/^(<\?xml\s[^>]*?encoding\s*=\s*["'])(?!utf-8["'])[^"']*/i, '$1UTF-8');
}
