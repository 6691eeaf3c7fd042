import type { JsonValue } from '#shared/values';
import { resolveName, type NamespaceScope } from '../xml/element';
import { clark } from '../xml/names';
import { checkValue, listItems, normalizeSpace, readingType } from '../xsd/check-value';
import type { SimpleType } from '../xsd/model';
import { hasFormOf } from './decode-struct';
import { isNameType, mayHoldNames } from './text-types';
import { simpleToJson } from './to-json';

/** A simple value as JSON that is written back with the same meaning. */
export function exactText(text: string, type: SimpleType | undefined, scope: NamespaceScope): JsonValue {
  if (!type || !hasFormOf(type, text)) return text;
  if (mayHoldNames(readingType(type, text, scope)) && !spellsOutNames(type)) return text;
  if (isNameType(type)) {
    const name = resolveName(scope, text);
    return name ? clark(name) : text;
  }
  const { itemType, memberTypes, facets } = type;
  const normalized = normalizeSpace(type, text);
  if (itemType) {
    const items = listItems(text).map((item) => exactText(item, itemType, scope));
    return facets.patterns?.length && items.map(writtenAs).join(' ') !== normalized ? text : items;
  }
  const json = simpleToJson(text, type);
  if (typeof json === 'string') return json;
  // In a union the spelling chooses the member: 01 is a number, where 1 may be a boolean.
  if (memberTypes) return writtenAs(json) === text ? json : text;
  // JSON writes a negative zero as 0.
  if (Object.is(json, -0) && type.builtIn.match(/^(?:float|double)$/)) return normalized;
  return facets.patterns?.length && checkValue(type, writtenAs(json)) !== undefined ? normalized : json;
}

const writtenAs = (json: JsonValue): string => (typeof json === 'string' ? json : JSON.stringify(json));

/** Whether the type's names become `{namespace}name`. A pattern, or another member of a union, may need the prefix. */
function spellsOutNames(type: SimpleType): boolean {
  if (type.facets.patterns?.length) return false;
  return type.itemType ? spellsOutNames(type.itemType) : isNameType(type);
}

/**
 * The declarations that a text needs beside it, because it is kept as written and may mention their prefixes.
 * `judgedAs` is the type that a validator finds for a text that is read as untyped.
 */
export function prefixesIn(
  text: string,
  type: SimpleType | undefined,
  scope: NamespaceScope,
  judgedAs = type,
): [string, string][] {
  const holdsNames = judgedAs !== undefined && mayHoldNames(readingType(judgedAs, text, scope));
  const isUntyped = !type || (type.builtIn === 'anySimpleType' && !type.itemType && !type.memberTypes);
  if (holdsNames ? type && spellsOutNames(type) : !isUntyped || !text.includes(':')) return [];
  const prefixes = new Set(
    Array.from(text.matchAll(/(?<![\p{L}\p{N}_.:-])([\p{L}\p{N}_.-]+):[\p{L}_*]/gu), (found) => found[1]),
  );
  if (holdsNames && listItems(text).some((item) => !item.includes(':'))) prefixes.add('');
  return [...scope].filter(([prefix, namespace]) => prefixes.has(prefix) && prefix !== 'xml' && namespace !== '');
}

/** Whether `exactText` can differ from the plain form for this type. */
export function needsCare(type: SimpleType): boolean {
  const { itemType, memberTypes, facets, builtIn } = type;
  if (itemType || memberTypes || isNameType(type)) return true;
  return builtIn === 'float' || builtIn === 'double' || (builtIn !== 'string' && facets.patterns !== undefined);
}
