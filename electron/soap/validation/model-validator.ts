import { lazy } from '#shared/collections';
import { listOf, shorten } from '#shared/text';
import type { MappingRegistry } from '../mapping/registry';
import { lengthFault, readArrayHeader } from '../message/array-header';
import {
  contentIdOf,
  elementsById,
  isNil,
  isProtocolAttribute,
  isRpcResult,
  referencedId,
  xsiType,
} from '../message/instance';
import { concreteTypes } from '../message/sample-ways';
import { attributeIn, report, resolveName, type XmlElement } from '../xml/element';
import { clark, describeNamespace, isInstanceNamespace, namespaces, sameName } from '../xml/names';
import { anyType, encodedArray, vectorType, withRanks, xsdType } from '../xsd/built-in-types';
import { checkValue, isSameValue } from '../xsd/check-value';
import { fieldsOf, type Field } from '../xsd/fields';
import { missingPartOf } from '../xsd/missing-parts';
import {
  admits,
  blockedDerivation,
  blocks,
  derivesFrom,
  isOpen,
  isSameType,
  textTypeOf,
  typeLabel,
  type ComplexType,
  type ElementDeclaration,
  type SimpleType,
  type Type,
} from '../xsd/model';
import { checkOccurrences, identifyChildren, type ReportError } from './content-problems';

/** Validates against Lather's own model of the schemas, which unlike libxml2 also understands SOAP encoding. */
export class ModelValidator {
  private readonly ids: () => Map<string, XmlElement>;
  private readonly referents = new Map<XmlElement, ElementDeclaration>();

  constructor(
    root: XmlElement,
    private readonly registry: MappingRegistry,
    private readonly encoded: boolean,
    private readonly reportError: ReportError,
  ) {
    this.ids = lazy(() => elementsById(root));
  }

  /** `assigned` gives children that are matched by position and not by name. */
  validate(element: XmlElement, declaration: ElementDeclaration, assigned?: Map<XmlElement, Field>): void {
    this.element(element, declaration, assigned);
    for (const [referent, declared] of this.referents) this.element(referent, declared);
    this.referents.clear();
  }

  private element(element: XmlElement, declaration: ElementDeclaration, assigned?: Map<XmlElement, Field>): void {
    const name = declaration.name.local;
    const id = this.encoded ? referencedId(element) : undefined;
    if (id !== undefined) {
      const referent = this.ids().get(id);
      if (!referent)
        this.reportError(element, 'dangling-reference', `${name} refers to #${id}, but no element has that id.`);
      else if (!this.referents.has(referent)) this.referents.set(referent, declaration);
      return;
    }
    if (declaration.abstract) {
      const substitutes =
        declaration
          .substitutes?.()
          .filter((each) => !each.abstract)
          .map((each) => each.name.local) ?? [];
      const advice = substitutes.length > 0 ? ` Use ${listOf(substitutes)} in its place.` : '';
      this.reportError(element, 'abstract-element', `${name} is abstract.${advice}`);
      return;
    }
    const type = this.typeOf(element, declaration);
    if (!type) return;
    const missing = missingPartOf(type);
    if (missing) {
      const message =
        type.kind === 'complex' && type.missing
          ? `The contract does not define the type ${typeLabel(type)}, so ${name} is not checked.`
          : `The contract does not define ${missing.local}, so a part of ${name} is not checked.`;
      report(element, 'missing-type', 'warning', message);
    }
    if (!isOpen(type)) this.attributes(element, type);
    if (isNil(element)) {
      if (!declaration.nillable && !this.encoded)
        this.reportError(
          element,
          'not-nillable',
          `${name} cannot be nil. Give it a value, or leave it out if it is optional.`,
        );
      else if (element.children.length > 0 || element.text.trim())
        this.reportError(element, 'nil-with-content', `${name} is nil, so it must be empty.`);
      return;
    }
    const textType = textTypeOf(type);
    if (textType) this.simpleContent(element, declaration, textType);
    else if (type.kind === 'complex') this.complexContent(element, type, assigned);
  }

  private typeOf(element: XmlElement, declaration: ElementDeclaration): Type | undefined {
    const declared = this.registry.amended(declaration.type);
    const name = xsiType(element);
    const named = name && this.registry.type(name);
    const label = declaration.name.local;
    const written = attributeIn(element, 'type', isInstanceNamespace) ?? '';
    // SOAP encoding names a type on every element, and no stack applies `block` to those types.
    const blocked = named && !this.encoded ? blockedDerivation(named, declaration) : undefined;
    if (name && !resolveName(element.scope, written)) {
      this.reportError(element, 'undeclared-prefix', `The prefix in xsi:type="${written}" is never declared.`);
    } else if (name && !named && !isOpen(declared)) {
      this.reportError(element, 'unknown-type', `The xsi:type ${clark(name)} of ${label} is not in the contract.`);
    } else if (named && !this.mayStandFor(named, declared)) {
      this.reportError(
        element,
        'wrong-type',
        `${label} has the xsi:type ${typeLabel(named)}, but must be of the type ${typeLabel(declared)} or one derived from it.`,
      );
    } else if (named && blocked) {
      const message = `${label} cannot have the xsi:type ${typeLabel(named)}: the schema blocks types derived from ${typeLabel(declared)} by ${blocked}.`;
      this.reportError(element, 'wrong-type', message);
    } else {
      const vague =
        named &&
        this.encoded &&
        (named === encodedArray ||
          isOpen(named) ||
          (named.kind === 'simple' && !isOpen(declared) && !derivesFrom(named, declared)));
      const type = !named || (vague && !isOpen(declared)) ? declared : named;
      if (type.kind === 'simple' || !type.abstract || (isNil(element) && this.encoded)) return type;
      const choices = concreteTypes(type).map((each) => typeLabel(each));
      this.reportError(
        element,
        'abstract-type',
        `${label} has the abstract type ${typeLabel(type)}. Name a concrete one with xsi:type${choices.length > 0 ? `: ${listOf(choices)}` : ''}.`,
      );
    }
    return undefined;
  }

  /** SOAP encoding is looser than XML Schema: `xsd:string` stands for `soapenc:string`, and `soapenc:Array` for any array. */
  private mayStandFor(named: Type, declared: Type): boolean {
    if (derivesFrom(named, declared)) return true;
    if (!this.encoded) return false;
    if (named.kind === 'simple') {
      const builtIn = textTypeOf(declared)?.builtIn;
      return builtIn !== undefined && derivesFrom(xsdType(named.builtIn), xsdType(builtIn));
    }
    return (
      declared.kind === 'complex' && (isOpen(named) || (named.array !== undefined && declared.array !== undefined))
    );
  }

  private attributes(element: XmlElement, type: Type): void {
    const uses = type.kind === 'complex' ? type.attributes : [];
    for (const attribute of element.attributes) {
      const use = uses.find(({ name }) => sameName(name, attribute));
      const sameLocalName = uses.find(({ name }) => name.local === attribute.local);
      if (use) this.value(element, `The attribute ${attribute.name}`, attribute.value, use.type, use.fixed);
      else if (isProtocolAttribute(attribute, this.encoded) || (type.kind === 'complex' && type.anyAttribute)) continue;
      else if (sameLocalName)
        this.reportError(
          element,
          'wrong-namespace',
          `The attribute ${attribute.name} must be in ${describeNamespace(sameLocalName.name.namespace)}.`,
        );
      else
        this.reportError(
          element,
          'unexpected-attribute',
          `${element.local} cannot have the attribute ${attribute.name}.`,
        );
    }
    if (this.encoded && isNil(element)) return;
    for (const { name, required } of uses) {
      if (required && !element.attributes.some(({ local }) => local === name.local)) {
        this.reportError(element, 'missing-attribute', `${element.local} needs the attribute ${name.local}.`);
      }
    }
  }

  private simpleContent(element: XmlElement, declaration: ElementDeclaration, type: SimpleType): void {
    const [child] = element.children;
    if (contentIdOf(element) !== undefined) return;
    if (child) {
      this.reportError(
        child,
        'unexpected-element',
        `${element.local} holds a value (${typeLabel(type)}), not elements.`,
      );
      return;
    }
    if (element.text === '' && (declaration.default ?? declaration.fixed) !== undefined) return;
    this.value(element, declaration.name.local, element.text, type, declaration.fixed);
  }

  private value(element: XmlElement, subject: string, text: string, type: SimpleType, fixed: string | undefined): void {
    const undeclared =
      type.builtIn === 'QName' && !resolveName(element.scope, text) ? 'a name whose prefix is declared' : undefined;
    const expectation =
      fixed !== undefined && !isSameValue(type, fixed, text) ? `"${fixed}"` : (checkValue(type, text) ?? undeclared);
    if (expectation)
      this.reportError(
        element,
        'invalid-value',
        `${subject} is ${text === '' ? 'empty' : `"${shorten(text)}"`}, but must be ${expectation}.`,
      );
  }

  private complexContent(element: XmlElement, type: ComplexType, assigned?: Map<XmlElement, Field>): void {
    if (type.content === 'literal-xml' || contentIdOf(element) !== undefined) return;
    if (type.array || (this.encoded && isOpen(type) && readArrayHeader(element))) {
      this.array(element, type);
      return;
    }
    if (type.content) {
      for (const child of element.children) this.wildcardContent(child);
      return;
    }
    if (!type.mixed && element.text.trim()) {
      this.reportError(
        element,
        'unexpected-text',
        `${element.local} holds elements, not text such as "${shorten(element.text.trim(), 30)}".`,
      );
    }
    const children = element.children.filter((child) => !isRpcResult(child) && !assigned?.has(child));
    const identified = new Map([
      ...(assigned ?? []),
      ...identifyChildren(children, element, type, this.encoded, this.reportError),
    ]);
    checkOccurrences(element, type, identified, this.encoded, this.reportError);
    for (const [child, field] of identified) {
      const wildcard = field ? undefined : fieldsOf(type).wildcards.find((each) => admits(each, child.namespace));
      const head = field?.head?.element;
      if (head && (blocks(head.block, 'substitution') || blockedDerivation(field.element.type, head))) {
        const message = `${child.local} cannot stand for ${head.name.local}: the schema blocks that substitution.`;
        this.reportError(child, 'unexpected-element', message);
      } else if (field) this.element(child, field.element);
      else if (wildcard?.processContents !== 'skip')
        this.wildcardContent(child, wildcard?.processContents === 'strict');
    }
  }

  private wildcardContent(element: XmlElement, strict = false): void {
    const declaration = this.encoded ? undefined : this.registry.schemas?.element(element);
    // A DataSet's diffgram stands under a strict wildcard, and no WSDL declares it.
    if (!declaration && strict && !xsiType(element) && !this.encoded && element.namespace !== namespaces.diffgram) {
      this.reportError(
        element,
        'unexpected-element',
        `${element.local} stands where any declared element may, but the contract does not declare it.`,
      );
    }
    this.element(element, declaration ?? { name: element, type: anyType, nillable: true });
  }

  private array(element: XmlElement, type: ComplexType): void {
    const header = readArrayHeader(element);
    const declared = type.array?.itemType ?? anyType;
    const { itemTypeName, itemRanks = '' } = header ?? {};
    const named = itemTypeName && this.registry.type(itemTypeName);
    const own = named && withRanks(() => named, itemRanks);
    const lengthProblem = header && lengthFault(element, header);
    if (lengthProblem) this.reportError(element, 'array-length', lengthProblem);
    if (own && !isOpen(own) && !this.mayStandFor(own, declared)) {
      this.reportError(
        element,
        'wrong-type',
        `${element.local} is written as an array of ${typeLabel(own)}, but must be one of ${typeLabel(declared)}.`,
      );
    } else if (itemTypeName && !named && !isOpen(declared)) {
      this.reportError(
        element,
        'unknown-type',
        `The item type ${clark(itemTypeName)} of ${element.local} is not in the contract.`,
      );
    } else if (!header && this.encoded && !isSameType(type, vectorType)) {
      this.reportError(
        element,
        'missing-array-type',
        `The array ${element.local} does not say its item type and size. ASMX reads such an array as null.`,
      );
    }
    const itemType = own && !isOpen(own) && derivesFrom(own, declared) ? own : declared;
    for (const item of element.children) this.element(item, { name: item, type: itemType, nillable: true });
  }
}
