import { remember } from '#shared/collections';
import { listOf, plural } from '#shared/text';
import { resolveName, type NamespaceScope } from '../xml/element';
import { lexicalSpace } from './lexical';
import { typeLabel, type SimpleType } from './model';
import { compilePattern } from './pattern';
import { isUriReference } from './uri';
import { atomKey, compareInValueSpace, digitsOf, isNameType, type Atom } from './value-space';

/** The text as the type's whiteSpace facet reads it. */
export function normalizeSpace(type: SimpleType, text: string): string {
  if (type.facets.whiteSpace === 'collapse') return text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '');
  return type.facets.whiteSpace === 'replace' ? text.replace(/[\t\r\n]/g, ' ') : text;
}

export function listItems(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

/** XML Schema 1.0 puts the members of an inner union in its place, and so drops the facets of that union. */
function membersOf(type: SimpleType): SimpleType[] {
  return type.memberTypes?.length ? type.memberTypes.flatMap(membersOf) : [type];
}

/** The type that reads the text: for a union, the first of its members that accepts it. */
export function readingType(type: SimpleType, text: string, scope?: NamespaceScope): SimpleType {
  if (!type.memberTypes?.length) return type;
  return membersOf(type).find((member) => checkValue(member, text, scope) === undefined) ?? type;
}

/** The text as one atom, or for a list as one for each item. */
export function atomsOf(type: SimpleType, text: string, scope?: NamespaceScope): Atom[] {
  const reader = readingType(type, text, scope);
  const { itemType } = reader;
  if (itemType) return listItems(text).flatMap((item) => atomsOf(itemType, item, scope));
  return [{ type: reader, text: normalizeSpace(reader, text) }];
}

/** A text that two values share only if they are equal, whatever their types and spellings. */
export function valueKey(type: SimpleType, text: string, scope?: NamespaceScope): string {
  const reader = readingType(type, text, scope);
  const { itemType } = reader;
  if (itemType) return JSON.stringify(listItems(text).map((item) => valueKey(itemType, item, scope)));
  const normalized = normalizeSpace(reader, text);
  if (!lexicalSpace(reader.builtIn).accepts(normalized)) return `invalid ${normalized}`;
  return atomKey({ type: reader, text: normalized }, scope);
}

/** QNames are compared without their prefixes, which are each document's choice. */
export function isSameValue(type: SimpleType, a: string, b: string): boolean {
  return a === b || valueKey(type, a) === valueKey(type, b);
}

/**
 * What is wrong with the text as a value of the type, as the end of "it must be …". Undefined when it is valid. Without
 * the prefixes that are in force where the text stands, the namespace of a QName is not checked.
 */
export function checkValue(type: SimpleType, written: string, scope?: NamespaceScope): string | undefined {
  const reader = readingType(type, written, scope);
  const text = normalizeSpace(reader, written);
  const { enumeration, patterns } = type.facets;
  if (enumeration && !isListed(type, valueKey(reader, text, scope), scope !== undefined)) {
    const listed = listOf(enumeration.map((allowed) => `"${allowed}"`));
    const note = enumeration.includes(text) && isNameType(type) ? ', in the namespace that the schema means' : '';
    return `${enumeration.length > 1 ? 'one of ' : ''}${listed}${note}`;
  }
  const form = reader === type ? checkForm(type, text, scope) : undefined;
  if (form) return form;
  const unmet = patterns?.find((step) => !step.some((pattern) => compilePattern(pattern)?.matches(text) ?? true));
  if (unmet) return `text that matches the pattern ${listOf(unmet)}`;
  return checkLength(type, text) ?? checkRange(type, text) ?? checkDigits(type, text);
}

const listedWithNamespaces = new WeakMap<SimpleType, Set<string>>();
const listedWithoutNamespaces = new WeakMap<SimpleType, Set<string>>();

function isListed(type: SimpleType, key: string, withNamespaces: boolean): boolean {
  const { enumeration = [], enumerationScopes } = type.facets;
  const keyAt = (text: string, index: number): string =>
    valueKey(type, text, withNamespaces ? enumerationScopes?.[index] : undefined);
  const cache = withNamespaces ? listedWithNamespaces : listedWithoutNamespaces;
  return remember(cache, type, () => new Set(enumeration.map(keyAt))).has(key);
}

function checkForm(type: SimpleType, text: string, scope: NamespaceScope | undefined): string | undefined {
  const { itemType, memberTypes, builtIn } = type;
  if (itemType) {
    const fault = listItems(text)
      .map((item) => checkValue(itemType, item, scope))
      .find(Boolean);
    return fault && `a list, separated by spaces, in which each item is ${fault}`;
  }
  // A union gets here only if none of its members accepts the text.
  if (memberTypes?.length)
    return [...new Set(membersOf(type).map((each) => checkValue(each, text, scope)))].join('; or ');
  const space = lexicalSpace(builtIn);
  if (!space.accepts(text)) return `${space.expectation} (${typeLabel(type)})`;
  if (builtIn === 'anyURI' && !isUriReference(text)) return `an address such as ${space.example} (${typeLabel(type)})`;
  if (builtIn === 'ENTITY' && scope) return 'the name of an entity, and a SOAP message cannot declare one';
  return scope && isNameType(type) && !resolveName(scope, text) ? 'a name whose prefix is declared' : undefined;
}

function checkLength(type: SimpleType, text: string): string | undefined {
  const { length, minLength = 0, maxLength = Infinity } = type.facets;
  const least = Math.max(minLength, length ?? 0);
  const most = Math.min(maxLength, length ?? Infinity);
  if ((least === 0 && most === Infinity) || isNameType(type)) return undefined;
  const [size, unit] = measure(type, text);
  if (size >= least && size <= most) return undefined;
  const bound = size < least ? 'at least' : 'at most';
  return `${least === most ? 'exactly' : bound} ${plural(size < least ? least : most, unit)} long, not ${size}`;
}

function measure(type: SimpleType, text: string): [number, string] {
  if (type.itemType) return [listItems(text).length, 'item'];
  if (type.builtIn === 'hexBinary') return [text.length / 2, 'byte'];
  if (type.builtIn === 'base64Binary') return [Math.floor((text.replace(/[ =]/g, '').length * 3) / 4), 'byte'];
  return [Array.from(text).length, 'character'];
}

const bounds = [
  ['minInclusive', 'at least', (order: number) => order >= 0],
  ['maxInclusive', 'at most', (order: number) => order <= 0],
  ['minExclusive', 'more than', (order: number) => order > 0],
  ['maxExclusive', 'less than', (order: number) => order < 0],
] as const;

/** A value that has no order against a bound, as NaN has none, is not within it. */
function checkRange({ builtIn, facets }: SimpleType, text: string): string | undefined {
  const { order } = lexicalSpace(builtIn);
  if (!order) return undefined;
  const space = lexicalSpace(order === 'decimal' ? order : builtIn);
  for (const [facet, words, isWithin] of bounds) {
    const bound = facets[facet];
    if (bound === undefined || !space.accepts(bound)) continue;
    const comparison = compareInValueSpace(builtIn, text, bound);
    if (isWithin(comparison)) continue;
    const isUnclear = Number.isNaN(comparison) && order !== 'float';
    const doubt = order === 'time' ? 'in every time zone' : 'in months of every length';
    return isUnclear ? `${words} ${bound} ${doubt}` : `${words} ${bound}`;
  }
  return undefined;
}

function checkDigits({ builtIn, facets }: SimpleType, text: string): string | undefined {
  const { totalDigits = Infinity, fractionDigits = Infinity } = facets;
  if (Math.min(totalDigits, fractionDigits) === Infinity || lexicalSpace(builtIn).order !== 'decimal') return undefined;
  const [whole, fraction] = digitsOf(text);
  if (fraction.length > fractionDigits)
    return `a number with at most ${plural(fractionDigits, 'digit')} after the point`;
  return whole.length + fraction.length > totalDigits
    ? `a number of at most ${plural(totalDigits, 'digit')}`
    : undefined;
}
