import { SaxesParser } from 'saxes';
import { defaultLimits } from '#shared/limits';
import { rootScope, type XmlElement } from './element';
import { conventionalPrefixes } from './names';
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

type OpenElement = { -readonly [Key in keyof XmlElement]: XmlElement[Key] } & { children: XmlElement[] };

const noChildren: XmlElement[] = [];

class Malformed extends Error {}

/** Reads strictly, with exact offsets. It stops at the first fault, reports it, and keeps what came before. */
export function readMessageXml(text: string, options: ReadOptions = {}): XmlDocument {
  const source = new Source(text, options.file);
  const levels = options.nestingLevels ?? defaultLimits.nestingLevels;
  const skipped = skipLeadingText(source);
  const parser = new SaxesParser({ position: false });
  const open: OpenElement[] = [];
  let root: XmlElement | undefined;
  let current: OpenElement | undefined;
  let lastClosed: OpenElement | undefined;
  let attributes: RawAttribute[] = [];
  let start = 0;
  let wellFormed = true;

  const undeclared = (prefix: string): string => {
    wellFormed = false;
    source.report(start, 'undeclared-prefix', 'error', `The prefix "${prefix}" is used but never declared.`);
    return conventionalPrefixes.get(prefix) ?? '';
  };
  const addText = (data: string): void => {
    if (current) current.text += data;
  };

  parser.on('attribute', ({ name, value }) => attributes.push([name, value]));
  parser.on('opentag', ({ name }) => {
    const contentStart = skipped + parser.position;
    start = text.lastIndexOf('<', contentStart - 1);
    if (open.length >= levels) throw tooDeep(source, start, levels);
    const scope = scopeWithin(current?.scope ?? rootScope, attributes);
    const element: OpenElement = {
      name,
      namespace: namespaceOfElement(name, scope, undeclared),
      local: name.slice(name.indexOf(':') + 1),
      attributes: resolveAttributes(attributes, scope, undeclared),
      children: noChildren,
      text: '',
      scope,
      parent: current,
      source,
      start,
      contentStart,
      end: text.length,
    };
    if (attributes.length > 0) attributes = [];
    if (!current) root ??= element;
    else if (current.children === noChildren) current.children = [element];
    else current.children.push(element);
    open.push((current = element));
  });
  parser.on('closetag', () => {
    lastClosed = open.pop();
    if (lastClosed) lastClosed.end = skipped + parser.position;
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
    parser.write(skipped ? text.slice(skipped) : text).close();
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    wellFormed = false;
    const ranOut = /unclosed tag|unexpected end/.test(error.message);
    const offset = ranOut ? text.length : Math.min(text.length, skipped + parser.position) - 1;
    const fault = explainFault(error.message, source, Math.max(0, offset), current, lastClosed);
    source.report(fault.offset, 'not-well-formed', 'error', `The XML is not well-formed: ${fault.cause}`);
  }
  return { source, root, wellFormed };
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
  // The parser reads on past a bare ampersand, looking for the semicolon, and so notices it late.
  const since = Math.max(current?.contentStart ?? 0, lastClosed?.end ?? 0);
  const unread = text
    .slice(since, offset + 1)
    .replace(/<!--.*?-->|<!\[CDATA\[.*?(?:\]\]>|$)/gs, (it) => ' '.repeat(it.length));
  const ampersand = /&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)(\w+;)?/.exec(unread);
  if (ampersand) {
    const cause = ampersand[1] ? `the entity ${ampersand[0]} is not one of XML's five.` : 'write & as &amp;.';
    return { offset: since + ampersand.index, cause };
  }
  if (offset >= text.length && current) return { offset, cause: `it ends before <${current.name}> is closed.` };
  return { offset, cause: message.replace(/^\d+:\d+: /, '').replace(/\.?$/, '.') };
}
