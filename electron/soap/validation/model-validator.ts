import { lazy } from '#shared/collections';
import { listOf, shorten } from '#shared/text';
import type { MappingRegistry } from '../mapping/registry';
import { readArrayHeader } from '../message/array-header';
import { contentIdOf, elementsById, isNil, isRpcResult, referencedId, xsiType } from '../message/instance';
import { attribute, report, type XmlElement } from '../xml/element';
import { namespaces } from '../xml/names';
import { canonicalText } from '../xsd/canonical-text';
import { anyType } from '../xsd/built-in-types';
import type { Field } from '../xsd/fields';
import { missingPartOf } from '../xsd/missing-parts';
import {
  isOpen,
  textTypeOf,
  typeLabel,
  type ComplexType,
  type ElementDeclaration,
  type SimpleType,
  type Type,
} from '../xsd/model';
import { AttributeCheck } from './attribute-problems';
import type { ReportError } from './content-problems';
import { IdCheck } from './id-problems';
import { IdentityCheck } from './identity-problems';
import { ChildMatcher } from './match-children';
import { isAttached, isDataSet, wcfIds, wcfReference } from './stack-forms';
import { TypeCheck } from './type-problems';
import type { TypedElement } from './typed-nodes';
import { ValueCheck } from './value-problems';

/** XML has only four characters of white space. `trim` would also take a no-break space. */
const hasText = ({ text }: XmlElement): boolean => /[^ \t\r\n]/.test(text);

/** Stands for the declaration of an element that has none, under a wildcard or in anyType. */
const undeclared: Omit<ElementDeclaration, 'name'> = { type: anyType, nillable: false };

/** Validates the parts of one message by the rules of XML Schema 1.0, or by the looser ones of SOAP encoding. */
export class ModelValidator {
  private readonly encodedIds = lazy(() => elementsById(this.envelope));
  private readonly wcfIds = lazy(() => wcfIds(this.envelope));
  private readonly referents = new Map<XmlElement, ElementDeclaration>();
  private readonly ids: IdCheck;
  private readonly values: ValueCheck;
  private readonly types: TypeCheck;
  private readonly attributes: AttributeCheck;
  private readonly matcher: ChildMatcher;
  private identities: IdentityCheck;
  private part: XmlElement | undefined;
  /** The element whose content is being checked, if an identity constraint can reach it. */
  private enclosing: TypedElement | undefined;

  constructor(
    private readonly envelope: XmlElement,
    private readonly registry: MappingRegistry,
    private readonly encoded: boolean,
    private readonly reportError: ReportError,
  ) {
    this.ids = new IdCheck(reportError);
    this.values = new ValueCheck(reportError, encoded ? undefined : this.ids);
    this.types = new TypeCheck(registry, encoded, reportError);
    this.attributes = new AttributeCheck(registry.schemas, encoded, this.values, reportError);
    this.matcher = new ChildMatcher(encoded, reportError);
    this.identities = new IdentityCheck(reportError);
  }

  /** `assigned` gives children that are matched by position and not by name. */
  validate(part: XmlElement, declaration: ElementDeclaration, assigned?: Map<XmlElement, Field>): void {
    this.part = part;
    this.ids.startPart();
    this.identities = new IdentityCheck(this.reportError);
    this.element(part, declaration, assigned);
    for (const [referent, declared] of this.referents) this.element(referent, declared);
    this.referents.clear();
  }

  /** Checks what can be known only after the last part. */
  finish(): void {
    this.ids.finish();
  }

  private element(
    element: XmlElement,
    declaration: ElementDeclaration | undefined,
    assigned?: Map<XmlElement, Field>,
  ): void {
    const { enclosing } = this;
    const nillable = declaration?.nillable ?? false;
    const node: TypedElement = { name: element, element, nillable, attributes: [], children: [] };
    const constraints = (!this.encoded && declaration?.constraints?.()) || [];
    enclosing?.children.push(node);
    if (enclosing || constraints.length > 0) this.enclosing = node;
    if (!this.isReference(element, declaration)) this.assess(node, declaration, assigned);
    this.enclosing = enclosing;
    if (node.holds) this.identities.check(node, constraints);
  }

  /** Whether the element only points to another one. It reports a reference that leads nowhere. */
  private isReference(element: XmlElement, declaration: ElementDeclaration | undefined): boolean {
    if (element.attributes.length === 0) return false;
    const name = declaration?.name.local ?? element.local;
    const id = this.encoded ? referencedId(element) : undefined;
    if (id !== undefined) {
      const referent = this.encodedIds().get(id);
      if (!referent)
        this.reportError(element, 'dangling-reference', `${name} refers to #${id}, but no element has that id.`);
      else if (!this.referents.has(referent))
        this.referents.set(referent, declaration ?? { ...undeclared, name: element });
      return true;
    }
    const wcfId = wcfReference(element);
    if (wcfId === undefined || element.children.length > 0 || hasText(element)) return false;
    if (!this.wcfIds().has(wcfId))
      this.reportError(
        element,
        'dangling-reference',
        `${name} refers to "${shorten(wcfId)}", but no element has that Id.`,
      );
    return true;
  }

  private assess(node: TypedElement, given: ElementDeclaration | undefined, assigned?: Map<XmlElement, Field>): void {
    const { element } = node;
    const declaration = given ?? { ...undeclared, name: element };
    if (declaration.abstract) this.refuseAbstract(element, declaration);
    const type = declaration.abstract ? undefined : this.types.typeOf(element, declaration);
    if (!type || missingPartOf(type)) this.ids.isIncomplete = true;
    if (!type) return;
    this.warnOfMissingPart(element, declaration, type);
    if (type.kind === 'complex' && type.missing && !this.encoded) return;

    node.attributes = this.attributes.check(element, type, element === this.part);
    const textType = textTypeOf(type);
    // Only a declaration gives xsi:nil a meaning.
    if ((given || this.encoded) && this.checkNil(element, declaration)) {
      node.holds = textType ? 'nil' : 'elements';
    } else if (textType) {
      node.holds = 'value';
      this.simpleContent(node, declaration, type, textType);
    } else if (type.kind === 'complex') {
      node.holds = 'elements';
      this.text(element, declaration, type);
      this.complexContent(element, type, assigned);
    }
  }

  private refuseAbstract(element: XmlElement, { name, substitutes }: ElementDeclaration): void {
    const concrete = (substitutes?.() ?? []).filter((each) => !each.abstract).map((each) => each.name.local);
    const advice = concrete.length > 0 ? ` Use ${listOf(concrete)} in its place.` : '';
    this.reportError(element, 'abstract-element', `${name.local} is abstract.${advice}`);
  }

  private warnOfMissingPart(element: XmlElement, { name }: ElementDeclaration, type: Type): void {
    const missing = missingPartOf(type);
    if (!missing) return;
    const message =
      type.kind === 'complex' && type.missing
        ? `The contract does not define the type ${typeLabel(type)}, so ${name.local} is not checked.`
        : `The contract does not define ${missing.local}, so a part of ${name.local} is not checked.`;
    report(element, 'missing-type', 'warning', message);
  }

  /** Says whether the element is nil. Part 1, section 3.3.4, clause 3. */
  private checkNil(element: XmlElement, { name: { local }, nillable, fixed }: ElementDeclaration): boolean {
    const isRefused = !nillable && !this.encoded;
    if (!isNil(element)) {
      if (isRefused && attribute(element, 'nil', namespaces.xsi) !== undefined)
        this.reportError(
          element,
          'not-nillable',
          `${local} is not nillable, so it cannot have xsi:nil, even if that is false.`,
        );
      return false;
    }
    if (isRefused)
      this.reportError(
        element,
        'not-nillable',
        `${local} cannot be nil. Give it a value, or leave it out if it is optional.`,
      );
    else if (element.children.length > 0 || hasText(element))
      this.reportError(element, 'nil-with-content', `${local} is nil, so it must be empty.`);
    else if (element.text !== '' && !this.encoded)
      this.reportError(element, 'nil-with-content', `${local} is nil, so it must be empty, without even white space.`);
    else if (fixed !== undefined && !this.encoded)
      this.reportError(element, 'not-nillable', `${local} cannot be nil, because it must be "${fixed}".`);
    return true;
  }

  private simpleContent(node: TypedElement, declaration: ElementDeclaration, type: Type, textType: SimpleType): void {
    const { element } = node;
    const { local } = declaration.name;
    const [child] = element.children;
    if (this.encoded ? contentIdOf(element) !== undefined : isAttached(element, type)) return;
    const implied = element.text === '' ? (declaration.fixed ?? declaration.default) : undefined;
    if (child)
      this.reportError(
        child,
        'unexpected-element',
        `${element.local} holds a value (${typeLabel(textType)}), not elements.`,
      );
    else if (implied === undefined) node.value = this.values.check(element, local, element.text, textType, declaration);
    else if (type === declaration.type) node.value = this.values.implied(element, textType, declaration);
    // A type that xsi:type names may be too narrow for the default.
    else {
      const canonical = canonicalText(implied, textTypeOf(declaration.type));
      node.value = this.values.check(element, `The default of ${local}`, canonical, textType, {}, declaration.scope);
    }
  }

  /** The text of an element whose type is complex. */
  private text(element: XmlElement, declaration: ElementDeclaration, type: ComplexType): void {
    const { local, text, children } = element;
    const { name, fixed } = declaration;
    const implied = text === '' && children.length === 0 ? (fixed ?? declaration.default) : undefined;
    if (implied !== undefined && type !== declaration.type && !type.mixed && !this.encoded) {
      const message = `${local} is empty and so has the value "${shorten(implied)}", which its xsi:type ${typeLabel(type)} cannot hold.`;
      this.reportError(element, 'wrong-type', message);
    }
    if (type.mixed || type.content || type.array || (this.encoded && contentIdOf(element) !== undefined)) {
      if (fixed === undefined) return;
      if (children[0])
        this.reportError(children[0], 'unexpected-element', `${local} must be "${fixed}", and cannot hold elements.`);
      else if (text !== '' && text !== fixed) this.values.refuse(element, name.local, text, `"${fixed}"`);
    } else if (hasText(element)) {
      const shown = shorten(text.trim() || text, 30);
      const rule = type.empty ? 'must be empty, with no' : 'holds elements, not';
      this.reportError(element, 'unexpected-text', `${local} ${rule} text such as "${shown}".`);
    } else if (type.empty && text !== '' && children.length === 0 && !this.encoded) {
      this.reportError(element, 'unexpected-text', `${local} must be empty, without even white space.`);
    }
  }

  private complexContent(element: XmlElement, type: ComplexType, assigned?: Map<XmlElement, Field>): void {
    if (type.content === 'literal-xml' || (this.encoded && contentIdOf(element) !== undefined)) return;
    if (type.array || (this.encoded && isOpen(type) && readArrayHeader(element))) {
      const itemType = this.types.itemTypeOf(element, type);
      for (const item of element.children) this.element(item, { name: item, type: itemType, nillable: true });
    } else if (type.content) {
      for (const child of element.children) this.wildcardContent(child, false);
    } else if (!isDataSet(element, type)) {
      const children =
        element === this.part ? element.children.filter((child) => !isRpcResult(child)) : element.children;
      for (const { child, declaration, wildcard } of this.matcher.match(element, children, type, assigned)) {
        if (declaration) this.element(child, declaration);
        else if (!wildcard) this.ids.isIncomplete = true;
        else if (wildcard.processContents !== 'skip')
          this.wildcardContent(child, wildcard.processContents === 'strict');
      }
    }
  }

  private wildcardContent(element: XmlElement, strict: boolean): void {
    // No WSDL declares a DataSet's diffgram. Its rows follow the schema that travels with it.
    if (element.namespace === namespaces.diffgram) return;
    const declaration = this.encoded ? undefined : this.registry.schemas?.element(element);
    if (!declaration && strict && !xsiType(element) && !this.encoded) {
      const message = `${element.local} stands where any declared element may, but the contract does not declare it.`;
      this.reportError(element, 'unexpected-element', message);
    }
    this.element(element, declaration);
  }
}
