import { attribute, child, isTrue, type XmlElement } from '../xml/element';
import type { QName } from '../xml/names';
import { anyType } from './built-in-types';
import type { ElementDeclaration, IdentityConstraint, Type } from './model';
import { readComplexType } from './read-complex-type';
import { readConstraints } from './read-constraints';
import { readSimpleType } from './read-simple-type';
import { documentationOf } from './references';
import { blockOf, localName, resolveElement, resolveType, type SchemaContext } from './resolve';

export function readElement(node: XmlElement, context: SchemaContext, globalName?: QName): ElementDeclaration {
  let type: Type | undefined;
  let substitutes: ElementDeclaration[] | undefined;
  let constraints: IdentityConstraint[] | undefined;
  const substitutesOf = (head: QName): ElementDeclaration[] => {
    substitutes ??= context.schemas.substitutes(head);
    return substitutes;
  };
  return {
    name: globalName ?? localName(node, context),
    // The 2000/10 draft calls it nullable.
    nillable: isTrue(attribute(node, 'nillable') ?? attribute(node, 'nullable')),
    abstract: isTrue(attribute(node, 'abstract')),
    default: attribute(node, 'default'),
    fixed: attribute(node, 'fixed'),
    scope: node.scope,
    block: blockOf(node, context),
    substitutes: globalName && (() => substitutesOf(globalName)),
    constraints: () => {
      constraints ??= readConstraints(node, context);
      return constraints;
    },
    get documentation(): string | undefined {
      return documentationOf(node);
    },
    get type(): Type {
      if (type) return type;
      // anyType is a placeholder while the real type is read. This ends a cycle of substitution groups.
      type = anyType;
      type = readElementType(node, { ...context, component: undefined });
      return type;
    },
  };
}

function readElementType(node: XmlElement, context: SchemaContext): Type {
  const named = attribute(node, 'type');
  if (named) return resolveType(node, named, context);
  const complex = child(node, 'complexType');
  if (complex) return readComplexType(complex, context);
  const simple = child(node, 'simpleType');
  if (simple) return readSimpleType(simple, context);
  const head = attribute(node, 'substitutionGroup');
  return head ? resolveElement(node, head, context).type : anyType;
}
