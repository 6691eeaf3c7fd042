import type { QName } from '../xml/names';
import { fieldsOf } from './fields';
import type { Type } from './model';

const known = new WeakMap<Type, QName | undefined>();

/** An undefined name that prevents validating an element of this type. The types of its children are not looked at. */
export function missingPartOf(type: Type): QName | undefined {
  if (known.has(type)) return known.get(type);
  // This entry ends the recursion if the type refers to itself.
  known.set(type, undefined);
  const missing = ownMissingPart(type) ?? partsOf(type).map(missingPartOf).find(Boolean);
  known.set(type, missing);
  return missing;
}

function ownMissingPart(type: Type): QName | undefined {
  if (type.kind === 'simple') return type.lacks;
  if (type.missing) return type.name;
  return type.lacks ?? fieldsOf(type).wildcards.find((wildcard) => wildcard.lacks)?.lacks;
}

function partsOf(type: Type): Type[] {
  const parts =
    type.kind === 'simple'
      ? [type.itemType, ...(type.memberTypes ?? [])]
      : [type.simpleContent, ...type.attributes.map((use) => use.type)];
  return [type.base, ...parts].filter((part) => part !== undefined);
}

/** The first thing that the contract lacks, at any depth below these types. */
export function missingPartBelow(roots: readonly Type[]): QName | undefined {
  const types = new Set(roots);
  for (const type of types) {
    const missing = missingPartOf(type);
    if (missing) return missing;
    if (type.kind === 'simple') continue;
    if (type.array) types.add(type.array.itemType);
    for (const field of fieldsOf(type).list) types.add(field.element.type);
  }
  return undefined;
}
