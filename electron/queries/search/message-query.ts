import type { XmlElement } from '../../soap/xml/element';
import { onlyInNamespace } from '../../soap/xml/xpath';
import { missedNamespace, outlineOf } from '../../soap/xml/xpath-syntax';
import { queryDocument, type SearchControl } from './limited';
import type { QueryItem, QuerySearch } from './searches';

/** Runs a query. It throws if the result would be different had a name in it been given its namespace. */
export async function queryMessage(
  root: XmlElement,
  query: Pick<QuerySearch, 'expression' | 'language' | 'most'>,
  control: SearchControl,
): Promise<QueryItem[]> {
  const missed = onlyInNamespace(root, outlineOf(query.expression, query.language).unprefixedNames);
  const items = await queryDocument(root, query, control);
  const [element] = missed.values();
  if (!element) return items;
  const meant = await queryDocument(root, { ...query, inAnyNamespace: [...missed.keys()] }, control);
  if (meant.length === items.length && meant.every(({ text }, index) => text === items[index]?.text)) return items;
  throw missedNamespace(element, 'response');
}

/** A function such as `string` or `number` turns nodes that are not there into an empty text or NaN, which hides the miss. */
export async function readsOnlyMissingNodes(
  { text, end, isTrue }: QueryItem,
  root: XmlElement,
  query: Pick<QuerySearch, 'expression' | 'language' | 'most'>,
  control: SearchControl,
): Promise<boolean> {
  if (end !== undefined || isTrue || (text !== '' && text !== 'null')) return false;
  if (!outlineOf(query.expression, query.language).readsDocument) return false;
  // A path that needs a variable of the expression cannot be evaluated alone. The result then stands as it is.
  const nodes = await queryDocument(root, { ...query, pathsOnly: true }, control).catch(() => undefined);
  return nodes?.length === 0;
}
