import fontoxpath from 'fontoxpath';
import * as slimdom from 'slimdom';
import { remember } from '#shared/collections';
import { LatherError, messageOf } from '#shared/errors';
import { contentEnd, descendants, lineage, type XmlAttribute, type XmlElement } from './element';
import { characterData } from './escape';
import { outerXml } from './fragment';
import { suggestPrefix } from './writer';

const nodeTypes = { element: 1, attribute: 2, text: 3, document: 9 };

/** As much of a DOM node as fontoxpath reads. Children are made on first use, so a query pays for what it visits. */
class DomNode {
  previousSibling: DomNode | null = null;
  nextSibling: DomNode | null = null;
  readonly nodeName: string | undefined;
  readonly name: string | undefined;
  readonly localName: string | undefined;
  readonly namespaceURI: string | null;
  readonly prefix: string | null;
  private madeChildren: DomNode[] | undefined;
  private madeAttributes: DomNode[] | undefined;

  constructor(
    readonly nodeType: number,
    readonly element: XmlElement,
    readonly parentNode: DomNode | null,
    named?: XmlElement | XmlAttribute,
    readonly data?: string,
  ) {
    this.nodeName = this.name = named?.name;
    this.localName = named?.local;
    this.namespaceURI = named?.namespace || null;
    this.prefix = named && named.name !== named.local ? named.name.slice(0, -named.local.length - 1) : null;
  }

  get value(): string | undefined {
    return this.data;
  }

  get ownerElement(): DomNode | null {
    return this.parentNode;
  }

  get attributes(): DomNode[] {
    const own = this.nodeType === nodeTypes.element ? this.element.attributes : [];
    return (this.madeAttributes ??= own.map(
      (each) => new DomNode(nodeTypes.attribute, this.element, this, each, each.value),
    ));
  }

  getAttribute(name: string): string | null {
    return this.attributes.find((each) => each.name === name)?.data ?? null;
  }

  get childNodes(): DomNode[] {
    return (this.madeChildren ??= this.makeChildren());
  }

  get firstChild(): DomNode | null {
    return this.childNodes[0] ?? null;
  }

  get lastChild(): DomNode | null {
    return this.childNodes.at(-1) ?? null;
  }

  private makeChildren(): DomNode[] {
    const { element } = this;
    if (this.nodeType === nodeTypes.document) return [new DomNode(nodeTypes.element, element, this, element)];
    if (this.nodeType !== nodeTypes.element) return [];
    const nodes: DomNode[] = [];
    const append = (node: DomNode): void => {
      node.previousSibling = nodes.at(-1) ?? null;
      if (node.previousSibling) node.previousSibling.nextSibling = node;
      nodes.push(node);
    };
    let from = element.contentStart;
    const appendText = (end: number): void => {
      const data = from < end ? characterData(element.source.text.slice(from, end)) : '';
      if (data) append(new DomNode(nodeTypes.text, element, this, undefined, data));
    };
    for (const child of element.children) {
      appendText(child.start);
      append(new DomNode(nodeTypes.element, child, this, child));
      from = child.end;
    }
    appendText(contentEnd(element));
    return nodes;
  }
}

const prefixesByRoot = new WeakMap<XmlElement, Map<string, string>>();

/** The message's own prefixes, and a made-up one for each namespace that it uses only as a default. */
export function prefixesOf(root: XmlElement): Map<string, string> {
  return remember(prefixesByRoot, root, () => {
    const prefixes = new Map<string, string>();
    const unprefixed = new Set<string>();
    for (const { scope, parent } of descendants(root)) {
      for (const [prefix, namespace] of scope === parent?.scope ? [] : scope) {
        if (prefix && !prefixes.has(prefix)) prefixes.set(prefix, namespace);
        else if (namespace) unprefixed.add(namespace);
      }
    }
    for (const namespace of unprefixed) {
      if ([...prefixes.values()].includes(namespace)) continue;
      let prefix = suggestPrefix(namespace);
      while (prefixes.has(prefix)) prefix += '_';
      prefixes.set(prefix, namespace);
    }
    prefixes.delete('xml');
    return prefixes;
  });
}

/** What XQuery constructs its results with. */
const nodesFactory = () => Object.assign(new slimdom.Document(), { createDocument: () => new slimdom.Document() });

export interface XPathItem {
  /** Absent for a string, a number or a boolean. */
  element?: XmlElement;
  /** An element with children as XML; anything else as its text. */
  text(): string;
  /** Only for an element, whether selected or constructed. */
  xml?: () => string;
  /** Its effective boolean value. */
  isTrue: boolean;
}

export function evaluateXPath(
  root: XmlElement,
  expression: string,
  language: 'xpath' | 'xquery' = 'xpath',
): XPathItem[] {
  const prefixes = prefixesOf(root);
  // Only XQuery has a prolog, but testers are used to declaring namespaces before an XPath.
  const isQuery = language === 'xquery' || /^\s*declare\s/.test(expression);
  const options = {
    namespaceResolver: (prefix: string) => prefixes.get(prefix) ?? null,
    ...(isQuery && { language: fontoxpath.evaluateXPath.XQUERY_3_1_LANGUAGE, nodesFactory: nodesFactory() }),
  };
  const document = new DomNode(nodeTypes.document, root, null);
  let items: unknown[];
  try {
    items = fontoxpath.evaluateXPath(
      expression,
      document,
      null,
      null,
      fontoxpath.evaluateXPath.ALL_RESULTS_TYPE,
      options,
    );
    // A Date would give every date a time, and every time a zone.
    if (items.some((item) => item instanceof Date)) {
      const texts = fontoxpath.evaluateXPathToStrings(expression, document, null, null, options);
      items = items.map((item, index) => (item instanceof Date ? texts[index] : item));
    }
  } catch (error) {
    const cause =
      /\b[A-Z]{4}\d{4}\b.*/.exec(messageOf(error))?.[0].replace(/(XPST0003).*/, '$1: it is not complete XPath') ??
      messageOf(error);
    throw new LatherError(
      'invalid-value',
      `The ${language === 'xpath' ? 'XPath' : 'XQuery'} cannot be evaluated. ${cause}`,
      'Write a name with one of the prefixes of the message, or as *:name for any namespace.',
    );
  }
  return items.map((item) => {
    if (item instanceof slimdom.Element) {
      const xml = (): string => slimdom.serializeToWellFormedString(item);
      return { xml, isTrue: true, text: () => (item.firstElementChild ? xml() : (item.textContent ?? '')) };
    }
    if (item instanceof slimdom.Node) return { isTrue: true, text: () => item.textContent ?? '' };
    if (!(item instanceof DomNode))
      return {
        isTrue: Boolean(item),
        text: () => (typeof item === 'string' ? item : JSON.stringify(item)),
      };
    const { element, data } = item;
    const xml = data === undefined ? (): string => outerXml(element) : undefined;
    return {
      element,
      xml,
      isTrue: true,
      text: () => data ?? (element.children.length > 0 ? outerXml(element) : element.text),
    };
  });
}

/** An XPath that selects exactly this element, with the prefixes of `prefixesOf`. */
export function xpathOf(target: XmlElement): string {
  const chain = lineage(target);
  const prefixes = [...prefixesOf(chain[0] ?? target)];
  const step = (element: XmlElement): string => {
    const prefix = element.namespace && prefixes.find(([, namespace]) => namespace === element.namespace)?.[0];
    const namesakes =
      element.parent?.children.filter(
        ({ local, namespace }) => local === element.local && namespace === element.namespace,
      ) ?? [];
    return `/${prefix ? `${prefix}:` : ''}${element.local}${namesakes.length > 1 ? `[${namesakes.indexOf(element) + 1}]` : ''}`;
  };
  return chain.map(step).join('');
}
