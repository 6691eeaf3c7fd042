import { attribute, child, type XmlElement } from '../xml/element';
import { clark, isEncodingNamespace, type QName } from '../xml/names';
import type { AttributeUse, AttributeWildcard, ComplexType } from './model';
import { simpleTypeIn } from './read-simple-type';
import { documentationOf } from './references';
import { findComponent, localName, nameIn, type SchemaContext } from './resolve';
import { anything, intersectionOf, readWildcard, unionOf } from './wildcards';

interface Collected {
  uses: AttributeUse[];
  prohibited: QName[];
  undefinedGroups: QName[];
}

/** The attributes of a type: those that its `body` declares, and those that it inherits. */
export function readAttributes(
  body: XmlElement,
  context: SchemaContext,
  base: ComplexType | undefined,
  extending: boolean,
): Pick<ComplexType, 'attributes' | 'anyAttribute' | 'attributeWildcard' | 'lacks'> {
  const own: Collected = { uses: [], prohibited: [], undefinedGroups: [] };
  const ownWildcard = collect(body, context, own);
  const uses = new Map(base?.attributes.map((use) => [clark(use.name), use]));
  // Only a restriction can take an attribute away.
  if (!extending) for (const name of own.prohibited) uses.delete(clark(name));
  for (const use of own.uses) uses.set(clark(use.name), use);

  const inherited = extending && base?.anyAttribute ? (base.attributeWildcard ?? anything) : undefined;
  const [lacks] = own.undefinedGroups;
  const attributeWildcard = lacks ? anything : unionOf(ownWildcard, inherited);
  return { attributes: [...uses.values()], anyAttribute: attributeWildcard !== undefined, attributeWildcard, lacks };
}

/** Adds what stands under the node, and gives the wildcard that it and its attribute groups have in common. */
function collect(parent: XmlElement, context: SchemaContext, collected: Collected): AttributeWildcard | undefined {
  const local = child(parent, 'anyAttribute');
  let wildcard = local && readWildcard(local, context);
  for (const node of parent.children) {
    const reference = attribute(node, 'ref');
    if (node.local === 'attributeGroup' && reference) {
      const name = nameIn(node, reference, context);
      const component = findComponent('attributeGroup', node, name, context);
      if (!component) {
        collected.undefinedGroups.push(name);
        continue;
      }
      const inner = { ...context, schema: component.schema, component };
      const ofGroup = context.schemas.guarded(component, () => collect(component.node, inner, collected));
      wildcard = intersectionOf(wildcard, ofGroup);
    } else if (node.local === 'attribute') {
      const use = readAttribute(node, context);
      if (attribute(node, 'use')?.trim() === 'prohibited') collected.prohibited.push(use.name);
      else if (use.name.local && !isEncodingNamespace(use.name.namespace)) collected.uses.push(use);
    }
  }
  return wildcard;
}

export function readAttribute(node: XmlElement, context: SchemaContext): AttributeUse {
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
    required: attribute(node, 'use')?.trim() === 'required',
    default: attribute(node, 'default') ?? attribute(declaration, 'default'),
    fixed: attribute(node, 'fixed') ?? attribute(declaration, 'fixed'),
    scope: ((attribute(node, 'fixed') ?? attribute(node, 'default')) === undefined ? declaration : node).scope,
    documentation: documentationOf(node) ?? documentationOf(declaration),
  };
}
