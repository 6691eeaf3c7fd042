import { attribute, child, isTrue, type XmlElement } from '../xml/element';
import type { QName } from '../xml/names';
import { anyType } from './built-in-types';
import type { ElementDeclaration, Type } from './model';
import { readComplexType } from './read-complex-type';
import { readSimpleType } from './read-simple-type';
import { documentationOf } from './references';
import { blockOf, localName, resolveElement, resolveType, type SchemaContext } from './resolve';

export function readElement(node: XmlElement, reading: SchemaContext, globalName?: QName): ElementDeclaration {
  let type: Type | undefined;
  let substitutes: ElementDeclaration[] | undefined;
  return {
    name: globalName ?? localName(node, reading),
    // The 2000/10 draft calls it nullable.
    nillable: isTrue(attribute(node, 'nillable') ?? attribute(node, 'nullable')),
    abstract: isTrue(attribute(node, 'abstract')),
    default: attribute(node, 'default'),
    fixed: attribute(node, 'fixed'),
    scope: node.scope,
    block: blockOf(node, reading),
    substitutes: globalName && (() => (substitutes ??= reading.schemas.substitutes(globalName))),
    get documentation(): string | undefined {
      return documentationOf(node);
    },
    get type(): Type {
      if (type) return type;
      // Stands while the real one is read, which ends a cycle of substitution groups.
      type = anyType;
      return (type = readElementType(node, { ...reading, component: undefined }));
    },
  };
}

function readElementType(node: XmlElement, reading: SchemaContext): Type {
  const named = attribute(node, 'type');
  if (named) return resolveType(node, named, reading);
  const complex = child(node, 'complexType');
  if (complex) return readComplexType(complex, reading);
  const simple = child(node, 'simpleType');
  if (simple) return readSimpleType(simple, reading);
  const head = attribute(node, 'substitutionGroup');
  return head ? resolveElement(node, head, reading).type : anyType;
}
