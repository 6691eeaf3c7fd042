import { remember } from '#shared/collections';
import { isJsonNumber } from '../soap/message/to-json';
import { clark, type QName } from '../soap/xml/names';
import { builtInType } from '../soap/xsd/built-in-types';
import { fieldsOf } from '../soap/xsd/fields';
import { isIntegerType } from '../soap/xsd/lexical';
import { isSameType, type ComplexType, type ElementDeclaration, type SimpleType, type Type } from '../soap/xsd/model';
import type { Names } from './names';
import { shapeOf, type Slot } from './struct-shape';
import { aliasOf, block, capitalised, comment, indent, propertyName, quote } from './syntax';
import type { View } from './views';

/** Where a type is being written. */
export interface Site {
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
  /** The names kept for the schema's own types, so that they do not depend on the order of use. */
  private readonly kept = new Map<string, string>();
  private readonly families = new Map<string, string>();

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

  element(element: ElementDeclaration, site: Site): string[] {
    const { registry } = site.view;
    const type = site.view.typeOf(element);
    const isGlobal = registry.schemas?.element(element.name)?.type === element.type;
    const { local } = element.name;
    const nested = site.owner + capitalised(local);
    const owner = isGlobal || nested.length > longestDerivedName ? local : nested;
    const nilAsEmpty =
      registry.element(element.name)?.nilAsEmpty ?? element.nilAsEmpty ?? registry.typeMapping(type.name)?.nilAsEmpty;
    const empty = type.kind === 'complex' && type.array ? [] : ['[]'];
    return distinct([
      ...this.orDerived(type, { ...site, owner }),
      ...(nilAsEmpty ? empty : element.nillable ? ['null'] : []),
    ]);
  }

  /** A type itself, with none of those that derive from it. An anonymous one is named after the site's owner. */
  exactly(type: Type, site: Site): string[] {
    if (site.view.registry.scriptMapping(type)) return ['unknown'];
    const builtIn = type.name !== undefined && builtInType(type.name) !== undefined;
    const inline = type.name ? builtIn || (type.kind === 'complex' && type.missing) : !isStruct(type);
    if (!inline || (isStruct(type) && !type.missing)) return [site.qualifier + this.nameOf(type, site)];
    // An anonymous array can hold itself, which only a name can say.
    if (!type.name && type.kind === 'complex' && type.array && !type.array.itemType.name && type.base)
      return [site.qualifier + this.nameOf(type, site)];
    return this.spelledOut(type, site);
  }

  struct(type: ComplexType, site: Site): StructCode {
    const { common, choices } = shapeOf(type);
    const attributes = [...new Map(type.attributes.map((use) => [use.name.local, use])).values()].map(
      ({ name, type: valueType, required, documentation }) =>
        `${comment(documentation)}${quote(`@${name.local}`)}${required ? '' : '?'}: ${this.exactly(valueType, site).join(' | ')};`,
    );
    const text = type.simpleContent && `'#text': ${this.exactly(type.simpleContent, site).join(' | ')};`;
    const open = type.content !== undefined || fieldsOf(type).wildcards.length > 0;
    const anyAttribute = type.anyAttribute && !site.view.registry.typeMapping(type.name);
    const branch = (slots: Slot[]): string => {
      const members = slots.map((slot) => this.member(slot, site));
      const [only = ''] = members;
      return members.length === 1 && !only.includes('\n') ? `{ ${only.slice(0, -1)} }` : block(members);
    };
    return {
      members: [
        ...attributes,
        ...common.map((slot) => this.member(slot, site)),
        ...(text ? [text] : type.mixed && !open ? ["'#text'?: string;"] : []),
        ...(open ? ['[name: string]: unknown;'] : anyAttribute ? ['[attribute: `@${string}`]: unknown;'] : []),
      ],
      choices: choices.map(
        (each) => `lather.OneOf<\n${indent(each.map((slots) => `| ${branch(slots)}`).join('\n'))}\n>`,
      ),
    };
  }

  member({ key, elements, occurs }: Slot, site: Site): string {
    const items = distinct(elements.flatMap((element) => this.element(element, site)));
    // Namesakes from different namespaces share a key, and become an array when both are there.
    const single = (elements.length > 1 ? distinct([...items, listOf(items)]) : items).join(' | ');
    const types: Record<Slot['occurs'], string> = {
      once: `: ${single}`,
      optional: `?: ${single}`,
      'any-number': `: lather.Repeated<${items.join(' | ')}>`,
      'one-or-more': `: ${listOf(items)}`,
      'optional-list': `?: ${listOf(items)}`,
    };
    return `${comment(elements[0]?.documentation)}${propertyName(key)}${types[occurs]};`;
  }

  /** Where other types may stand for this one, a union that `$type` tells apart. */
  private orDerived(type: Type, site: Site): string[] {
    const own = this.exactly(type, site);
    const { name } = type;
    if (!isStruct(type) || !name || own[0] === 'unknown' || !type.derivedTypes?.().some(isStruct)) return own;
    const base = this.nameOf(type, site);
    const family = remember(this.families, base, () => {
      const union = this.names.take(`Any${capitalised(base)}`);
      this.pending.push(() => this.declareFamily(union, type, name, { ...site, qualifier: '', owner: base }));
      return union;
    });
    return [site.qualifier + family];
  }

  private declareFamily(union: string, base: ComplexType, name: QName, site: Site): string {
    const derived = (base.derivedTypes?.() ?? []).flatMap((declared) => {
      const type = site.view.registry.amended(declared);
      if (!isStruct(type) || type.abstract || !type.name || isSameType(type, base)) return [];
      const tag = `$type: ${quote(clark(type.name))}`;
      // With a `$type`, simple content is always an object.
      if (type.simpleContent) return block([`${tag};`, ...this.struct(type, site).members]);
      return `(${this.nameOf(type, site)} & { ${tag} })`;
    });
    const own = base.simpleContent ? site.owner : `(${site.owner} & { $type?: ${quote(clark(name))} })`;
    const alternatives = base.abstract && derived.length > 0 ? derived : [own, ...derived];
    return `${comment(`${site.owner}, or a type derived from it, which $type names.`)}export type ${union} ${aliasOf(alternatives)};`;
  }

  private nameOf(type: Type, site: Site): string {
    const view = site.view.differsAt(type) ? site.view : this.general;
    const key = type.name ? clark(type.name) : type;
    return remember(view.names, key, () => {
      const wanted = type.name?.local ?? site.owner;
      const kept = view === this.general && typeof key === 'string' ? this.kept.get(key) : undefined;
      const alternative = this.names.isFree(wanted) || type.name ? wanted : `${wanted}Element`;
      const name = kept ?? this.names.take(view.prefix ? view.prefix + capitalised(wanted) : alternative);
      this.pending.push(
        () => comment(type.documentation) + this.declare(name, type, { view, qualifier: '', owner: name }),
      );
      return name;
    });
  }

  private declare(name: string, type: Type, site: Site): string {
    if (!isStruct(type)) return `export type ${name} ${aliasOf(this.spelledOut(type, site))};`;
    const code = this.struct(type, site);
    if (type.simpleContent && !type.attributes.some(({ required }) => required)) {
      // An element that came with no attributes is its text alone.
      const text = this.exactly(type.simpleContent, site);
      return `export type ${name} ${aliasOf(distinct(code.members.length > 1 ? [...text, block(code.members)] : text))};`;
    }
    const base = type.base && site.view.registry.amended(type.base);
    if (!base?.name || !isStruct(base) || base.simpleContent || isSameType(base, type) || code.choices.length > 0)
      return declareStruct(name, code);
    const [parent = 'unknown'] = this.exactly(base, site);
    const inherited = this.struct(base, { ...site, owner: parent });
    const all = new Set(code.members);
    // A restriction or a mapping may change what it inherits, which an interface cannot always say.
    if (parent === 'unknown' || inherited.choices.length > 0 || !inherited.members.every((each) => all.delete(each)))
      return declareStruct(name, code);
    return `export interface ${name} extends ${parent} ${block([...all])}`;
  }

  private spelledOut(type: Type, site: Site): string[] {
    if (type.kind === 'simple') return this.simple(type, site);
    if (!type.array)
      return [{ map: 'lather.SoapMap', 'literal-xml': 'lather.LiteralXml', any: 'unknown' }[type.content ?? 'any']];
    const items = this.orDerived(site.view.registry.amended(type.array.itemType), {
      ...site,
      owner: `${site.owner}Item`,
    });
    return [listOf(items) + '[]'.repeat(type.array.dimensions - 1)];
  }

  private simple({ builtIn, facets, itemType, memberTypes }: SimpleType, site: Site): string[] {
    if (itemType) return [listOf(this.exactly(itemType, site))];
    if (memberTypes?.length) return distinct(memberTypes.flatMap((member) => this.exactly(member, site)));
    // A QName's prefix is the message's own.
    if (facets.enumeration?.length) return builtIn === 'QName' ? ['string'] : distinct(facets.enumeration.map(quote));
    if (builtIn === 'boolean') return ['boolean'];
    if (isJsonNumber(builtIn)) return ['number'];
    if (isIntegerType(builtIn)) return ['lather.Long'];
    return [builtIn === 'decimal' ? 'lather.Decimal' : builtIn === 'base64Binary' ? 'lather.Binary' : 'string'];
  }
}
