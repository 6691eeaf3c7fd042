import { remember } from '#shared/collections';
import { isJsonNumber } from '../soap/message/to-json';
import { clark, type QName } from '../soap/xml/names';
import { builtInType } from '../soap/xsd/built-in-types';
import { fieldsOf } from '../soap/xsd/fields';
import { isIntegerType } from '../soap/xsd/lexical';
import { isSameType, type ComplexType, type ElementDeclaration, type SimpleType, type Type } from '../soap/xsd/model';
import type { Names } from './names';
import { shapeOf, type Property } from './struct-shape';
import { aliasOf, block, capitalised, comment, indent, propertyName, quote } from './syntax';
import type { View } from './views';

/** Where a type is being written. */
export interface TypeContext {
  view: View;
  /** Goes before the names of types.ts, in other files. */
  qualifier: '' | 'types.';
  /** The name of the enclosing declaration, after which anonymous types are called. */
  owner: string;
}

/** A struct's members, and the unions that its choices make. */
export interface StructCode {
  members: string[];
  choices: string[];
}

const longestDerivedName = 80;
const contentTypeNames = { map: 'lather.SoapMap', 'literal-xml': 'lather.LiteralXml', any: 'unknown' };
const isStruct = (type: Type): type is ComplexType => type.kind === 'complex' && !type.array && !type.content;
const distinct = (alternatives: readonly string[]): string[] =>
  alternatives.includes('unknown') ? ['unknown'] : [...new Set(alternatives)];
const listOf = (items: readonly string[]): string => (items.length > 1 ? `(${items.join(' | ')})[]` : `${items[0]}[]`);

export function declareStruct(name: string, { members, choices }: StructCode): string {
  if (choices.length === 0) return `export interface ${name} ${block(members)}`;
  return `export type ${name} = ${[...(members.length > 0 ? [block(members)] : []), ...choices].join(' & ')};`;
}

/**
 * Writes schema types as the TypeScript types of their JSON form. An expression is a list of the alternatives of a
 * union. Declarations wait in a queue, so that neither a cycle nor a long chain of types needs the stack.
 */
export class TypeWriter {
  private readonly pending: (() => string)[] = [];
  /** The names reserved for the schema's own types, so that they do not depend on the order of use. */
  private readonly kept = new Map<string, string>();
  private readonly unionNames = new Map<string, string>();

  constructor(
    private readonly names: Names,
    private readonly general: View,
    named: readonly QName[],
  ) {
    const own = new Map(named.filter((name) => !builtInType(name)).map((name) => [clark(name), name]));
    for (const [name, given] of names.takeAll([...own.values()], ({ local }) => local))
      this.kept.set(clark(name), given);
    for (const name of own.values()) {
      const type = general.registry.type(name);
      if (type) this.exactly(type, { view: general, qualifier: '', owner: '' });
    }
  }

  /** All the declarations that have been referred to, directly or not. */
  declarations(): string[] {
    const written: string[] = [];
    for (const declare of this.pending) written.push(declare());
    return written;
  }

  element(element: ElementDeclaration, context: TypeContext): string[] {
    const { registry } = context.view;
    const type = context.view.typeOf(element);
    const isGlobal = registry.schemas?.element(element.name)?.type === element.type;
    const { local } = element.name;
    const nested = context.owner + capitalised(local);
    const owner = isGlobal || nested.length > longestDerivedName ? local : nested;
    const nilAsEmpty =
      registry.element(element.name)?.nilAsEmpty ?? element.nilAsEmpty ?? registry.typeMapping(type.name)?.nilAsEmpty;
    const alternatives = this.orDerived(type, { ...context, owner });
    if (nilAsEmpty) {
      const isArray = type.kind === 'complex' && type.array;
      return distinct(isArray ? alternatives : [...alternatives, '[]']);
    }
    return distinct(element.nillable ? [...alternatives, 'null'] : alternatives);
  }

  /** The type without the types that derive from it. An anonymous type is named after the context's owner. */
  exactly(type: Type, context: TypeContext): string[] {
    if (context.view.registry.scriptMapping(type)) return ['unknown'];
    const builtIn = type.name !== undefined && builtInType(type.name) !== undefined;
    const inline = type.name ? builtIn || (type.kind === 'complex' && type.missing) : !isStruct(type);
    if (!inline || (isStruct(type) && !type.missing)) return [context.qualifier + this.nameOf(type, context)];
    // An anonymous array can contain itself, and a recursive type needs a name.
    const mayContainItself =
      !type.name && type.kind === 'complex' && type.array && !type.array.itemType.name && type.base;
    if (mayContainItself) return [context.qualifier + this.nameOf(type, context)];
    return this.inlineType(type, context);
  }

  struct(type: ComplexType, context: TypeContext): StructCode {
    const { common, choices } = shapeOf(type);
    const attributes = [...new Map(type.attributes.map((use) => [use.name.local, use])).values()].map(
      ({ name, type: valueType, required, documentation }) =>
        `${comment(documentation)}${quote(`@${name.local}`)}${required ? '' : '?'}: ${this.exactly(valueType, context).join(' | ')};`,
    );
    const text = type.simpleContent && `'#text': ${this.exactly(type.simpleContent, context).join(' | ')};`;
    const open = type.content !== undefined || fieldsOf(type).wildcards.length > 0;
    const anyAttribute = type.anyAttribute && !context.view.registry.typeMapping(type.name);
    const branch = (properties: Property[]): string => {
      const members = properties.map((property) => this.member(property, context));
      const [only = ''] = members;
      return members.length === 1 && !only.includes('\n') ? `{ ${only.slice(0, -1)} }` : block(members);
    };
    const structMembers = [...attributes, ...common.map((property) => this.member(property, context))];
    if (text) structMembers.push(text);
    else if (type.mixed && !open) structMembers.push("'#text'?: string;");
    if (open) structMembers.push('[name: string]: unknown;');
    else if (anyAttribute) structMembers.push('[attribute: `@${string}`]: unknown;');
    return {
      members: structMembers,
      choices: choices.map(
        (each) => `lather.OneOf<\n${indent(each.map((properties) => `| ${branch(properties)}`).join('\n'))}\n>`,
      ),
    };
  }

  member({ key, elements, occurs }: Property, context: TypeContext): string {
    const items = distinct(elements.flatMap((element) => this.element(element, context)));
    // Elements with one local name in different namespaces share a key, and become an array when both are present.
    const single = (elements.length > 1 ? distinct([...items, listOf(items)]) : items).join(' | ');
    const types: Record<Property['occurs'], string> = {
      once: `: ${single}`,
      optional: `?: ${single}`,
      'any-number': `: lather.Repeated<${items.join(' | ')}>`,
      'one-or-more': `: ${listOf(items)}`,
      'optional-list': `?: ${listOf(items)}`,
    };
    return `${comment(elements[0]?.documentation)}${propertyName(key)}${types[occurs]};`;
  }

  /** The type, or a union of it and its derived types if it has any. `$type` tells the members of the union apart. */
  private orDerived(type: Type, context: TypeContext): string[] {
    const own = this.exactly(type, context);
    const { name } = type;
    if (!isStruct(type) || !name || own[0] === 'unknown' || !type.derivedTypes?.().some(isStruct)) return own;
    const base = this.nameOf(type, context);
    const unionName = remember(this.unionNames, base, () => {
      const union = this.names.take(`Any${capitalised(base)}`);
      this.pending.push(() => this.declareUnion(union, type, name, { ...context, qualifier: '', owner: base }));
      return union;
    });
    return [context.qualifier + unionName];
  }

  private declareUnion(union: string, base: ComplexType, name: QName, context: TypeContext): string {
    const derived = (base.derivedTypes?.() ?? []).flatMap((declared) => {
      const type = context.view.registry.amended(declared);
      if (!isStruct(type) || type.abstract || !type.name || isSameType(type, base)) return [];
      const tag = `$type: ${quote(clark(type.name))}`;
      // With a `$type`, simple content is always an object.
      if (type.simpleContent) return block([`${tag};`, ...this.struct(type, context).members]);
      return `(${this.nameOf(type, context)} & { ${tag} })`;
    });
    const own = base.simpleContent ? context.owner : `(${context.owner} & { $type?: ${quote(clark(name))} })`;
    const alternatives = base.abstract && derived.length > 0 ? derived : [own, ...derived];
    return `${comment(`${context.owner}, or a type derived from it, which $type names.`)}export type ${union} ${aliasOf(alternatives)};`;
  }

  private nameOf(type: Type, context: TypeContext): string {
    const view = context.view.differsAt(type) ? context.view : this.general;
    const key = type.name ? clark(type.name) : type;
    return remember(view.names, key, () => {
      const wanted = type.name?.local ?? context.owner;
      const kept = view === this.general && typeof key === 'string' ? this.kept.get(key) : undefined;
      const alternative = this.names.isFree(wanted) || type.name ? wanted : `${wanted}Element`;
      const name = kept ?? this.names.take(view.prefix ? view.prefix + capitalised(wanted) : alternative);
      this.pending.push(
        () => comment(type.documentation) + this.declare(name, type, { view, qualifier: '', owner: name }),
      );
      return name;
    });
  }

  private declare(name: string, type: Type, context: TypeContext): string {
    if (!isStruct(type)) return `export type ${name} ${aliasOf(this.inlineType(type, context))};`;
    const code = this.struct(type, context);
    if (type.simpleContent && !type.attributes.some(({ required }) => required)) {
      // An element that came with no attributes is its text alone.
      const text = this.exactly(type.simpleContent, context);
      return `export type ${name} ${aliasOf(distinct(code.members.length > 1 ? [...text, block(code.members)] : text))};`;
    }
    const base = type.base && context.view.registry.amended(type.base);
    if (!base?.name || !isStruct(base) || base.simpleContent || isSameType(base, type) || code.choices.length > 0)
      return declareStruct(name, code);
    const [parent = 'unknown'] = this.exactly(base, context);
    const inherited = this.struct(base, { ...context, owner: parent });
    // A restriction or a mapping may change inherited members, which `extends` cannot always express.
    if (parent === 'unknown' || inherited.choices.length > 0) return declareStruct(name, code);
    const ownMembers = new Set(code.members);
    for (const member of inherited.members) {
      if (!ownMembers.has(member)) return declareStruct(name, code);
      ownMembers.delete(member);
    }
    return `export interface ${name} extends ${parent} ${block([...ownMembers])}`;
  }

  private inlineType(type: Type, context: TypeContext): string[] {
    if (type.kind === 'simple') return this.simple(type, context);
    if (!type.array) return [contentTypeNames[type.content ?? 'any']];
    const items = this.orDerived(context.view.registry.amended(type.array.itemType), {
      ...context,
      owner: `${context.owner}Item`,
    });
    return [listOf(items) + '[]'.repeat(type.array.dimensions - 1)];
  }

  private simple({ builtIn, facets, itemType, memberTypes }: SimpleType, context: TypeContext): string[] {
    if (itemType) return [listOf(this.exactly(itemType, context))];
    if (memberTypes?.length) return distinct(memberTypes.flatMap((member) => this.exactly(member, context)));
    // Each message chooses its own prefixes, so the values of a QName cannot be listed.
    if (facets.enumeration?.length) return builtIn === 'QName' ? ['string'] : distinct(facets.enumeration.map(quote));
    if (builtIn === 'boolean') return ['boolean'];
    if (isJsonNumber(builtIn)) return ['number'];
    if (isIntegerType(builtIn)) return ['lather.Long'];
    if (builtIn === 'decimal') return ['lather.Decimal'];
    if (builtIn === 'base64Binary') return ['lather.Binary'];
    return ['string'];
  }
}
