import { lazy, remember } from '#shared/collections';
import { isProtocolAttribute, isNil } from '../message/instance';
import type { XmlAttribute, XmlElement } from '../xml/element';
import { describeNamespace, isInstanceNamespace, namespaces, sameName } from '../xml/names';
import { anySimpleType, xsdType } from '../xsd/built-in-types';
import { admits, type AttributeUse, type SimpleType, type Type } from '../xsd/model';
import type { SchemaSet } from '../xsd/schema-set';
import { anything } from '../xsd/wildcards';
import type { ReportError } from './content-problems';
import { isAttached, isPartAttribute, isWcfAttribute } from './stack-forms';
import type { TypedAttribute } from './typed-nodes';
import type { ValueCheck } from './value-problems';

/** The four attributes that any element may have: Part 1, section 3.2.7. `xsi:type` is checked with the type. */
const instanceAttributes = new Map<string, SimpleType>([
  ['type', anySimpleType],
  ['nil', xsdType('boolean')],
  ['schemaLocation', { ...anySimpleType, itemType: xsdType('anyURI') }],
  ['noNamespaceSchemaLocation', xsdType('anyURI')],
]);

const usesByLocalName = new WeakMap<Type, Map<string, AttributeUse[]>>();

function usesNamed(type: Type, local: string): AttributeUse[] {
  if (type.kind === 'simple') return [];
  const byName = remember(usesByLocalName, type, () => {
    const uses = new Map<string, AttributeUse[]>();
    for (const use of type.attributes) remember(uses, use.name.local, () => []).push(use);
    return uses;
  });
  return byName.get(local) ?? [];
}

/** Checks an element's attributes: Part 1, section 3.4.4, clauses 3 to 5. */
export class AttributeCheck {
  private readonly usesDraft = lazy(
    () => this.schemas?.index().documents.some(({ root }) => root.namespace !== namespaces.xsd) ?? true,
  );

  constructor(
    private readonly schemas: SchemaSet | undefined,
    private readonly encoded: boolean,
    private readonly values: ValueCheck,
    private readonly reportError: ReportError,
  ) {}

  /** `isPart` is for a child of the Header or the Body, which may have SOAP's own attributes. */
  check(element: XmlElement, type: Type, isPart: boolean): TypedAttribute[] {
    const typed: TypedAttribute[] = [];
    const misplaced = new Set<AttributeUse>();
    let hasId =
      type.kind === 'complex' && type.anyAttribute && type.attributes.some((use) => use.type.builtIn === 'ID');
    for (const attribute of element.attributes) {
      if (isWcfAttribute(attribute)) continue;
      const namesakes = usesNamed(type, attribute.local);
      const use = namesakes.find(({ name }) => sameName(name, attribute)) ?? this.instanceUse(attribute);
      if (!use && this.belongsToProtocol(element, attribute, type, isPart)) continue;
      const declared = use ?? this.underWildcard(element, attribute, type, misplaced);
      const subject = `The attribute ${attribute.name}`;
      const value = declared && this.values.check(element, subject, attribute.value, declared.type, declared);
      typed.push({ name: attribute, value });
      if (use || declared?.type.builtIn !== 'ID') continue;
      if (hasId) {
        const message = `${element.local} cannot have the attribute ${attribute.name}: an element may have only one ID attribute.`;
        this.reportError(element, 'unexpected-attribute', message);
      }
      hasId = true;
    }

    if (type.kind === 'simple' || (this.encoded && isNil(element))) return typed;
    for (const use of type.attributes) {
      if (!use.required && (use.fixed ?? use.default) === undefined) continue;
      if (misplaced.has(use) || element.attributes.some((each) => sameName(each, use.name))) continue;
      if (use.required)
        this.reportError(element, 'missing-attribute', `${element.local} needs the attribute ${use.name.local}.`);
      typed.push({ name: use.name, value: use.required ? undefined : this.values.implied(element, use.type, use) });
    }
    return typed;
  }

  private instanceUse(name: XmlAttribute): AttributeUse | undefined {
    const type = name.namespace === namespaces.xsi && !this.encoded ? instanceAttributes.get(name.local) : undefined;
    return type && { name, type, required: false };
  }

  private belongsToProtocol(element: XmlElement, attribute: XmlAttribute, type: Type, isPart: boolean): boolean {
    if (this.encoded) return isProtocolAttribute(attribute, true);
    const { namespace, local } = attribute;
    if (isPartAttribute(attribute)) return isPart;
    if (isInstanceNamespace(namespace)) return namespace !== namespaces.xsi && this.usesDraft();
    return namespace === '' && local === 'href' && isAttached(element, type);
  }

  /** The global declaration of an attribute that the type itself does not declare. It reports one that is not allowed. */
  private underWildcard(
    element: XmlElement,
    attribute: XmlAttribute,
    type: Type,
    misplaced: Set<AttributeUse>,
  ): AttributeUse | undefined {
    const wildcard = type.kind === 'complex' && type.anyAttribute ? (type.attributeWildcard ?? anything) : undefined;
    const isAdmitted = wildcard !== undefined && admits(wildcard, attribute.namespace);
    if (isAdmitted) {
      if (wildcard.processContents === 'skip' || this.encoded) return undefined;
      const global = this.schemas?.attribute(attribute);
      if (global || wildcard.processContents === 'lax') return global;
    }
    const [meant] = usesNamed(type, attribute.local);
    if (meant) {
      misplaced.add(meant);
      const message = `The attribute ${attribute.name} must be in ${describeNamespace(meant.name.namespace)}.`;
      this.reportError(element, 'wrong-namespace', message);
      return undefined;
    }
    let reason = '';
    if (isAdmitted) reason = ' It may have any declared attribute, but the contract does not declare this one.';
    else if (wildcard && !attribute.namespace) reason = ' Any further attribute must be in a namespace.';
    else if (wildcard)
      reason = ` It may have further attributes, but none in ${describeNamespace(attribute.namespace)}.`;
    this.reportError(
      element,
      'unexpected-attribute',
      `${element.local} cannot have the attribute ${attribute.name}.${reason}`,
    );
    return undefined;
  }
}
