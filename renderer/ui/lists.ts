import { lazy } from '#shared/collections';

export function replaceAt<Item>(items: readonly Item[], index: number, changes: Partial<Item>): Item[] {
  return items.map((item, at) => (at === index ? { ...item, ...changes } : item));
}

export function removeAt<Item>(items: readonly Item[], index: number): Item[] {
  return items.filter((_item, at) => at !== index);
}

/** Whether every word of a search occurs in a text that is already in lower case. */
export function matcher(search: string): (text: string) => boolean {
  const words = search.toLowerCase().match(/\S+/g) ?? [];
  return (text) => words.every((word) => text.includes(word));
}

/** How well a name in lower case answers a search, from 0 for the name itself to 3 for no match. */
export function ranker(search: string): (name: string) => number {
  const matches = matcher(search);
  const wanted = search.trim().toLowerCase();
  return (name) => {
    if (name === wanted) return 0;
    if (name.startsWith(wanted)) return 1;
    return matches(name) ? 2 : 3;
  };
}

/** It is made when first needed, because the page's first collator is slow to make. */
const byName = lazy(() => new Intl.Collator('en', { numeric: true }));

/** A WSDL lists its operations in no order that helps to find one. */
export function sortedById<Item extends { id: string }>(items: readonly Item[]): Item[] {
  return items.toSorted((a, b) => byName().compare(a.id, b.id));
}
