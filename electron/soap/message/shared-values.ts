import type { XmlElement } from '../xml/element';
import { dereference, type Value } from './value';

const isCompound = ({ kind }: Value): boolean => kind === 'struct' || kind === 'array' || kind === 'map';

function inside(value: Value): (Value | undefined)[] {
  if (value.kind === 'struct') return [...value.fields.values()];
  if (value.kind === 'array') return value.items;
  return value.kind === 'map' ? value.entries.flatMap((entry) => [entry.key, entry.value]) : [];
}

/**
 * The elements whose compound values occur in more than one place under `root`, with the ids that lead to them.
 * `typed` gets a reading of each that has a type, since only some of its places may give it one.
 */
export function sharedValues(root: Value, typed = new Map<XmlElement, Value>()): Map<XmlElement, string> {
  const seen = new Set<XmlElement>();
  const ids = new Map<XmlElement, string>();
  const shared = new Set<XmlElement>();
  /** With no type, an empty struct is read as a text. */
  const untyped = new Map<XmlElement, string>();
  const pending: { value: Value; holder?: XmlElement }[] = [{ value: root }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const value = dereference(next.value);
    const { element } = value;
    if (value.kind === 'struct' && value.typedBy !== 'none' && value.type?.name) typed.set(element, value);
    if (value.kind === 'simple' && next.value.kind === 'reference' && !value.type) untyped.set(element, next.value.id);
    if (!isCompound(value) || value.scripted) continue;
    if (next.value.kind === 'reference') ids.set(element, next.value.id);
    // A run of repeats and a row of an array borrow the element of another value.
    const isRun = value.kind === 'array' && value.repeated === true;
    const isOwn = !isRun && (next.value.kind === 'reference' || element !== next.holder);
    if (isOwn && seen.has(element)) shared.add(element);
    else
      for (const member of inside(value))
        if (member) pending.push({ value: member, holder: isRun ? undefined : element });
    if (isOwn) seen.add(element);
  }
  const sharedIds = [...ids].filter(([element]) => shared.has(element));
  return new Map([...sharedIds, ...[...untyped].filter(([element]) => typed.has(element))]);
}
