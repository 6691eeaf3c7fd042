import type { Attribute, ComplexType, Wildcard } from './model';
import { foreignNamespaces, inline, xs, type Schemas } from './schemas';
import { builtIn, simpleType, valueConstraint } from './simple-types';
import { localOf, nameIn, namespaceOf, type Tag } from './tags';

export function wildcard({ random, namespaces }: Schemas, home: string): Wildcard {
  const all = [...new Set([...namespaces, ...foreignNamespaces, ''])];
  const [namespace, allowed] = random.pick<[string | undefined, string[]]>([
    [undefined, all],
    ['##any', all],
    ['##other', all.filter((each) => each && each !== home)],
    ['##other', all.filter((each) => each && each !== home)],
    ['##local', ['']],
    ['##targetNamespace', [home]],
    ['urn:x urn:b', ['urn:x', 'urn:b']],
    ['##targetNamespace ##local urn:y', [home, '', 'urn:y']],
  ]);
  const canBeStrict = allowed.some((each) => namespaces.includes(each));
  const processContents = random.pick(['lax', 'lax', 'skip', 'skip', ...(canBeStrict ? ['strict', undefined] : [])]);
  return { kind: 'wildcard', namespace, processContents, allowed };
}

export function globalAttribute(schemas: Schemas, namespace?: string): Attribute {
  const type = simpleType(schemas);
  const constraint = valueConstraint(schemas, type);
  const attribute = { name: schemas.globalName('ga', namespace), type, global: true, ...constraint };
  schemas.define(attribute.name, xs('attribute', { type: type.name, ...constraint }, inline(type)));
  schemas.attributes.push(attribute);
  return attribute;
}

function attribute(schemas: Schemas, home: string): Attribute {
  const { random } = schemas;
  if (random.percent(3))
    return { name: schemas.localName('attribute', home), type: builtIn(random.pick(['ENTITY', 'ENTITIES'])) };
  const local = () => ({ name: schemas.localName('attribute', home), type: simpleType(schemas) });
  const declared: Attribute = random.percent(20) ? globalAttribute(schemas) : local();
  const result = declared.fixed === undefined ? { ...valueConstraint(schemas, declared.type), ...declared } : declared;
  if (result.fixed !== undefined) return { ...result, default: undefined, use: random.pick(['required', undefined]) };
  return { ...result, use: result.default === undefined && random.percent(40) ? 'required' : undefined };
}

/** Gives a type some attributes, and gives their declarations. */
export function addAttributes(schemas: Schemas, type: ComplexType, least = 0): Tag[] {
  const { random } = schemas;
  const { home } = type;
  const attributes = random.percent(least ? 100 : 50) ? random.several(1, 3, () => attribute(schemas, home)) : [];
  if (attributes.length > 0 && home && random.percent(10)) {
    const [{ name }] = attributes;
    attributes.push({ name: nameIn(namespaceOf(name) ? '' : home, localOf(name)), type: simpleType(schemas) });
  }
  type.attributes = [...type.attributes, ...attributes];
  const tags = attributes.map((each) => schemas.attribute(each, home));
  const open = random.percent(22) ? wildcard(schemas, home) : undefined;
  if (open) {
    const declarable = open.allowed.filter((each) => schemas.namespaces.includes(each));
    if (declarable.length > 0 && random.percent(70)) globalAttribute(schemas, random.pick(declarable));
    // An extension lets in what either wildcard does.
    type.anyAttribute = { ...open, allowed: [...open.allowed, ...(type.anyAttribute?.allowed ?? [])] };
    tags.push(schemas.wildcard('anyAttribute', open));
  }
  if (tags.length === 0 || !random.percent(20)) return tags;

  const name = schemas.globalName('AG', home);
  schemas.define(name, xs('attributeGroup', {}, ...tags));
  const reference = xs('attributeGroup', { ref: name });
  if (!open || !random.percent(50)) return [reference];
  // With a second wildcard, a type lets in only what both do.
  const second = wildcard(schemas, home);
  type.anyAttribute = { ...second, allowed: second.allowed.filter((each) => open.allowed.includes(each)) };
  return [reference, schemas.wildcard('anyAttribute', second)];
}
