import type { FieldMapping, TypeMapping } from '#shared/workspace/mapping';
import { namespaces, parseName, qname, type QName } from '../xml/names';
import { anyType, arrayOf, builtInType, literalXmlType, mapType, missingType, xsdType } from '../xsd/built-in-types';
import { fieldsOf } from '../xsd/fields';
import { textTypeOf, type ComplexType, type ElementDeclaration, type Particle, type Type } from '../xsd/model';

type Resolve = (expression: string) => Type | undefined;

/** Turns a user's mapping into the same kind of type as a schema gives, so that nothing else tells them apart. */
export function typeFromMapping(
  mapping: TypeMapping,
  name: QName,
  underlying: Type | undefined,
  resolve: Resolve,
): Type {
  const complex = underlying?.kind === 'complex' ? underlying : undefined;
  const { of } = mapping;
  switch (mapping.codec) {
    case 'simple':
      return simpleFrom(builtInNamed(of), name);
    // A script codec has the type that the message holds, because samples, the form and validation see only that.
    case 'script':
      if (underlying && !of) return underlying;
      return builtInNamed(of) === anyType ? { ...anyType, name } : simpleFrom(builtInNamed(of), name);
    case 'array':
      return arrayOf(() => (of ? resolve(of) : complex?.array?.itemType) ?? anyType, complex?.array?.dimensions, name);
    case 'map':
      return { ...mapType, name };
    case 'literal-xml':
      return { ...literalXmlType, name };
    case 'struct':
      return structFrom(mapping.fields ?? [], name, complex?.content || complex?.array ? undefined : complex, resolve);
  }
}

function builtInNamed(expression = 'xsd:string'): Type | undefined {
  const { namespace, local } = parseName(expression);
  return builtInType(qname(namespace || namespaces.xsd, local));
}

function simpleFrom(builtIn: Type | undefined, name: QName): Type {
  const base = (builtIn && textTypeOf(builtIn)) ?? xsdType('string');
  return { ...base, name, base };
}

/** If the WSDL defines the struct, the listed fields amend its fields of the same name, and the rest are added. */
function structFrom(
  fields: readonly FieldMapping[],
  name: QName,
  underlying: ComplexType | undefined,
  resolve: Resolve,
): ComplexType {
  const amend = (particle: Particle): Particle => {
    if (particle.kind === 'any') return particle;
    if (particle.kind !== 'element') return { ...particle, particles: particle.particles.map(amend) };
    const field = fields.find((each) => each.name === particle.element.name.local);
    return field ? { ...particle, element: declare(field, particle.element, resolve) } : particle;
  };
  const added = fields
    .filter((field) => !underlying || !fieldsOf(underlying).byName.has(field.name))
    .map((field): Particle => ({ kind: 'element', element: declare(field, undefined, resolve), min: 0, max: 1 }));

  if (underlying) {
    const particles = underlying.particle ? [amend(underlying.particle), ...added] : added;
    return { ...underlying, particle: { kind: 'sequence', particles, min: 1, max: 1 } };
  }
  // A descriptor says that a type is a bean, and nothing about its fields.
  if (added.length === 0) return { ...anyType, name };
  return {
    kind: 'complex',
    name,
    attributes: [],
    anyAttribute: true,
    particle: { kind: 'all', particles: added, min: 1, max: 1 },
  };
}

function declare(field: FieldMapping, original: ElementDeclaration | undefined, resolve: Resolve): ElementDeclaration {
  return {
    name: original?.name ?? qname('', field.name),
    nillable: original?.nillable ?? true,
    documentation: original?.documentation,
    aliases: field.aliases,
    nilAsEmpty: field.nilAsEmpty,
    mapped: field.type !== undefined,
    get type(): Type {
      return field.type ? (resolve(field.type) ?? missingType(parseName(field.type))) : (original?.type ?? anyType);
    },
  };
}

/** The inverse of the registry's `resolve`. Undefined for a struct with no name. */
export function typeExpression(type: Type, format: (name: QName) => string, depth = 0): string | undefined {
  if (type.kind === 'simple') return format(type.name ?? qname(namespaces.xsd, type.builtIn));
  if (!type.array || depth > 8 || (type.name && type.name.namespace !== namespaces.encoding11))
    return type.name && format(type.name);
  const item = typeExpression(type.array.itemType, format, depth + 1);
  return item && `${item}[${','.repeat(type.array.dimensions - 1)}]`;
}
