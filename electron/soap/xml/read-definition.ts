import { XMLParser } from 'fast-xml-parser';
import { remember } from '#shared/collections';
import { messageOf } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { browserViewNote, withoutBrowserView } from './browser-view';
import {
  contentEnd,
  isSelfClosing,
  rootScope,
  type NamespaceScope,
  type XmlAttribute,
  type XmlElement,
} from './element';
import { characterData, unescape } from './escape';
import { conventionalPrefixes, localPart, namespaces } from './names';
import { withoutNamesakes } from './namesakes';
import { skipLeadingText, tooDeep } from './prolog';
import { readMessageXml, type ReadOptions } from './read-message';
import { Source } from './source';
import { namespaceOfElement, resolveAttributes, scopeWithin, type RawAttribute } from './start-tag';

/**
 * The inside of these is not parsed until somebody asks for it, which is what makes a 4 MB WSDL open quickly.
 * Names are local and carry the underscore that `transformTagName` adds.
 */
const deferredPaths = {
  document: [
    '*._message',
    '*._portType',
    '*._documentation',
    '*._types._schema',
    '*._binding._operation._input',
    '*._binding._operation._output',
    '_schema.*',
  ],
  children: ['*'],
  none: [],
};

/** The parser finds the structure only. Attributes and text are read from the source, exactly, when needed. */
const parsers = new Map<string[], XMLParser>();

const keys = new Map<string, string>();

function keyOf(name: string): string {
  let key = keys.get(name);
  if (key === undefined) {
    key = `_${localPart(name)}`;
    keys.set(name, key);
  }
  return key;
}

function parse(markup: string, stopNodes: string[], levels: number): ParsedNode[] {
  const create = (): XMLParser =>
    new XMLParser({
      preserveOrder: true,
      captureMetaData: true,
      ignoreAttributes: true,
      ignorePiTags: true,
      processEntities: false,
      parseTagValue: false,
      jPath: false,
      maxNestedTags: levels,
      stopNodes,
      // The underscore also keeps names such as `constructor` away from the parser's guard.
      transformTagName: keyOf,
    });
  const parser = levels === defaultLimits.nestingLevels ? remember(parsers, stopNodes, create) : create();
  const nodes: ParsedNode[] = parser.parse(markup);
  return nodes;
}

const metadata = XMLParser.getMetaDataSymbol().valueOf();

interface ParsedNode {
  [name: string]: ParsedNode[];
  [key: symbol]: { startIndex: number; endIndex?: number } | undefined;
}

interface Context {
  source: Source;
  levels: number;
  /** Bindings repeat the same few lines thousands of times, and each is parsed once. */
  fragments: Map<string, ParsedNode[]>;
}

const assumedPrefixes = new Map([
  ...conventionalPrefixes,
  ['soap', namespaces.wsdlSoap11],
  ['soap12', namespaces.wsdlSoap12],
  ['http', namespaces.wsdlHttp],
  ['mime', namespaces.wsdlMime],
]);

/** Reports a prefix that is not declared, and gives what it conventionally means. */
export function assumePrefix(source: Source, offset: number, prefix: string): string | undefined {
  const assumed = assumedPrefixes.get(prefix);
  const message = `The prefix "${prefix}" is used but never declared.${assumed ? ` Lather reads it as ${assumed}.` : ''}`;
  source.report(offset, 'undeclared-prefix', 'warning', message);
  return assumed;
}

const tagName = /<[^\s/>]*/y;
const tagRest = /(?:[^>=]+|=\s*(?:"[^"]*"|'[^']*')?)*>?/y;
const attributeOrEnd = /\s*(?:([^\s=>/]+)\s*=\s*(?:"([^"]*)"|'([^']*)')|(\/?>|$)|[^\s=>/]+|[^>])/y;

class LazyElement implements XmlElement {
  readonly name: string;
  readonly namespace: string;
  readonly local: string;
  readonly scope: NamespaceScope;
  readonly source: Source;
  readonly start: number;
  readonly contentStart: number;
  readonly end: number;
  private expanded: XmlElement[] | undefined;
  private meant: XmlElement[] | undefined;
  private resolved: readonly XmlAttribute[] | undefined;

  constructor(
    private readonly context: Context,
    private readonly node: ParsedNode,
    private readonly base: number,
    readonly parent: XmlElement | undefined,
  ) {
    const { source } = context;
    const offsets = node[metadata];
    this.source = source;
    this.start = base + (offsets?.startIndex ?? 0);
    this.end = offsets?.endIndex === undefined ? (parent?.end ?? source.text.length) : base + offsets.endIndex;

    tagName.lastIndex = this.start;
    tagRest.lastIndex = tagName.test(source.text) ? tagName.lastIndex : this.start + 1;
    this.name = source.text.slice(this.start + 1, tagRest.lastIndex);
    tagRest.test(source.text);
    this.contentStart = tagRest.lastIndex;

    const outer = parent?.scope ?? rootScope;
    const declares = source.text.slice(this.start, this.contentStart).includes('xmlns');
    this.scope = declares ? scopeWithin(outer, this.rawAttributes()) : outer;
    this.namespace = namespaceOfElement(this.name, this.scope, (prefix) => this.undeclared(prefix));
    this.local = localPart(this.name);
  }

  get attributes(): readonly XmlAttribute[] {
    this.resolved ??= resolveAttributes(this.rawAttributes(), this.scope, (prefix) => this.undeclared(prefix));
    return this.resolved;
  }

  /** Extensions that are named like WSDL's or XSD's own elements are left out, so that no reader can mistake them. */
  get children(): readonly XmlElement[] {
    this.meant ??= withoutNamesakes(this, this.allChildren());
    return this.meant;
  }

  get text(): string {
    let text = '';
    let from = this.contentStart;
    for (const child of this.allChildren()) {
      text += characterData(this.source.text.slice(from, child.start));
      from = child.end;
    }
    return text + characterData(this.source.text.slice(from, contentEnd(this)));
  }

  private allChildren(): XmlElement[] {
    this.expanded ??= this.expand();
    return this.expanded;
  }

  private rawAttributes(): RawAttribute[] {
    const raw: RawAttribute[] = [];
    attributeOrEnd.lastIndex = this.start + this.name.length + 1;
    for (
      let match = attributeOrEnd.exec(this.source.text);
      match && match[4] === undefined;
      match = attributeOrEnd.exec(this.source.text)
    ) {
      if (match[1]) raw.push([match[1], unescape((match[2] ?? match[3] ?? '').replace(/[\t\n]/g, ' '))]);
    }
    return raw;
  }

  private undeclared(prefix: string): string {
    return assumePrefix(this.source, this.start, prefix) ?? `urn:undeclared:${prefix}`;
  }

  private expand(): XmlElement[] {
    if (isSelfClosing(this)) return [];
    const parsed = this.node[keyOf(this.name)] ?? [];
    if (parsed.some((node) => node[metadata])) return wrap(this.context, parsed, this.base, this);

    const content = this.source.text.slice(this.contentStart, contentEnd(this));
    if (!content.includes('<')) return [];
    const paths = this.local === 'portType' || this.local === 'schema' ? deferredPaths.children : deferredPaths.none;
    const read = (): ParsedNode[] => parseTolerantly(this.context, content, this.contentStart, paths);
    const nodes = content.length < 400 ? remember(this.context.fragments, content, read) : read();
    return wrap(this.context, nodes, this.contentStart, this);
  }
}

function wrap(context: Context, nodes: ParsedNode[], base: number, parent?: XmlElement): XmlElement[] {
  const elements: XmlElement[] = [];
  for (const node of nodes) if (node[metadata]) elements.push(new LazyElement(context, node, base, parent));
  return elements;
}

function parseTolerantly(context: Context, markup: string, base: number, deferred: string[]): ParsedNode[] {
  try {
    return parse(markup, deferred, context.levels);
  } catch (error) {
    if (/nested tags/.test(messageOf(error))) throw tooDeep(context.source, base, context.levels);
    reportMalformed(context.source);
    // A deferred element that is never closed stops the parser, which gets further without deferring.
    if (deferred.length > 0) return parseTolerantly(context, markup, base, deferredPaths.none);
    const lastTag = markup.lastIndexOf('<');
    try {
      return parse(markup.slice(0, Math.max(0, lastTag)), deferred, context.levels);
    } catch {
      // The document was reported as malformed above. This was only a last attempt to read part of it.
      return [];
    }
  }
}

const checked = new WeakSet<Source>();
/** The limit that each document was read with, which also holds when it is checked later. */
const nestingLimits = new WeakMap<Source, number>();

/** The tolerant parser accepts mismatched tags in silence. This finds the first such fault, with its line. */
export function reportMalformed(source: Source): void {
  if (checked.has(source)) return;
  checked.add(source);
  const nestingLevels = nestingLimits.get(source);
  const strict = readMessageXml(source.text, { file: source.file, nestingLevels }).source;
  source.findings.push(...strict.findings.filter((finding) => finding.rule === 'not-well-formed'));
}

/** Reads a WSDL, schema or descriptor. What it tolerates is recorded in the source's findings. */
export function readDefinitionXml(text: string, options: ReadOptions = {}): { source: Source; root?: XmlElement } {
  const xml = withoutBrowserView(text);
  const source = new Source(normalize(xml), options.file);
  if (xml !== text) source.report(0, 'text-before-declaration', 'warning', browserViewNote);
  const context: Context = {
    source,
    levels: options.nestingLevels ?? defaultLimits.nestingLevels,
    fragments: new Map(),
  };
  nestingLimits.set(source, context.levels);
  const skipped = skipLeadingText(source);
  const nodes = parseTolerantly(context, source.text.slice(skipped), skipped, deferredPaths.document);
  const roots = wrap(context, nodes, skipped);
  const [root] = roots;
  const isRootUnclosed = root !== undefined && !isSelfClosing(root) && contentEnd(root) === root.end;
  if (roots.length > 1 || isRootUnclosed) reportMalformed(source);
  return { source, root };
}

/** Every change here keeps the line numbers. */
function normalize(text: string): string {
  // Two plain patterns are several times quicker than one with an optional part.
  const result = text.replace(/\r\n/g, '\n').replace(/\r/g, '\n');
  // The DTD is blanked, so that no entity is ever defined, let alone fetched.
  const doctype = /^([^<]*(?:(?:<\?[^>]*>|<!--(?:[^-]|-(?!->))*-->)[^<]*)*)(<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>)/is;
  return result.replace(doctype, (_whole, before: string, dtd: string) => before + dtd.replace(/[^\n]/g, ' '));
}
