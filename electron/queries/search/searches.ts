import { readMessageXml } from '../../soap/xml/read-message';
import type { XmlElement } from '../../soap/xml/element';
import type { QueryLanguage } from '../../soap/xml/xpath-syntax';

export interface PatternSearch {
  kind: 'pattern';
  pattern: RegExp;
  texts: readonly string[];
}

export interface QuerySearch {
  kind: 'query';
  expression: string;
  language: QueryLanguage;
  inAnyNamespace?: readonly string[];
  pathsOnly?: boolean;
  /** Only so many items are wanted. */
  most?: number;
}

/** For each text, where the pattern first matches. */
export type Matches = ({ index: number; length: number } | undefined)[];

/** An item of a query's result, as plain data that can pass between threads. */
export interface QueryItem {
  /** An element with children as XML; anything else as its text. */
  text: string;
  /** Only for an element. */
  xml?: string;
  /** For a node of the message: the offset at which its element ends. */
  end?: number;
  isTrue: boolean;
}

export function matchAll({ pattern, texts }: PatternSearch): Matches {
  return texts.map((text) => {
    const match = pattern.exec(text);
    return match ? { index: match.index, length: match[0].length } : undefined;
  });
}

/** Loads the XPath library and gives the work to do, so that the loading does not count against the time limit. */
export async function prepareQuery(search: QuerySearch, root: XmlElement): Promise<() => QueryItem[]> {
  const { evaluateXPath } = await import('../../soap/xml/xpath');
  const { expression, language, inAnyNamespace, pathsOnly, most } = search;
  return () =>
    evaluateXPath(root, expression, language, { inAnyNamespace, pathsOnly })
      .slice(0, most)
      .map((item) => ({ text: item.text(), xml: item.xml?.(), end: item.element?.end, isTrue: item.isTrue }));
}

/** What a thread is given. A document goes as its text. */
export type ThreadSearch = PatternSearch | (QuerySearch & { xml: string });

export async function performSearch(search: ThreadSearch): Promise<Matches | QueryItem[]> {
  if (search.kind === 'pattern') return matchAll(search);
  const { root } = readMessageXml(search.xml, { nestingLevels: Infinity });
  if (!root) return [];
  const runQuery = await prepareQuery(search, root);
  return runQuery();
}
