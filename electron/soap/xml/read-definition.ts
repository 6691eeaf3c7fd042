import { XMLParser } from 'fast-xml-parser';
import { remember } from '#shared/collections';
import { messageOf } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { contentEnd, isSelfClosing, rootScope, type Scope, type XmlAttribute, type XmlElement } from './element';
import { characterData, unescape } from './escape';
import { conventionalPrefixes, localPart, namespaces } from './names';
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
    '*._types._schema.*',
    '*._binding._operation._input',
    '*._binding._operation._output',
    '_schema.*',
  ],
  portType: ['*'],
  none: [],
};

/** The parser finds the structure only. Attributes and text are read from the source, exactly, when needed. */
const parsers = new Map<string[], XMLParser>();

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
      transformTagName: (name) => `_${localPart(name)}`,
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

const sloppyPrefixes = new Map([
  ...conventionalPrefixes,
  ['soap', namespaces.wsdlSoap11],
  ['soap12', namespaces.wsdlSoap12],
  ['http', namespaces.wsdlHttp],
  ['mime', namespaces.wsdlMime],
]);

/** Reports a prefix that is not declared, and gives what it conventionally means. */
export function assumePrefix(source: Source, offset: number, prefix: string): string | undefined {
  const assumed = sloppyPrefixes.get(prefix);
  const message = `The prefix "${prefix}" is used but never declared.${assumed ? ` Lather reads it as ${assumed}.` : ''}`;
  source.report(offset, 'undeclared-prefix', 'warning', message);
  return assumed;
}

const tagName = /<([^\s/>]*)/y;
const attributeOrEnd = /\s*(?:([^\s=>/]+)\s*=\s*(?:"([^"]*)"|'([^']*)')|(>)|[^>])/y;

class LazyElement implements XmlElement {
  readonly name: string;
  readonly namespace: string;
  readonly local: string;
  readonly attributes: readonly XmlAttribute[];
  readonly scope: Scope;
  readonly source: Source;
  readonly start: number;
  readonly contentStart: number;
  readonly end: number;
  private expanded: XmlElement[] | undefined;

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
    this.name = tagName.exec(source.text)?.[1] ?? '';
    const raw: RawAttribute[] = [];
    let position = tagName.lastIndex;
    for (;;) {
      attributeOrEnd.lastIndex = position;
      const match = attributeOrEnd.exec(source.text);
      if (!match) break;
      position = attributeOrEnd.lastIndex;
      if (match[4]) break;
      if (match[1]) raw.push([match[1], unescape((match[2] ?? match[3] ?? '').replace(/[\t\n]/g, ' '))]);
    }
    this.contentStart = position;

    const undeclared = (prefix: string): string =>
      assumePrefix(source, this.start, prefix) ?? `urn:undeclared:${prefix}`;
    this.scope = scopeWithin(parent?.scope ?? rootScope, raw);
    this.namespace = namespaceOfElement(this.name, this.scope, undeclared);
    this.local = localPart(this.name);
    this.attributes = resolveAttributes(raw, this.scope, undeclared);
  }

  get children(): readonly XmlElement[] {
    return (this.expanded ??= this.expand());
  }

  get text(): string {
    let text = '';
    let from = this.contentStart;
    for (const child of this.children) {
      text += characterData(this.source.text.slice(from, child.start));
      from = child.end;
    }
    return text + characterData(this.source.text.slice(from, contentEnd(this)));
  }

  private expand(): XmlElement[] {
    if (isSelfClosing(this)) return [];
    const parsed = this.node[`_${this.local}`] ?? [];
    if (parsed.some((node) => node[metadata])) return wrap(this.context, parsed, this.base, this);

    const content = this.source.text.slice(this.contentStart, contentEnd(this));
    if (!content.includes('<')) return [];
    const paths = this.local === 'portType' ? deferredPaths.portType : deferredPaths.none;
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
    reportMalformed(context.source, context.levels);
    // A deferred element that is never closed stops the parser, which gets further without deferring.
    if (deferred.length > 0) return parseTolerantly(context, markup, base, deferredPaths.none);
    const lastTag = markup.lastIndexOf('<');
    try {
      return parse(markup.slice(0, Math.max(0, lastTag)), deferred, context.levels);
    } catch {
      return [];
    }
  }
}

const checked = new WeakSet<Source>();

/** The tolerant parser accepts mismatched tags in silence. This finds the first such fault, with its line. */
export function reportMalformed(source: Source, nestingLevels?: number): void {
  if (checked.has(source)) return;
  checked.add(source);
  const strict = readMessageXml(source.text, { file: source.file, nestingLevels }).source;
  source.findings.push(...strict.findings.filter((finding) => finding.rule === 'not-well-formed'));
}

/** Reads a WSDL, schema or descriptor. What it tolerates is recorded in the source's findings. */
export function readDefinitionXml(text: string, options: ReadOptions = {}): { source: Source; root?: XmlElement } {
  const source = new Source(normalize(text), options.file);
  const context: Context = {
    source,
    levels: options.nestingLevels ?? defaultLimits.nestingLevels,
    fragments: new Map(),
  };
  const skipped = skipLeadingText(source);
  const nodes = parseTolerantly(context, source.text.slice(skipped), skipped, deferredPaths.document);
  const roots = wrap(context, nodes, skipped);
  const [root] = roots;
  if (root && (roots.length > 1 || (!isSelfClosing(root) && contentEnd(root) === root.end))) {
    reportMalformed(source, context.levels);
  }
  return { source, root };
}

/** Every change here keeps the line numbers. */
function normalize(text: string): string {
  let result = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  // Internet Explorer's XML view puts a dash before each element that can fold, and copying takes them along.
  if (/^\s*(<\?xml[^>]*>\s*)?- ?</.test(result.slice(0, 200))) result = result.replace(/^([ \t]*)-(?= ?<)/gm, '$1 ');
  // The DTD is blanked, so that no entity is ever defined, let alone fetched.
  const doctype = /^([^<]*(?:(?:<\?[^>]*>|<!--(?:[^-]|-(?!->))*-->)[^<]*)*)(<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>)/is;
  return result.replace(doctype, (_whole, before: string, dtd: string) => before + dtd.replace(/[^\n]/g, ' '));
}
