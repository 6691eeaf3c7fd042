import { attribute, report, type XmlElement } from '../xml/element';
import { clark, formatName, namespaces, qname, sameName, type QName } from '../xml/names';
import { anyType, builtInType, missingType } from './built-in-types';
import type { ElementDeclaration, Type } from './model';
import { referenceIn } from './references';
import { spaceOf, type Component, type SchemaDocument, type SymbolSpace } from './schema-index';
import type { SchemaSet } from './schema-set';

/** Where a schema construct is being read. */
export interface SchemaContext {
  readonly schemas: SchemaSet;
  /** Absent for a reference in a WSDL message. */
  readonly schema?: SchemaDocument;
  /** Inside a redefinition, the component's own name means what it replaces. */
  readonly component?: Component;
}

/** The name of a local element or attribute, which its form puts in the target namespace or in none. */
export function localName(node: XmlElement, { schema }: SchemaContext): QName {
  const form = attribute(node, 'form') ?? (schema && attribute(schema.root, `${node.local}FormDefault`));
  return qname(
    form?.trim() === 'qualified' ? (schema?.targetNamespace ?? '') : '',
    attribute(node, 'name')?.trim() ?? '',
  );
}

export function nameIn(node: XmlElement, written: string, { schema }: SchemaContext): QName {
  const name = referenceIn(node, written);
  return schema?.chameleon && name.namespace === '' ? qname(schema.targetNamespace, name.local) : name;
}

const nouns: Record<SymbolSpace, string> = {
  type: 'type',
  element: 'element',
  attribute: 'attribute',
  group: 'group',
  attributeGroup: 'attribute group',
};

/** Finds what a reference means, and reports one that is wrong. */
export function findComponent(
  space: SymbolSpace,
  node: XmlElement,
  name: QName,
  context: SchemaContext,
): Component | undefined {
  const { component, schemas } = context;
  if (component?.original && spaceOf(component.node) === space && sameName(component.name, name))
    return component.original;
  const exact = schemas.index().find(space, name);
  if (exact) return exact;
  const sameNamed = schemas.index().only(space, name.local);
  const missing = `The ${nouns[space]} ${formatName(name)} is not defined.`;
  if (!sameNamed || sameNamed === component) {
    report(node, `missing-${nouns[space].replace(' ', '-')}`, 'error', missing);
    return undefined;
  }
  report(node, 'wrong-reference', 'warning', `${missing} Lather uses ${clark(sameNamed.name)}.`);
  return sameNamed;
}

export function resolveType(node: XmlElement, written: string, context: SchemaContext): Type {
  const { schemas } = context;
  const name = nameIn(node, written, context);
  const builtIn = builtInType(name);
  if (builtIn) return builtIn;
  if (!schemas.index().find('type', name) && !schemas.index().only('type', name.local)) {
    const element = schemas.index().find('element', name);
    const meant = builtInType(qname(namespaces.xsd, name.local)) ?? (element && schemas.elementOf(element).type);
    if (meant && meant !== anyType) {
      const used = element ? 'the type of the element of that name' : `xsd:${name.local}`;
      report(node, 'wrong-reference', 'warning', `The type ${formatName(name)} is not defined. Lather uses ${used}.`);
      return meant;
    }
  }
  const component = findComponent('type', node, name, context);
  return component ? schemas.typeOf(component) : missingType(name);
}

export function resolveElement(node: XmlElement, written: string, context: SchemaContext): ElementDeclaration {
  const { schemas } = context;
  const name = nameIn(node, written, context);
  const exact = schemas.element(name);
  if (exact) return exact;
  const type = schemas.index().only('element', name.local) ? undefined : schemas.type(name);
  if (type) {
    report(
      node,
      'wrong-reference',
      'warning',
      `The element ${formatName(name)} is not defined. Lather uses the type of that name.`,
    );
    return { name, type, nillable: false };
  }
  const component = findComponent('element', node, name, { ...context, component: undefined });
  return component ? schemas.elementOf(component) : { name, type: missingType(name), nillable: false };
}

export function blockOf(node: XmlElement, { schema }: SchemaContext): string | undefined {
  return attribute(node, 'block') ?? (schema && attribute(schema.root, 'blockDefault'));
}
