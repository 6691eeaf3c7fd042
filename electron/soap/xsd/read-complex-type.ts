import { lazy } from '#shared/collections';
import { attribute, attributeIn, child, descendants, isTrue, report, type XmlElement } from '../xml/element';
import { clark, isEncodingNamespace, type QName } from '../xml/names';
import { anySimpleType, anyType, withRanks } from './built-in-types';
import {
  isOpen,
  textTypeOf,
  type ArrayShape,
  type AttributeUse,
  type ComplexType,
  type Particle,
  type Type,
  type Wildcard,
} from './model';
import { readSimpleType, restrict, simpleTypeIn } from './read-simple-type';
import { documentationOf } from './references';
import { blockOf, findComponent, localName, nameIn, resolveElement, resolveType, type SchemaContext } from './resolve';

const anyContent: Wildcard = {
  kind: 'any',
  namespaces: [],
  except: true,
  processContents: 'lax',
  min: 0,
  max: Infinity,
};

export function readComplexType(node: XmlElement, context: SchemaContext, name?: QName): ComplexType {
  const content = child(node, 'complexContent') ?? child(node, 'simpleContent');
  const body = child(content, 'extension') ?? child(content, 'restriction') ?? node;
  const baseName = attribute(body, 'base');
  const base = baseName ? resolveType(body, baseName, context) : undefined;
  // The 1999 draft says `derivedBy` on the type itself.
  const extending = (attribute(body, 'derivedBy') ?? body.local) === 'extension';
  const inherited = base?.kind === 'complex' ? base : undefined;

  const attributes = new Map(inherited?.attributes.map((use) => [clark(use.name), use]));
  const undefinedGroups: QName[] = [];
  const hasOwnWildcard = collectAttributes(body, context, attributes, undefinedGroups);
  const anyAttribute = hasOwnWildcard || (extending && inherited?.anyAttribute);
  const own = readContent(body, context);
  const mixed = isTrue((content && attribute(content, 'mixed')) ?? attribute(node, 'mixed'));
  const common = {
    kind: 'complex',
    name,
    base,
    attributes: [...attributes.values()],
    anyAttribute,
    lacks: undefinedGroups[0],
    abstract: isTrue(attribute(node, 'abstract')),
    derivation: extending ? 'extension' : 'restriction',
    block: blockOf(node, context),
    documentation: documentationOf(node),
    derivedTypes: lazy(() => context.schemas.derivedTypes(type)),
  } as const;

  let type: ComplexType;
  const baseText = base && textTypeOf(base);
  if (inherited?.array) {
    type = {
      ...common,
      attributes: [],
      anyAttribute: true,
      array: readArrayShape(body, context, own, inherited.array),
    };
  } else if (content?.local === 'simpleContent' || (baseText && !own)) {
    const inline = child(body, 'simpleType');
    const text = inline ? readSimpleType(inline, context) : (baseText ?? anySimpleType);
    type = { ...common, simpleContent: extending ? text : restrict(text, body) };
  } else if (extending && inherited) {
    const unknown = isOpen(inherited) && (inherited.missing || !own);
    const particles = [unknown ? anyContent : inherited.particle, own].filter((each) => each !== undefined);
    const particle: Particle | undefined =
      particles.length > 1 ? { kind: 'sequence', particles, min: 1, max: 1 } : particles[0];
    type = { ...common, particle, mixed: mixed || (inherited.mixed && (unknown || !isOpen(inherited))) };
  } else {
    type = { ...common, particle: own, mixed };
  }
  return type;
}

/** WSDL 1.1 section 2.2: `wsdl:arrayType` names the items. Some generators declare a repeating element instead. */
function readArrayShape(
  body: XmlElement,
  context: SchemaContext,
  own: Particle | undefined,
  inherited: ArrayShape,
): ArrayShape {
  const [first] = own && 'particles' in own ? own.particles : [];
  const item = first?.kind === 'element' ? first.element : undefined;
  let dimensions = inherited.dimensions;
  let itemType = (): Type => item?.type ?? inherited.itemType;
  for (const node of descendants(body)) {
    const declared = node.local === 'attribute' && (attributeIn(node, 'arrayType') ?? attributeIn(node, 'itemType'));
    if (!declared) continue;
    const [, named = '', inner = '', outer = ''] = /^([^[]*)(.*?)(\[[^[]*)?$/s.exec(declared.trim()) ?? [];
    dimensions = outer.split(',').length;
    itemType = lazy(() => withRanks(() => (named ? resolveType(node, named, context) : anyType), inner));
    break;
  }
  return {
    dimensions,
    itemName: item?.name.local,
    get itemType(): Type {
      return itemType();
    },
  };
}

function readContent(body: XmlElement, context: SchemaContext): Particle | undefined {
  const particles = readParticles(body, context);
  const [only] = particles;
  if (!only || (particles.length === 1 && 'particles' in only)) return only;
  // In the 1999 draft, and in sloppy schemas since, elements stand directly in the type.
  return { kind: 'sequence', particles, min: 1, max: 1 };
}

function readParticles(parent: XmlElement, context: SchemaContext): Particle[] {
  return parent.children.flatMap((node) => readParticle(node, context) ?? []);
}

function readParticle(node: XmlElement, context: SchemaContext): Particle | undefined {
  const min = parseOccurs(attribute(node, 'minOccurs'));
  const max = Math.max(parseOccurs(attribute(node, 'maxOccurs')), Math.min(min, Number.MAX_SAFE_INTEGER));
  if (max === 0) return undefined;
  const reference = attribute(node, 'ref');
  switch (node.local) {
    case 'sequence':
    case 'choice':
    case 'all':
      return { kind: node.local, particles: readParticles(node, context), min, max };
    case 'element':
      if (reference) return { kind: 'element', element: resolveElement(node, reference, context), min, max };
      if (attribute(node, 'name')?.trim())
        return { kind: 'element', element: context.schemas.localElement(node, context), min, max };
      report(node, 'invalid-schema', 'warning', 'An element has neither a name nor a ref. Lather leaves it out.');
      return undefined;
    case 'any':
      return { ...readWildcard(node, context), min, max };
    case 'group': {
      const name = reference ? nameIn(node, reference, context) : undefined;
      const component = name && findComponent('group', node, name, context);
      if (!component) return { ...anyContent, lacks: name };
      const inner = { ...context, schema: component.schema, component };
      const group = context.schemas.guarded(component, () => readContent(component.node, inner));
      return group && { ...group, min: min * group.min, max: max * group.max };
    }
    default:
      return undefined;
  }
}

function parseOccurs(written: string | undefined): number {
  const text = written?.trim() ?? '';
  if (/^(unbounded|\*)$/i.test(text)) return Infinity;
  return /^\d+$/.test(text) ? Number(text) : 1;
}

function readWildcard(node: XmlElement, { schema }: SchemaContext): Wildcard {
  const target = schema?.targetNamespace ?? '';
  const constraint = attribute(node, 'namespace')?.trim() ?? '##any';
  const process = attribute(node, 'processContents');
  const wildcard: Wildcard = {
    ...anyContent,
    processContents: process === 'lax' || process === 'skip' ? process : 'strict',
  };
  if (constraint === '##any') return wildcard;
  if (constraint === '##other') return { ...wildcard, namespaces: [target, ''] };
  const listed = constraint
    .split(/\s+/)
    .map((each) => each.replace('##targetNamespace', () => target).replace('##local', ''));
  return { ...wildcard, namespaces: listed, except: false };
}

/** Adds the attribute uses under the node, and says whether it admits any others. */
function collectAttributes(
  parent: XmlElement,
  context: SchemaContext,
  uses: Map<string, AttributeUse>,
  undefinedGroups: QName[],
): boolean {
  let anyAttribute = false;
  for (const node of parent.children) {
    const reference = attribute(node, 'ref');
    if (node.local === 'anyAttribute') {
      anyAttribute = true;
    } else if (node.local === 'attributeGroup' && reference) {
      const name = nameIn(node, reference, context);
      const component = findComponent('attributeGroup', node, name, context);
      if (!component) {
        undefinedGroups.push(name);
        anyAttribute = true;
        continue;
      }
      const inner = { ...context, schema: component.schema, component };
      const groupHasWildcard = context.schemas.guarded(component, () =>
        collectAttributes(component.node, inner, uses, undefinedGroups),
      );
      if (groupHasWildcard) anyAttribute = true;
    } else if (node.local === 'attribute') {
      const use = readAttribute(node, context);
      if (attribute(node, 'use') === 'prohibited') uses.delete(clark(use.name));
      else if (use.name.local && !isEncodingNamespace(use.name.namespace)) uses.set(clark(use.name), use);
    }
  }
  return anyAttribute;
}

function readAttribute(node: XmlElement, context: SchemaContext): AttributeUse {
  const reference = attribute(node, 'ref');
  const referenced = reference ? nameIn(node, reference, context) : undefined;
  const global = referenced && findComponent('attribute', node, referenced, { ...context, component: undefined });
  const declaration = global?.node ?? node;
  const type = simpleTypeIn(declaration, 'type', {
    schemas: context.schemas,
    schema: global?.schema ?? context.schema,
  });
  return {
    name: global?.name ?? referenced ?? localName(node, context),
    type: referenced && !global ? { ...type, lacks: referenced } : type,
    required: attribute(node, 'use') === 'required',
    default: attribute(node, 'default') ?? attribute(declaration, 'default'),
    fixed: attribute(node, 'fixed') ?? attribute(declaration, 'fixed'),
    scope: (attribute(node, 'fixed') === undefined ? declaration : node).scope,
    documentation: documentationOf(node) ?? documentationOf(declaration),
  };
}
