import { lazy, remember } from '#shared/collections';
import { attribute, childrenNamed, report, type XmlElement } from '../xml/element';
import { clark, isEncodingNamespace, isSchemaNamespace, type QName } from '../xml/names';
import { builtInType, literalXmlType, mapType, missingType, vectorType } from './built-in-types';
import type { AttributeUse, ComplexType, ElementDeclaration, Type } from './model';
import { readAttribute } from './read-attributes';
import { readComplexType } from './read-complex-type';
import { readElement } from './read-element';
import { readSimpleType } from './read-simple-type';
import { nameIn, type SchemaContext } from './resolve';
import { SchemaIndex, type Component, type FollowReference } from './schema-index';
import { isStandardNamespace } from './standard-schemas';

/** The schemas of a definition. Nothing is read until it is asked for, and then only once. */
export class SchemaSet {
  readonly index: () => SchemaIndex;
  private readonly types = new Map<Component, Type>();
  private readonly elements = new Map<Component, ElementDeclaration>();
  private readonly attributes = new Map<Component, AttributeUse>();
  private readonly groupElements = new Map<Component, Map<number, ElementDeclaration>>();
  private readonly beingRead = new Set<Component>();

  constructor(
    roots: readonly XmlElement[],
    readonly follow: FollowReference = () => undefined,
  ) {
    this.index = lazy(() => new SchemaIndex(roots, follow));
  }

  type(name: QName): Type | undefined {
    const builtIn = builtInType(name);
    const component = builtIn ? undefined : this.index().find('type', name);
    return component ? this.typeOf(component) : builtIn;
  }

  element(name: QName): ElementDeclaration | undefined {
    const component = this.index().find('element', name);
    if (component) return this.elementOf(component);
    // .NET describes a DataSet with a reference to the element `schema` itself.
    if (isSchemaNamespace(name.namespace) && name.local === 'schema')
      return { name, type: literalXmlType, nillable: false };
    const type = isEncodingNamespace(name.namespace) ? builtInType(name) : undefined;
    return type && { name, type, nillable: true };
  }

  /** Lather has Apache's Map and Vector built in, but a literal message follows the contract's own definition of them. */
  asDefined(type: Type): Type {
    const isCollection = type === mapType || type === vectorType;
    const component = isCollection && type.name ? this.index().find('type', type.name) : undefined;
    return component ? this.typeOf(component) : type;
  }

  /** A global attribute. One from a standard schema counts only if the contract imports its namespace. */
  attribute(name: QName): AttributeUse | undefined {
    const component = this.namespaces().has(name.namespace) ? this.index().find('attribute', name) : undefined;
    if (!component) return undefined;
    const context = { schemas: this, schema: component.schema };
    return remember(this.attributes, component, () => ({ ...readAttribute(component.node, context), name }));
  }

  /** Whether the contract imports this namespace, but has no schema for it. */
  lacksNamespace(namespace: string): boolean {
    if (!this.namespaces().has(namespace) || isStandardNamespace(namespace)) return false;
    return !this.index().documents.some(({ targetNamespace }) => targetNamespace === namespace);
  }

  private readonly namespaces = lazy(() => {
    const named = this.index().documents.flatMap(({ root, targetNamespace }) => [
      targetNamespace,
      ...childrenNamed(root, 'import').map((node) => attribute(node, 'namespace')),
    ]);
    return new Set(named);
  });

  typeOf(component: Component): Type {
    return remember(this.types, component, () => {
      const context = { schemas: this, schema: component.schema, component };
      const read = component.node.local === 'simpleType' ? readSimpleType : readComplexType;
      return (
        this.guarded(component, () => read(component.node, context, component.name)) ?? missingType(component.name)
      );
    });
  }

  elementOf(component: Component): ElementDeclaration {
    const context = { schemas: this, schema: component.schema };
    return remember(this.elements, component, () => readElement(component.node, context, component.name));
  }

  /**
   * A group is read again at each reference, but its elements are reused. Otherwise an element that contains its own group
   * would expand for ever.
   */
  localElement(node: XmlElement, context: SchemaContext): ElementDeclaration {
    if (context.component?.node.local !== 'group') return readElement(node, context);
    const inGroup = remember(this.groupElements, context.component, () => new Map<number, ElementDeclaration>());
    return remember(inGroup, node.start, () => readElement(node, context));
  }

  /** Reads a component, unless that is already under way: a definition in terms of itself would never end. */
  guarded<Result>(component: Component, read: () => Result): Result | undefined {
    if (this.beingRead.has(component)) {
      report(component.node, 'circular-definition', 'error', `${component.name.local} is defined in terms of itself.`);
      return undefined;
    }
    this.beingRead.add(component);
    try {
      return read();
    } finally {
      this.beingRead.delete(component);
    }
  }

  derivedTypes(type: ComplexType, seen = new Set<Type>([type])): ComplexType[] {
    const candidates = (type.name && this.typesByBaseName().get(type.name.local)) ?? [];
    return candidates.flatMap((candidate) => {
      const derived = this.typeOf(candidate);
      if (derived.kind !== 'complex' || derived.base !== type || seen.has(derived)) return [];
      seen.add(derived);
      return [derived, ...this.derivedTypes(derived, seen)];
    });
  }

  substitutes(head: QName, seen = new Set([clark(head)])): ElementDeclaration[] {
    return (this.elementsByHead().get(clark(head)) ?? []).flatMap((member) => {
      if (seen.has(clark(member.name))) return [];
      seen.add(clark(member.name));
      return [this.elementOf(member), ...this.substitutes(member.name, seen)];
    });
  }

  /** Searching the text narrows the candidates without parsing thousands of types. */
  private readonly typesByBaseName = lazy(() => {
    const byBase = new Map<string, Component[]>();
    for (const component of this.index().all('type')) {
      const { source, contentStart, end } = component.node;
      for (const [, base = ''] of source.text
        .slice(contentStart, end)
        .matchAll(/\bbase\s*=\s*["'](?:[^"':]*:)?([^"']+)/g)) {
        remember(byBase, base.trim(), () => []).push(component);
      }
    }
    return byBase;
  });

  private readonly elementsByHead = lazy(() => {
    const byHead = new Map<string, Component[]>();
    for (const component of this.index().all('element')) {
      const head = attribute(component.node, 'substitutionGroup');
      const name = head && nameIn(component.node, head, { schemas: this, schema: component.schema });
      if (name) remember(byHead, clark(name), () => []).push(component);
    }
    return byHead;
  });
}
