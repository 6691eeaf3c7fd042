import type { XmlElement } from '../../soap/xml/element';
import { onlyInNamespace } from '../../soap/xml/xpath';
import { missedNamespace, outlineOf } from '../../soap/xml/xpath-syntax';
import { queryDocument, type SearchControl } from './limited';
import type { QueryItem, QuerySearch } from './searches';

/** A query's result. One that differs only because a name lacks its namespace is refused: it asks about nothing. */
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
