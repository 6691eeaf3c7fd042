import { listOf } from '#shared/text';
import type { MappingRegistry } from '../mapping/registry';
import { isSchemaNamespace, namespaces, qname, sameName, type QName } from '../xml/names';
import { comment, element, text, type AttributeNode, type ElementNode, type XmlNode } from '../xml/writer';
import { xsdType } from '../xsd/built-in-types';
import { passes } from '../xsd/identity-paths';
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
  type NameTest,
  type Particle,
  type Type,
  type Wildcard,
} from '../xsd/model';
import type { Annotator } from './annotator';
import { fillStackSample } from './sample-stack-forms';
import { SampleIdentities } from './sample-identity';
import { SampleNode, valueFor } from './sample-nodes';
import {
  allowedTypes,
  concreteElements,
  concreteTypes,
  declaredFor,
  describeParticle,
  needsEntity,
  RecursionCheck,
} from './sample-ways';

/** Even required content can be huge. Beyond this many elements, a sample is cut short and says so. */
const maxElements = 20_000;
const maxRepeats = 100;

/** Writes sample elements, with optional content down to `optionalDepth` levels. */
export class Sampler {
  count = 0;
  /** Whether a greater depth would have given more. */
  wasCut = false;
  private readonly enclosing: ComplexType[] = [];
  private readonly identities = new SampleIdentities();
  /** The element being written. Outside all of them, it is a node that stands for the message. */
  private current = new SampleNode(qname('', ''));
  /** The names in the fields of the enclosing keys. A key needs these, even where their type makes them optional. */
  private keyFields: readonly NameTest[] = [];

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
    return [...notes, this.constrained(chosen, type)];
  }

  /** Settles the references between values, and says whether all of the schema's keys and IDs hold. */
  finish(): boolean {
    if (!this.annotator.encoded) this.identities.finish(this.current);
    return !this.identities.isUnmet;
  }

  /** The content of a wrapper, which takes no type attributes and is never an independent element. */
  fill(node: ElementNode, type: ComplexType): void {
    const optional = this.enclosing.length < this.optionalDepth;
    for (const use of type.attributes) {
      // An absent attribute has its default, which may have to be changed for a constraint.
      const isImplied = this.current.isConstrained && (use.default ?? use.fixed) !== undefined;
      const isWanted = optional || isImplied || this.isKeyField(use.name);
      const isUsable = !needsEntity(use.type) && !(this.annotator.encoded && use.type.builtIn === 'IDREF');
      if (use.required || (isWanted && isUsable)) this.attribute(node, use);
      else this.wasCut ||= isUsable;
    }
    if (!type.particle) return;
    this.enclosing.push(type);
    const cutBefore = this.wasCut;
    this.wasCut = false;
    node.children.push(...this.particle(type.particle));
    this.current.xml = node;
    if (this.wasCut && !optional && this.optionalDepth > 0 && node.children.length === 0)
      node.children.push(comment('optional content left out'));
    this.wasCut ||= cutBefore;
    this.enclosing.pop();
  }

  /** Writes an element, and then makes its content meet the element's identity constraints. */
  private constrained(declaration: ElementDeclaration, type: Type): ElementNode {
    const { current: parent, keyFields } = this;
    const own = new SampleNode(declaration.name, parent);
    own.isNillable = declaration.nillable;
    parent.children.push(own);
    const constraints = (!this.annotator.encoded && declaration.constraints?.()) || [];
    own.isConstrained = parent.isConstrained || constraints.length > 0;
    const paths = constraints.flatMap(({ kind, fields }) =>
      kind === 'key' ? fields.flatMap((field) => field.paths) : [],
    );
    const tests = paths.flatMap(({ steps, attribute }) => (attribute ? [...steps, attribute] : steps));
    this.current = own;
    this.keyFields = [...keyFields, ...tests.filter(({ local }) => local)];
    const node = this.typed(declaration, type);
    this.current = parent;
    this.keyFields = keyFields;
    this.identities.meet(own, constraints);
    if (this.annotator.encoded) return node;
    const nil = this.annotator.nil();
    const isBlocked = type !== declaration.type && allowedTypes(declaration).length === 0;
    if (isBlocked) this.identities.abandon(own);
    else if (declaration.nillable && declaration.fixed === undefined)
      own.writeNil = () => {
        node.children = [];
        node.attributes = [...node.attributes.filter(({ name }) => !sameName(name, nil.name)), nil];
      };
    return node;
  }

  private isKeyField(name: QName): boolean {
    return this.keyFields.some((test) => passes(test, name));
  }

  private typed(declaration: ElementDeclaration, declared: Type): ElementNode {
    const { annotator } = this;
    const derived = declared !== declaration.type;
    const amended = this.registry.amended(declared);
    const type = annotator.encoded ? amended : (this.registry.schemas?.asDefined(amended) ?? amended);
    const node = element(
      declaration.name,
      isOpen(type) && type.name?.local === 'anyType' ? [] : annotator.type(type, derived),
    );
    this.count++;
    if (fillStackSample(node, type, this.registry.schemas)) return node;
    const textType = textTypeOf(type);
    if (type.kind === 'complex' && !textType) {
      const allowedRecursions = declaration.nillable || annotator.encoded ? 0 : 1;
      const recurs = this.enclosing.filter((each) => each === type).length > allowedRecursions;
      if (recurs && allowedRecursions > 0) this.identities.abandon(this.current);
      if (recurs || this.count > maxElements) return this.cutShort(node, type, declaration);
    }
    if (type.kind === 'complex') this.complex(node, type);
    // Untyped and mixed content can be fixed too, and is then that text alone.
    if (!textType && declaration.fixed !== undefined) node.children = [text(declaration.fixed)];
    if (!textType) return node;
    this.current.value = valueFor(textType, declaration, (value) => {
      node.children = value ? [text(value)] : [];
    });
    this.identities.identify(this.current);
    return node;
  }

  private cutShort(node: ElementNode, type: ComplexType, declaration: ElementDeclaration): ElementNode {
    for (const use of type.attributes) if (use.required) this.attribute(node, use);
    if (declaration.nillable || this.annotator.encoded) node.attributes.push(this.annotator.nil());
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
    const isLeftOut = (): boolean =>
      particle.kind === 'any' ||
      !(this.hasKeyField(particle) || this.allowsOptional()) ||
      !this.recursionCheck().once(particle);
    if (particle.min === 0 && isLeftOut()) return [];
    const times = isEmptiable({ ...particle, min: 1 }) ? 1 : Math.min(Math.max(particle.min, 1), maxRepeats);
    const first = this.current.children.length;
    const nodes = Array.from({ length: times }, () => this.once(particle)).flat();
    if (particle.min === 0) this.current.markOptional(first, nodes);
    return nodes;
  }

  private hasKeyField(particle: Particle): boolean {
    if (this.keyFields.length === 0 || particle.kind === 'any') return false;
    return particle.kind === 'element'
      ? this.isKeyField(particle.element.name)
      : particle.particles.some((each) => this.hasKeyField(each));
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
      particles.find((each) => this.hasKeyField(each) && finite.once(each)) ??
      particles.find((each) => each.kind !== 'any' && finite.once(each)) ??
      particles.find((each) => isEmptiable(each) || finite.once(each)) ??
      particles.find((each) => each.kind === 'any') ??
      particles[0];
    const nodes = branch ? this.particle(branch) : [];
    const others = particles.filter((each) => each !== branch).map(describeParticle);
    return others.length > 0 && nodes.length > 0 && branch
      ? [comment(`in place of ${describeParticle(branch)}: ${listOf(others, 'or', 12)}`), ...nodes]
      : nodes;
  }

  private recursionCheck(): RecursionCheck {
    return new RecursionCheck(this.enclosing, (wildcard) => declaredFor(wildcard, this.registry.schemas));
  }

  private wildcard(wildcard: Wildcard): XmlNode[] {
    if (wildcard.processContents === 'strict') {
      const finite = this.recursionCheck();
      const global = declaredFor(wildcard, this.registry.schemas).find((each) => finite.element(each));
      if (global) return [comment('any declared element may stand here'), ...this.element(global)];
    }
    const namespace = ['', 'urn:example', ...wildcard.namespaces].find((each) => admits(wildcard, each)) ?? '';
    return [comment('any element may stand here'), element(qname(namespace, 'anyElement'))];
  }

  private attribute(owner: ElementNode, use: AttributeUse): void {
    const attribute: AttributeNode = { name: use.name, value: '' };
    owner.attributes.push(attribute);
    const node = new SampleNode(use.name, this.current);
    this.current.attributes.push(node);
    // An attribute with a default still has a value when it is left out.
    if (!use.required && (use.fixed ?? use.default) === undefined)
      node.erase = () => owner.attributes.splice(owner.attributes.indexOf(attribute), 1);
    node.value = valueFor(use.type, use, (value) => {
      attribute.value = value;
    });
    this.identities.identify(node);
  }
}
