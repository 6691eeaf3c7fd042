import fontoxpath from 'fontoxpath';
import * as slimdom from 'slimdom';
import { remember } from '#shared/collections';
import { descendants, lineage, type XmlElement } from './element';
import { outerXml } from './fragment';
import { suggestPrefix } from './writer';
import { DomNode, nodeTypes } from './xpath-dom';
import { rewriteForSpeed, speedOptions } from './xpath-speed';
import {
  explainFailure,
  keepOnlyPaths,
  matchInAnyNamespace,
  missedNamespace,
  optionsFor,
  outlineOf,
  parseQuery,
  type QueryLanguage,
} from './xpath-syntax';

const prefixesByRoot = new WeakMap<XmlElement, Map<string, string>>();

/** The message's own prefixes, and a made-up one for each namespace that it uses only as a default. */
export function prefixesOf(root: XmlElement): Map<string, string> {
  return remember(prefixesByRoot, root, () => {
    const prefixes = new Map<string, string>();
    const unprefixed = new Set<string>();
    for (const { scope, parent } of descendants(root)) {
      if (scope === parent?.scope) continue;
      for (const [prefix, namespace] of scope) {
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

export interface XPathItem {
  /** Absent for a string, a number or a boolean. */
  element?: XmlElement;
  /** For an attribute of that element: its name as it is written. */
  attribute?: string;
  /** An element with children as XML; anything else as its text. */
  text(): string;
  /** Only for an element, whether selected or constructed. */
  xml?: () => string;
  /** Its effective boolean value. */
  isTrue: boolean;
}

/** From this many characters on, rewriting an expression saves more time than it takes. */
const largeDocument = 50_000;

export interface XPathOptions {
  /** Element names that match in any namespace where the expression writes them with no prefix. */
  inAnyNamespace?: readonly string[];
  /** Gives what the paths in the expression select, in place of its result. */
  pathsOnly?: boolean;
}

export function evaluateXPath(
  root: XmlElement,
  expression: string,
  language: QueryLanguage = 'xpath',
  { inAnyNamespace = [], pathsOnly }: XPathOptions = {},
): XPathItem[] {
  const prefixes = prefixesOf(root);
  const isLarge = root.source.text.length >= largeDocument;
  const options = {
    ...optionsFor(expression, language),
    ...(isLarge && speedOptions()),
    namespaceResolver: (prefix: string) => prefixes.get(prefix) ?? null,
  };
  const document = new DomNode(nodeTypes.document, root, null);
  const tree =
    isLarge || pathsOnly || inAnyNamespace.length > 0 ? parseQuery(expression, language, prefixes) : undefined;
  if (tree) matchInAnyNamespace(tree, inAnyNamespace);
  if (tree && pathsOnly) keepOnlyPaths(tree);
  if (tree && isLarge) rewriteForSpeed(tree);
  const query = tree ?? expression;
  try {
    const { ALL_RESULTS_TYPE } = fontoxpath.evaluateXPath;
    const items: unknown[] = fontoxpath.evaluateXPath(query, document, null, null, ALL_RESULTS_TYPE, options);
    if (!items.some((item) => item instanceof Date)) return items.map(toItem);
    // A Date would give every date a time, and every time a zone.
    const texts = fontoxpath.evaluateXPathToStrings(query, document, null, null, options);
    return items.map((item, index) => toItem(item instanceof Date ? texts[index] : item));
  } catch (error) {
    throw explainFailure(error, language);
  }
}

function toItem(item: unknown): XPathItem {
  if (item instanceof slimdom.Element) {
    const xml = (): string => slimdom.serializeToWellFormedString(item);
    return { xml, isTrue: true, text: () => (item.firstElementChild ? xml() : (item.textContent ?? '')) };
  }
  if (item instanceof slimdom.Node) return { isTrue: true, text: () => item.textContent ?? '' };
  if (!(item instanceof DomNode))
    return { isTrue: Boolean(item), text: () => (typeof item === 'string' ? item : JSON.stringify(item)) };
  const { element, data } = item;
  const xml = data === undefined ? (): string => outerXml(element) : undefined;
  return {
    element,
    attribute: item.nodeType === nodeTypes.attribute ? item.name : undefined,
    xml,
    isTrue: true,
    text: () => data ?? (element.children.length > 0 ? outerXml(element) : element.text),
  };
}

/** Of these names, those that the document has only in a namespace, each with an element of that name. */
export function onlyInNamespace(root: XmlElement, names: readonly string[]): Map<string, XmlElement> {
  const found = new Map<string, XmlElement>();
  const candidates = new Set(names);
  for (const element of descendants(root)) {
    if (candidates.size === 0) break;
    if (!candidates.has(element.local)) continue;
    if (element.namespace) found.set(element.local, element);
    else {
      candidates.delete(element.local);
      found.delete(element.local);
    }
  }
  return found;
}

/** The texts that an XPath selects. It throws if the result would differ had an unprefixed name matched any namespace. */
export function textsSelected(root: XmlElement, expression: string): string[] {
  const textsOf = (inAnyNamespace: string[]): string[] =>
    evaluateXPath(root, expression, 'xpath', { inAnyNamespace }).map((item) => item.text());
  const texts = textsOf([]);
  const missed = onlyInNamespace(root, outlineOf(expression, 'xpath').unprefixedNames);
  const [element] = missed.values();
  if (!element || JSON.stringify(textsOf([...missed.keys()])) === JSON.stringify(texts)) return texts;
  throw missedNamespace(element, 'response');
}

/** An XPath that selects exactly this element, with the prefixes of `prefixesOf`. */
export function xpathOf(target: XmlElement): string {
  const chain = lineage(target);
  const prefixes = [...prefixesOf(chain[0] ?? target)];
  const step = (element: XmlElement): string => {
    const prefix = element.namespace && prefixes.find(([, namespace]) => namespace === element.namespace)?.[0];
    const sameNamed =
      element.parent?.children.filter(
        ({ local, namespace }) => local === element.local && namespace === element.namespace,
      ) ?? [];
    const name = prefix ? `${prefix}:${element.local}` : element.local;
    const predicate = sameNamed.length > 1 ? `[${sameNamed.indexOf(element) + 1}]` : '';
    return `/${name}${predicate}`;
  };
  return chain.map(step).join('');
}
