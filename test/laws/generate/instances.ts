import { newId, someId, texts } from './built-ins';
import {
  isNode,
  nodesIn,
  type ComplexType,
  type Element,
  type Node,
  type Particle,
  type SimpleType,
  type Type,
  type ValueConstraint,
  type Wildcard,
} from './model';
import type { Random } from './random';
import { foreignNamespaces, type Schemas } from './schemas';
import { builtIn, ordinaryBuiltIns } from './simple-types';
import { localOf, nameIn, namespaceOf, xsi } from './tags';

export const xsiType = nameIn(xsi, 'type');
export const xsiNil = nameIn(xsi, 'nil');

/** Beyond this many elements, an instance gets only what its schema demands. */
const enoughElements = 40;
const keepsSpace = /^(string|normalizedString|anySimpleType|union)$/;

/** Writes an instance that is likely to be valid. Only the referee says whether it is. */
export function instanceOf(schemas: Schemas, root: Element): Node {
  const node = new Instance(schemas, schemas.random).element(root, 0);
  let count = 0;
  rewriteValues(node, (text) => text.replaceAll(newId, () => `i${++count}`));
  rewriteValues(node, (text) => text.replaceAll(someId, () => `i${schemas.random.between(1, Math.max(1, count))}`));
  return node;
}

function rewriteValues(root: Node, rewrite: (text: string) => string): void {
  for (const node of nodesIn(root)) {
    for (const attribute of node.attributes) attribute.value = rewrite(attribute.value);
    node.children = node.children.map((child) => (isNode(child) ? child : rewrite(child)));
  }
}

class Instance {
  private count = 0;
  private readonly usedNames: string[] = [];

  constructor(
    private readonly schemas: Schemas,
    private readonly random: Random,
  ) {}

  element(declaration: Element, depth: number): Node {
    const { random } = this;
    const node = this.node(declaration.name);
    const type = this.chooseType(declaration, depth);
    if (type !== declaration.type || (type.name && random.percent(4)))
      node.attributes.push({ name: xsiType, value: type.name });
    const nil = declaration.nillable && declaration.fixed === undefined && random.percent(35);
    if (nil) node.attributes.push({ name: xsiNil, value: random.pick(['true', 'true', '1', ' true ']) });
    else if (declaration.nillable && random.percent(15))
      node.attributes.push({ name: xsiNil, value: random.pick(['false', '0']) });
    this.fill(node, type, depth, nil, declaration);
    declaration.settle?.(node);
    return node;
  }

  private node(name: string): Node {
    this.count++;
    this.usedNames.push(localOf(name));
    return { name, attributes: [], children: [] };
  }

  private isFull(depth: number): boolean {
    return this.count > enoughElements || depth > 5;
  }

  private chooseType({ type, fixed, default: byDefault, block }: Element, depth: number): Type {
    const { random } = this;
    if (type.kind === 'complex' && type.abstract) return random.pick(type.derived) ?? type;
    const isBound = fixed !== undefined || byDefault !== undefined || block !== undefined;
    if (this.isFull(depth) || (isBound && random.percent(85))) return type;
    if (type.kind === 'any' && random.percent(60)) return this.someType(false);
    if (type.kind === 'simple' && type.base === 'anySimpleType' && !type.definition && random.percent(60))
      return this.someType(true);
    return type.derived.length > 0 && random.percent(type.kind === 'complex' ? 55 : 20)
      ? random.pick(type.derived)
      : type;
  }

  private someType(simple: boolean): Type {
    const own = this.schemas.types.filter(
      (each) => each.kind === 'simple' || (!simple && each.kind === 'complex' && !each.abstract),
    );
    if (own.length > 0 && this.random.percent(45)) return this.random.pick(own);
    return builtIn(this.random.pick([...ordinaryBuiltIns, 'QName', 'QName', 'string', 'int', 'NMTOKENS']));
  }

  private fill(node: Node, type: Type, depth: number, nil: boolean, constraint: ValueConstraint = {}): void {
    const { random } = this;
    if (type.kind === 'complex') this.addAttributes(node, type);
    if (nil) return;
    const text = type.kind === 'complex' ? type.text : type;
    if ((constraint.fixed ?? constraint.default) !== undefined && random.percent(35)) return;
    if (text?.kind === 'simple') {
      node.children = [this.value(text, constraint)];
      node.near = [...text.bad, ...text.good.slice(0, 4)];
    } else if (constraint.fixed !== undefined) {
      node.children = [constraint.fixed];
    } else if (type.kind === 'complex') {
      const children = type.particle ? this.particle(type.particle, depth + 1) : [];
      node.children = type.mixed ? this.withText(children) : children;
      node.elementOnly = !type.mixed && children.length > 0;
    } else {
      this.fillFreely(node, depth);
    }
  }

  private value(type: SimpleType, { fixed }: ValueConstraint): string {
    const text = fixed ?? this.random.pick(type.good);
    return !keepsSpace.test(type.base) && this.random.percent(12) ? `\n ${text}\t` : text;
  }

  private withText(children: Node[]): (Node | string)[] {
    const text = () => (this.random.percent(55) ? [this.random.pick([...texts, ' ', ' ', '\n  '])] : []);
    return [...children.flatMap((child) => [...text(), child]), ...text()];
  }

  private addAttributes(node: Node, { attributes, anyAttribute }: ComplexType): void {
    const { random } = this;
    const chosen = attributes.filter(({ use }) => use === 'required' || (use !== 'prohibited' && random.percent(60)));
    for (let count = anyAttribute?.allowed.length ? random.between(0, 2) : 0; count > 0; count--) {
      const global = random.pick(
        this.schemas.attributes.filter(({ name }) => anyAttribute.allowed.includes(namespaceOf(name))),
      );
      const local = random.pick(['extra', 'id', 'href', ...attributes.map(({ name }) => localOf(name))]);
      const free = { name: nameIn(random.pick(anyAttribute.allowed), local), type: builtIn('string') };
      const added = isStrict(anyAttribute) || (global && random.percent(50)) ? global : free;
      if (added && ![...attributes, ...chosen].some(({ name }) => name === added.name)) chosen.push(added);
    }
    for (const each of random.shuffled(chosen)) {
      const near = [...each.type.bad, ...each.type.good.slice(0, 4)];
      // An attribute that has no valid value is only written now and then.
      if (each.type.good.length > 0)
        node.attributes.push({ name: each.name, value: this.value(each.type, each), near });
      else if (random.percent(15)) node.attributes.push({ name: each.name, value: near[0], near });
    }
  }

  private particle({ term, min, max }: Particle, depth: number): Node[] {
    const { random } = this;
    // A restriction can make a recursion endless, and such a type has no instance.
    if (depth > 12 || this.count > 10 * enoughElements) return [];
    const most = this.isFull(depth) ? min : Math.min(max, min + 3);
    const count = Math.max(random.between(min, most), random.between(min, Math.min(most, min + 1)));
    return Array.from({ length: count }, () => this.term(term, depth)).flat();
  }

  private term(term: Particle['term'], depth: number): Node[] {
    const { random } = this;
    if (term.kind === 'wildcard') return [this.underWildcard(term, depth)];
    if (term.kind === 'element') {
      const isBlocked = term.block !== undefined && !term.abstract && random.percent(70);
      return [
        this.element(isBlocked ? term : random.pick([...(term.abstract ? [] : [term]), ...term.substitutes]), depth),
      ];
    }
    if (term.kind === 'choice') return this.particle(random.pick(term.particles), depth);
    const particles = term.kind === 'all' ? random.shuffled(term.particles) : term.particles;
    return particles.flatMap((each) => this.particle(each, depth));
  }

  private underWildcard(wildcard: Wildcard, depth: number): Node {
    const { random } = this;
    const fitting = this.schemas.elements.filter(
      (each) => !each.abstract && wildcard.allowed.includes(namespaceOf(each.name)),
    );
    // The first elements to be declared cannot contain the later ones, so choosing one of them ends a recursion.
    const global = this.isFull(depth) ? fitting[0] : random.pick(fitting);
    const isDeclared = global && depth < 9 && (isStrict(wildcard) || (!this.isFull(depth) && random.percent(35)));
    if (!isDeclared) return this.undeclared(random.pick(wildcard.allowed), depth);
    const node = this.element(global, depth);
    if (wildcard.processContents === 'skip' && node.near && random.percent(50))
      node.children = [random.pick(node.near)];
    return node;
  }

  private undeclared(namespace: string, depth: number): Node {
    const { random } = this;
    const local = random.percent(25) ? random.pick(this.usedNames) : random.pick(['free', 'free', 'other', 'item']);
    const node = this.node(nameIn(namespace, local));
    if (!this.isFull(depth) && random.percent(30)) {
      const type = this.someType(false);
      node.attributes.push({ name: xsiType, value: type.name });
      this.fill(node, type, depth, false);
    } else if (random.percent(8)) {
      node.attributes.push({ name: xsiNil, value: 'true' });
    } else {
      this.fillFreely(node, depth);
    }
    return node;
  }

  private fillFreely(node: Node, depth: number): void {
    const { random } = this;
    const namespace = () => random.pick(['', '', 'urn:a', ...foreignNamespaces]);
    const names = random.percent(35)
      ? random.several(1, 2, () => nameIn(namespace(), random.pick(['extra', 'id', 'href'])))
      : [];
    for (const name of new Set(names)) node.attributes.push({ name, value: random.pick(texts) });
    if (this.isFull(depth + 1) || random.percent(55)) {
      node.children = [random.pick(texts)];
      return;
    }
    const lax: Wildcard = { kind: 'wildcard', namespace: '##any', processContents: 'lax', allowed: [] };
    const children = random.several(1, 3, () => this.underWildcard({ ...lax, allowed: [namespace()] }, depth + 2));
    node.children = random.percent(30) ? this.withText(children) : children;
  }
}

const isStrict = ({ processContents = 'strict' }: Wildcard) => processContents === 'strict';
