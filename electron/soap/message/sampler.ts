import { remember } from '#shared/collections';
import { listOf } from '#shared/text';
import type { MappingRegistry } from '../mapping/registry';
import { isSchemaNamespace, namespaces, qname, type QName } from '../xml/names';
import {
  comment,
  element,
  text,
  type AttributeNode,
  type ElementNode,
  type TextValue,
  type XmlNode,
} from '../xml/writer';
import { xsdType } from '../xsd/built-in-types';
import { checkValue } from '../xsd/check-value';
import {
  admits,
  isEmptiable,
  isOpen,
  textTypeOf,
  typeLabel,
  type AttributeUse,
  type ComplexType,
  type ElementDeclaration,
  type ModelGroup,
  type Particle,
  type SimpleType,
  type Type,
  type Wildcard,
} from '../xsd/model';
import { sampleValue } from '../xsd/sample-value';
import type { Annotator } from './annotator';
import { partReferenceOf, sampleReference } from './attachment-fields';
import { fillStackSample } from './sample-stack-forms';
import { allowedTypes, concreteElements, concreteTypes, RecursionCheck } from './sample-ways';
import { schemaValue } from './schema-value';

/** Even required content can be huge. Beyond this many elements, a sample is cut short and says so. */
const maxElements = 20_000;
const maxRepeats = 100;

/** Writes sample elements, with optional content down to `optionalDepth` levels. */
export class Sampler {
  count = 0;
  /** Whether a greater depth would have given more. */
  wasCut = false;
  private readonly enclosing: ComplexType[] = [];
  private readonly admitted = new Map<Wildcard, ElementDeclaration[]>();
  private identifiers = 0;

  constructor(
    private readonly registry: MappingRegistry,
    private readonly annotator: Annotator,
    private readonly optionalDepth: number,
  ) {}

  element(declaration: ElementDeclaration, chosenType?: Type): XmlNode[] {
    const finite = this.recursionCheck();
    const elements = concreteElements(declaration);
    const chosen =
      (elements.length > 1 ? elements.find((each) => finite.element(each)) : undefined) ?? elements[0] ?? declaration;
    const allowed = allowedTypes(chosen);
    const types = allowed.length > 0 ? allowed : concreteTypes(chosen.type);
    const type =
      chosenType ?? (types.length > 1 ? types.find((each) => finite.type(each)) : undefined) ?? types[0] ?? chosen.type;

    const others = chosenType
      ? []
      : [
          ...elements.filter((each) => each !== chosen).map(({ name }) => name.local),
          ...types.filter((each) => each !== type).map((each) => typeLabel(each)),
        ];
    const notes = others.length > 0 ? [comment(`${declaration.name.local} may also be ${listOf(others)}`)] : [];
    return [...notes, this.typed(chosen.name, type, type !== chosen.type, chosen)];
  }

  /** The content of a wrapper, which takes no type attributes and is never an independent element. */
  fill(node: ElementNode, type: ComplexType): void {
    const optional = this.enclosing.length < this.optionalDepth;
    for (const use of type.attributes) {
      if (use.required || (optional && use.type.builtIn !== 'IDREF')) node.attributes.push(this.attribute(use));
    }
    if (!type.particle) return;
    this.enclosing.push(type);
    const cutBefore = this.wasCut;
    this.wasCut = false;
    node.children.push(...this.particle(type.particle));
    if (this.wasCut && !optional && this.optionalDepth > 0 && node.children.length === 0)
      node.children.push(comment('optional content left out'));
    this.wasCut ||= cutBefore;
    this.enclosing.pop();
  }

  private typed(name: QName, declared: Type, derived: boolean, declaration?: ElementDeclaration): ElementNode {
    const { annotator } = this;
    const type = this.registry.amended(declared);
    const node = element(name, isOpen(type) && type.name?.local === 'anyType' ? [] : annotator.type(type, derived));
    this.count++;
    if (fillStackSample(node, type, this.registry.schemas)) return node;
    const textType = textTypeOf(type);
    if (type.kind === 'complex' && !textType) {
      const allowedRecursions = declaration?.nillable || annotator.encoded ? 0 : 1;
      const recurs = this.enclosing.filter((each) => each === type).length > allowedRecursions;
      if (recurs || this.count > maxElements) return this.cutShort(node, type, declaration);
    }
    if (type.kind === 'complex') this.complex(node, type);
    // Untyped and mixed content can be fixed too, and is then that text alone.
    if (!textType && declaration?.fixed !== undefined) node.children = [text(declaration.fixed)];
    const value = textType && this.value(textType, declaration);
    if (value) node.children.push(text(value));
    return node;
  }

  private cutShort(node: ElementNode, type: ComplexType, declaration: ElementDeclaration | undefined): ElementNode {
    node.attributes.push(...type.attributes.filter((use) => use.required).map((use) => this.attribute(use)));
    if (declaration?.nillable || this.annotator.encoded) node.attributes.push(this.annotator.nil());
    else node.children.push(comment(`${typeLabel(type)} continues here`));
    return node;
  }

  private complex(node: ElementNode, type: ComplexType): void {
    const { annotator } = this;
    const string = (local: string): ElementNode =>
      element(local, annotator.type(xsdType('string'), true), [text('string')]);
    if (type.content === 'literal-xml') {
      if (annotator.encoded) node.attributes.push(annotator.encodingStyle(namespaces.literalXml));
      if (!isSchemaNamespace(node.name.namespace)) node.children.push(element('element'));
      return;
    }
    if (type.content === 'any') {
      if (type.missing) node.children.push(comment(`the type ${typeLabel(type)} is not defined`));
      else if (type.name?.local !== 'anyType')
        node.children.push(comment(`the fields of ${typeLabel(type)} are not known`));
      else if (annotator.encoded) Object.assign(node, { ...string('any'), name: node.name });
      else node.children = [text('string')];
      return;
    }
    if (!type.simpleContent) annotator.compound(node);
    if (type.content === 'map') node.children.push(element('item', [], [string('key'), string('value')]));
    else if (type.array) this.array(node, type);
    else this.fill(node, type);
  }

  private array(node: ElementNode, type: ComplexType): void {
    const { itemType, dimensions, itemName = 'item' } = type.array ?? { itemType: type, dimensions: 1 };
    const item = { name: qname('', itemName), type: itemType, nillable: true };
    this.enclosing.push(type);
    const filled = (this.enclosing.length <= 2 || this.allowsOptional()) && this.recursionCheck().element(item);
    if (filled) node.children.push(...this.element(item));
    this.enclosing.pop();
    const empty = !filled && this.annotator.options.emptyArray === 'nil';
    node.attributes = empty
      ? [this.annotator.nil()]
      : this.annotator.array(
          type,
          itemType,
          Array.from({ length: dimensions }, () => Number(filled)),
        );
  }

  private allowsOptional(): boolean {
    const allowed = this.enclosing.length <= this.optionalDepth;
    this.wasCut ||= !allowed;
    return allowed;
  }

  private particle(particle: Particle): XmlNode[] {
    if (
      particle.min === 0 &&
      (particle.kind === 'any' || !this.allowsOptional() || !this.recursionCheck().once(particle))
    )
      return [];
    const times = isEmptiable({ ...particle, min: 1 }) ? 1 : Math.min(Math.max(particle.min, 1), maxRepeats);
    return Array.from({ length: times }, () => this.once(particle)).flat();
  }

  private once(particle: Particle): XmlNode[] {
    if (particle.kind === 'element') return this.element(particle.element);
    if (particle.kind === 'any') return this.wildcard(particle);
    return particle.kind === 'choice'
      ? this.choice(particle)
      : particle.particles.flatMap((each) => this.particle(each));
  }

  private choice({ particles }: ModelGroup): XmlNode[] {
    const finite = this.recursionCheck();
    const branch =
      particles.find((each) => each.kind !== 'any' && finite.once(each)) ??
      particles.find((each) => isEmptiable(each) || finite.once(each)) ??
      particles.find((each) => each.kind === 'any') ??
      particles[0];
    const nodes = branch ? this.particle(branch) : [];
    const others = particles.filter((each) => each !== branch).map(describe);
    return others.length > 0 && nodes.length > 0 && branch
      ? [comment(`in place of ${describe(branch)}: ${listOf(others, 'or', 12)}`), ...nodes]
      : nodes;
  }

  private recursionCheck(): RecursionCheck {
    return new RecursionCheck(this.enclosing, (wildcard) => this.declaredFor(wildcard));
  }

  /** The global elements that a wildcard admits, the simple ones first. */
  private declaredFor(wildcard: Wildcard): ElementDeclaration[] {
    const { schemas } = this.registry;
    if (!schemas) return [];
    return remember(this.admitted, wildcard, () =>
      schemas
        .index()
        .all('element')
        .filter(({ name }) => admits(wildcard, name.namespace))
        .slice(0, 200)
        .map((component) => schemas.elementOf(component))
        .filter((each) => !each.abstract)
        .sort((a, b) => Number(b.type.kind === 'simple') - Number(a.type.kind === 'simple')),
    );
  }

  private wildcard(wildcard: Wildcard): XmlNode[] {
    if (wildcard.processContents === 'strict') {
      const finite = this.recursionCheck();
      const global = this.declaredFor(wildcard).find((each) => finite.element(each));
      if (global) return [comment('any declared element may stand here'), ...this.element(global)];
    }
    const namespace = ['', 'urn:example', ...wildcard.namespaces].find((each) => admits(wildcard, each)) ?? '';
    return [comment('any element may stand here'), element(qname(namespace, 'anyElement'))];
  }

  private attribute(use: AttributeUse): AttributeNode {
    return { name: use.name, value: this.value(use.type, use) };
  }

  private value(type: SimpleType, constraint: AttributeUse | ElementDeclaration | undefined): TextValue {
    if (constraint?.fixed !== undefined) return schemaValue(type, constraint.fixed, constraint.scope);
    if (constraint?.default && type.builtIn !== 'QName' && checkValue(type, constraint.default) === undefined)
      return constraint.default;
    if (partReferenceOf(type) === 'text' && checkValue(type, sampleReference) === undefined) return sampleReference;
    if (type.builtIn === 'ID') {
      this.identifiers++;
      const identifier = `id${this.identifiers}`;
      if (checkValue(type, identifier) === undefined) return identifier;
    }
    return schemaValue(type, sampleValue(type), type.facets.scope);
  }
}

function describe(particle: Particle): string {
  if (particle.kind === 'any') return 'any element';
  if (particle.kind === 'element') return particle.element.name.local;
  const names = particle.particles.map(describe);
  if (names.length <= 1) return names[0] ?? 'nothing';
  return `(${listOf(names, particle.kind === 'choice' ? 'or' : 'and', 3)})`;
}
