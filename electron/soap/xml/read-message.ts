import { SaxesParser } from 'saxes';
import { defaultLimits } from '#shared/limits';
import { rootScope, type NamespaceScope, type XmlElement } from './element';
import { ElementTable } from './element-table';
import { describeFlaw, FlawReport, flawsIn } from './flaws';
import { conventionalPrefixes, localPart } from './names';
import { skipLeadingText, tooDeep } from './prolog';
import { Source } from './source';
import { namespaceOfElement, resolveAttributes, scopeWithin, type RawAttribute } from './start-tag';

export interface XmlDocument {
  source: Source;
  /** As much as could be read; absent when there is no element at all. */
  root?: XmlElement;
  wellFormed: boolean;
}

export interface ReadOptions {
  file?: string;
  nestingLevels?: number;
}

class Malformed extends Error {}

/** Lets a flaw through. It does so before an error is made, which would be slow for a message with millions of them. */
class FlawParser extends SaxesParser {
  private isAtIllegalCharacter = false;

  /** Writes the first character of a flaw, and gives the number of characters that it had to add. */
  writeFlawed(character: string): number {
    if (character === '&') {
      // Told that the ampersand was escaped, the parser takes what follows it for text.
      this.write('&').write('amp;');
      return 'amp;'.length;
    }
    this.isAtIllegalCharacter = true;
    this.write(character);
    this.isAtIllegalCharacter = false;
    return 0;
  }

  override fail(message: string): this {
    return this.isAtIllegalCharacter && message === 'disallowed character.' ? this : super.fail(message);
  }
}

/**
 * Reads strictly, with exact offsets. It reports a flaw in a value, keeps the value as written, and goes on. At any other
 * fault it stops, reports it, and keeps what came before.
 */
export function readMessageXml(text: string, options: ReadOptions = {}): XmlDocument {
  const document = read(text, options, false);
  // Flaws are looked for only now, so that a well-formed message pays nothing for them.
  // A document type may define the entities that look like flaws, and Lather never reads one.
  const hasFlaws = !document.wellFormed && !hasDoctype(document.source) && !flawsIn(text, 0).next().done;
  return hasFlaws ? read(text, options, true) : document;
}

const hasDoctype = ({ findings }: Source): boolean => findings.some(({ rule }) => rule === 'doctype');

function read(text: string, options: ReadOptions, passesFlaws: boolean): XmlDocument {
  const source = new Source(text, options.file);
  const levels = options.nestingLevels ?? defaultLimits.nestingLevels;
  const skipped = skipLeadingText(source);
  const parser = new FlawParser({ position: false });
  const table = new ElementTable(source);
  // The index in `table.tags` of each tag that has no attributes, by name.
  const plainTags = new Map<string, number>();
  const open: { row: number; scope: NamespaceScope; text: string }[] = [];
  let current: (typeof open)[number] | undefined;
  let lastClosed = -1;
  let attributes: RawAttribute[] = [];
  let start = 0;
  let wellFormed = true;
  // What to add to the parser's position to get an offset in the text.
  let shift = skipped;
  const flaws = new FlawReport(source);

  const undeclared = (prefix: string): string => {
    wellFormed = false;
    source.report(start, 'undeclared-prefix', 'error', `The prefix "${prefix}" is used but never declared.`);
    return conventionalPrefixes.get(prefix) ?? '';
  };
  const addText = (data: string): void => {
    if (current) current.text += data;
  };

  const tagFor = (name: string, scope: NamespaceScope): number => {
    const known = attributes.length === 0 ? plainTags.get(name) : undefined;
    if (known !== undefined && table.tags[known]?.scope === scope) return known;
    const namespace = namespaceOfElement(name, scope, undeclared);
    const tag = table.tags.length;
    table.tags.push({
      name,
      namespace,
      local: localPart(name),
      attributes: resolveAttributes(attributes, scope, undeclared),
      scope,
    });
    if (attributes.length === 0) plainTags.set(name, tag);
    else attributes = [];
    return tag;
  };

  parser.on('attribute', ({ name, value }) => attributes.push([name, value]));
  parser.on('opentag', ({ name }) => {
    const contentStart = shift + parser.position;
    start = contentStart - name.length - 2;
    if (attributes.length > 0 || text[start] !== '<') start = text.lastIndexOf('<', contentStart - 1);
    if (open.length >= levels) throw tooDeep(source, start, levels);
    const scope = scopeWithin(current?.scope ?? rootScope, attributes);
    const row = table.open(tagFor(name, scope), start, contentStart);
    current = { row, scope, text: '' };
    open.push(current);
  });
  parser.on('closetag', () => {
    if (current) {
      lastClosed = current.row;
      table.close(current.row, shift + parser.position, current.text);
    }
    open.pop();
    current = open[open.length - 1];
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('doctype', () => {
    const offset = Math.max(0, text.indexOf('<!DOCTYPE'));
    source.report(offset, 'doctype', 'warning', 'SOAP forbids a document type declaration. Lather ignores it.');
  });
  parser.on('error', (error) => {
    throw new Malformed(error.message);
  });

  try {
    let from = skipped;
    for (const flaw of passesFlaws ? flawsIn(text, skipped) : []) {
      parser.write(text.slice(from, flaw.offset));
      from = flaw.offset + 1;
      wellFormed = false;
      flaws.add(flaw);
      const added = parser.writeFlawed(text.charAt(flaw.offset));
      shift -= added;
    }
    parser.write(from ? text.slice(from) : text).close();
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    wellFormed = false;
    const endedEarly = /unclosed tag|unexpected end/.test(error.message);
    const offset = endedEarly ? text.length : Math.min(text.length, shift + parser.position) - 1;
    for (const each of open) table.close(each.row, text.length, each.text);
    source.interrupted = table.element(current?.row ?? -1)?.start;
    const fault = explainFault(
      error.message,
      source,
      Math.max(0, offset),
      table.element(current?.row ?? -1),
      table.element(lastClosed),
    );
    source.report(fault.offset, 'not-well-formed', 'error', `The XML is not well-formed: ${fault.cause}`);
  }
  flaws.finish();
  return { source, root: table.element(0), wellFormed };
}

function explainFault(
  message: string,
  source: Source,
  offset: number,
  current: XmlElement | undefined,
  lastClosed: XmlElement | undefined,
): { offset: number; cause: string } {
  const { text } = source;
  if (/unexpected close tag/.test(message) && lastClosed) {
    const endTag = text.lastIndexOf('</', offset);
    const opened = source.position(lastClosed.start).line;
    return {
      offset: endTag,
      cause: `${text.slice(endTag, offset + 1)} does not close <${lastClosed.name}>, opened on line ${opened}.`,
    };
  }
  // Reading stops at a flaw only after a document type. The parser may notice an ampersand late.
  const [flaw] = current ? flawsIn(text, Math.max(current.contentStart, lastClosed?.end ?? 0)) : [];
  if (flaw && flaw.offset <= offset && hasDoctype(source)) return { offset: flaw.offset, cause: describeFlaw(flaw) };
  if (offset >= text.length && current) return { offset, cause: `it ends before <${current.name}> is closed.` };
  return { offset, cause: message.replace(/^\d+:\d+: /, '').replace(/\.?$/, '.') };
}
