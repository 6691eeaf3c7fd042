import { attribute, child, childrenNamed, type XmlElement } from '../xml/element';
import type { QName } from '../xml/names';
import { anySimpleType } from './built-in-types';
import { textTypeOf, type Facets, type SimpleType, type Type } from './model';
import { documentationOf } from './references';
import { resolveType, type SchemaContext } from './resolve';

export function readSimpleType(node: XmlElement, context: SchemaContext, name?: QName): SimpleType {
  const described = { kind: 'simple', name, documentation: documentationOf(node) } as const;
  const list = child(node, 'list');
  if (list) {
    const itemType = simpleTypeIn(list, 'itemType', context);
    return {
      ...described,
      builtIn: 'anySimpleType',
      base: anySimpleType,
      facets: { whiteSpace: 'collapse' },
      itemType,
    };
  }
  const union = child(node, 'union');
  if (union) {
    const named = attribute(union, 'memberTypes')?.match(/\S+/g) ?? [];
    const memberTypes = [
      ...named.map((member) => asSimpleType(resolveType(union, member, context))),
      ...childrenNamed(union, 'simpleType').map((member) => readSimpleType(member, context)),
    ];
    return { ...described, builtIn: 'anySimpleType', base: anySimpleType, facets: {}, memberTypes };
  }
  // The 1999 draft has no restriction element: the base and the facets are on the type itself.
  const restriction = child(node, 'restriction') ?? node;
  return { ...restrict(simpleTypeIn(restriction, 'base', context), restriction), ...described };
}

function asSimpleType(type: Type): SimpleType {
  if (type.kind === 'complex' && type.missing) return { ...anySimpleType, lacks: type.name };
  return textTypeOf(type) ?? anySimpleType;
}

/** The simple type that an attribute of the node names, or else the one defined inside it. */
export function simpleTypeIn(node: XmlElement, attributeName: string, context: SchemaContext): SimpleType {
  const named = attribute(node, attributeName);
  if (named) return asSimpleType(resolveType(node, named, context));
  const inline = child(node, 'simpleType');
  return inline ? readSimpleType(inline, context) : anySimpleType;
}

export function restrict(base: SimpleType, restriction: XmlElement): SimpleType {
  const values = (facet: string): string[] =>
    childrenNamed(restriction, facet).map((each) => attribute(each, 'value') ?? '');
  const facets: { -readonly [Name in keyof Facets]: Facets[Name] } = { ...base.facets };
  const enumeration = values('enumeration');
  if (enumeration.length > 0) {
    facets.enumeration = enumeration;
    facets.enumerationScopes = childrenNamed(restriction, 'enumeration').map(({ scope }) => scope);
  }
  if (enumeration.length > 0 && (base.itemType ?? base).builtIn === 'QName')
    facets.scope = child(restriction, 'enumeration')?.scope;
  const patterns = values('pattern');
  if (patterns.length > 0) facets.patterns = [...(facets.patterns ?? []), patterns];
  for (const facet of ['length', 'minLength', 'maxLength', 'totalDigits', 'fractionDigits'] as const) {
    const [value] = values(facet);
    if (value && /^\s*\+?\d+\s*$/.test(value)) facets[facet] = Number(value);
  }
  for (const facet of ['whiteSpace', 'minInclusive', 'maxInclusive', 'minExclusive', 'maxExclusive'] as const) {
    const [value] = values(facet);
    if (value) facets[facet] = value.trim();
  }
  return { ...base, name: undefined, documentation: undefined, base, facets };
}
