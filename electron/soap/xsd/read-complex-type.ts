import { lazy } from '#shared/collections';
import { attribute, attributeIn, child, descendants, isTrue, report, type XmlElement } from '../xml/element';
import type { QName } from '../xml/names';
import { anySimpleType, anyType, withRanks } from './built-in-types';
import {
  isOpen,
  textTypeOf,
  type ArrayShape,
  type ComplexType,
  type Particle,
  type Type,
  type Wildcard,
} from './model';
import { readAttributes } from './read-attributes';
import { readSimpleType, restrict } from './read-simple-type';
import { documentationOf } from './references';
import { blockOf, findComponent, nameIn, resolveElement, resolveType, type SchemaContext } from './resolve';
import { anything, readWildcard } from './wildcards';

const anyContent: Wildcard = { kind: 'any', ...anything, min: 0, max: Infinity };

export function readComplexType(node: XmlElement, context: SchemaContext, name?: QName): ComplexType {
  const content = child(node, 'complexContent') ?? child(node, 'simpleContent');
  const body = child(content, 'extension') ?? child(content, 'restriction') ?? node;
  const baseName = attribute(body, 'base');
  const base = baseName ? resolveType(body, baseName, context) : undefined;
  // The 1999 draft says `derivedBy` on the type itself.
  const extending = (attribute(body, 'derivedBy') ?? body.local) === 'extension';
  const inherited = base?.kind === 'complex' ? base : undefined;

  const own = readContent(body, context);
  const mixed = isTrue((content && attribute(content, 'mixed')) ?? attribute(node, 'mixed'));
  const common = {
    kind: 'complex',
    name,
    base,
    ...readAttributes(body, context, inherited, extending),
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
      attributeWildcard: undefined,
      array: readArrayShape(body, context, own, inherited.array),
    };
  } else if (content?.local === 'simpleContent' || (baseText && (!own || declaresNoContent(body)))) {
    const inline = child(body, 'simpleType');
    const text = inline ? readSimpleType(inline, context) : (baseText ?? anySimpleType);
    type = { ...common, simpleContent: extending ? text : restrict(text, body) };
  } else if (extending && inherited) {
    const addsNothing = !own || declaresNoContent(body);
    // A type that adds elements to anyType and is not mixed breaks the rules. Its author means those elements alone.
    const staysOpen = isOpen(inherited) && (inherited.missing || addsNothing || mixed);
    const particles = [staysOpen ? anyContent : inherited.particle, own].filter((each) => each !== undefined);
    const particle: Particle | undefined =
      particles.length > 1 ? { kind: 'sequence', particles, min: 1, max: 1 } : particles[0];
    const isMixed = mixed || (inherited.mixed && (staysOpen || !isOpen(inherited)));
    type = { ...common, particle, mixed: isMixed, empty: inherited.empty && addsNothing && !isMixed };
  } else {
    type = { ...common, particle: own, mixed, empty: !mixed && (!own || declaresNoContent(body)) };
  }
  return type;
}

/** Part 1, section 3.4.2: a group with nothing written in it is the same as no group. */
function declaresNoContent(body: XmlElement): boolean {
  const isBare = (group: XmlElement): boolean =>
    group.children.every(({ local }) => local === 'annotation') &&
    (group.local !== 'choice' || parseOccurs(attribute(group, 'minOccurs')) === 0);
  return body.children.every((node) =>
    ['sequence', 'choice', 'all'].includes(node.local)
      ? isBare(node)
      : !['element', 'group', 'any'].includes(node.local),
  );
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
      return { kind: 'any', ...readWildcard(node, context), min, max };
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
  return /^\+?\d+$/.test(text) ? Number(text) : 1;
}
