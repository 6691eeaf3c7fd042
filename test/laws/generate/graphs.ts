// SOAP-encoded messages: cycles, shared values, arrays of every shape, maps, and values under anyType.
import { builtIns, texts } from './built-ins';
import type { Service } from './contracts';
import type { Node } from './model';
import { Random } from './random';
import { prefixes, xs } from './schemas';
import { envelopeOf } from './spelling';
import {
  apache,
  encodingNamespaces,
  envelopeNamespaces,
  nameIn,
  withPrefixes,
  xsd,
  xsi,
  type Tag,
  type Version,
} from './tags';

type Shape =
  | { kind: 'simple' | 'any' | 'map'; name: string }
  | { kind: 'struct'; name: string; fields: [string, Shape][]; derived?: Shape }
  | { kind: 'array'; name?: string; item: Shape; dimensions: number };

const simpleNames = 'string string int int long boolean double float decimal dateTime base64Binary QName'.split(' ');
const any: Shape = { kind: 'any', name: nameIn(xsd, 'anyType') };
const map: Shape = { kind: 'map', name: nameIn(apache, 'Map') };
const simple = (local: string): Shape => ({ kind: 'simple', name: nameIn(xsd, local) });
const rankOf = ({ dimensions }: { dimensions: number }) => `[${','.repeat(dimensions - 1)}]`;
/** The item type as `arrayType` writes it. */
const itemName = (item: Shape): string => (item.kind === 'array' ? itemName(item.item) + rankOf(item) : item.name);

class Shapes {
  readonly components: Tag[] = [];
  readonly structs: Shape[] = [];
  private count = 0;

  constructor(private readonly random: Random) {}

  some(depth: number): Shape {
    const { random, structs } = this;
    const deeper = depth < 3 ? 1 : 0;
    return random.oneOf(
      [4, () => simple(random.pick(simpleNames))],
      [2, () => any],
      [1, () => map],
      [structs.length > 0 ? 5 : 0, () => random.pick(structs)],
      [(structs.length > 0 ? 1 : 6) * deeper, () => this.struct(depth)],
      [4 * deeper, () => this.array(depth)],
    );
  }

  private struct(depth: number): Shape {
    const local = `Struct${++this.count}`;
    const shape: Shape = { kind: 'struct', name: nameIn('urn:a', local), fields: [] };
    this.structs.push(shape);
    const fields = (most: number) =>
      this.random.several(1, most, (): [string, Shape] => [`f${++this.count}`, this.some(depth + 1)]);
    const sequence = (own: [string, Shape][]) =>
      xs(
        'sequence',
        {},
        ...own.map(([name, type]) => xs('element', { name, type: type.name, nillable: true, minOccurs: 0 })),
      );
    shape.fields = fields(3);
    this.components.push(xs('complexType', { name: local }, sequence(shape.fields)));
    if (this.random.percent(30)) {
      const added = fields(1);
      shape.derived = { kind: 'struct', name: `${shape.name}Derived`, fields: [...shape.fields, ...added] };
      const content = xs('complexContent', {}, xs('extension', { base: shape.name }, sequence(added)));
      this.components.push(xs('complexType', { name: `${local}Derived` }, content));
    }
    return shape;
  }

  private array(depth: number): Shape {
    const local = `Array${++this.count}`;
    const item = this.some(depth + 1);
    const shape: Shape = {
      kind: 'array',
      name: nameIn('urn:a', local),
      item,
      dimensions: this.random.pick([1, 1, 1, 2, 2, 3]),
    };
    const encoding = encodingNamespaces['1.1'];
    const attribute = xs('attribute', { ref: nameIn(encoding, 'arrayType'), 'w:arrayType': itemName(shape) });
    const content = xs('complexContent', {}, xs('restriction', { base: nameIn(encoding, 'Array') }, attribute));
    this.components.push(xs('complexType', { name: local }, content));
    return shape;
  }
}

class Graph {
  /** The values that stand by themselves in the Body. */
  readonly independent: Node[] = [];
  private readonly shareable: { shape: Shape; id: () => string }[] = [];
  private count = 0;

  constructor(
    private readonly random: Random,
    private readonly version: Version,
    private readonly shapes: Shapes,
  ) {}

  accessor(local: string, declared: Shape, depth: number): Node {
    const { random } = this;
    const node: Node = { name: nameIn('', local), attributes: [], children: [] };
    const isFull = ++this.count > 30 || depth > 4;
    const fitting = this.shareable.filter(
      ({ shape }) =>
        declared === any || shape === declared || (declared.kind === 'struct' && shape === declared.derived),
    );
    if (fitting.length > 0 && random.percent(isFull ? 70 : 30)) return this.referring(node, random.pick(fitting).id());
    if (random.percent(isFull && declared.kind !== 'simple' ? 100 : 8))
      return this.set(node, nameIn(xsi, 'nil'), 'true');

    const shape = this.actual(declared);
    const isIndependent = this.version === '1.1' && random.percent(shape.kind === 'simple' ? 8 : 40);
    const holder: Node = isIndependent ? { name: nameIn('', 'multiRef'), attributes: [], children: [] } : node;
    const idName = this.version === '1.1' ? nameIn('', 'id') : this.encoding('id');
    const ownId = `id${this.count}`;
    const id = () => (this.set(holder, idName, ownId), ownId);
    if (shape.kind !== 'simple' || isIndependent) this.shareable.push({ shape, id });
    if (isIndependent) {
      this.independent.push(this.set(holder, this.encoding('root'), '0'));
      this.referring(node, id());
    }
    if (shape !== declared || isIndependent || shape.kind === 'map' || random.percent(70)) {
      const isGeneric = shape.kind === 'array' && (!shape.name || random.percent(60));
      this.set(holder, nameIn(xsi, 'type'), isGeneric ? this.encoding('Array') : shape.name);
    }
    this.fill(holder, shape, depth + 1);
    return node;
  }

  private actual(declared: Shape): Shape {
    const { random } = this;
    if (declared.kind === 'struct' && declared.derived && random.percent(40)) return declared.derived;
    if (declared !== any) return declared;
    const plain = () => simple(random.pick(simpleNames));
    const known = () => random.pick(this.shapes.structs) ?? map;
    const array = (): Shape => ({
      kind: 'array',
      item: random.pick([plain(), known(), any]),
      dimensions: random.pick([1, 1, 2]),
    });
    return random.oneOf([4, plain], [2, known], [1, () => map], [2, array]);
  }

  private fill(node: Node, shape: Shape, depth: number): void {
    const { random } = this;
    node.elementOnly = shape.kind !== 'simple';
    if (shape.kind === 'simple') node.children = [random.pick(builtIns[shape.name.split('}')[1]].good)];
    if (shape.kind === 'array') this.fillArray(node, shape, depth);
    if (shape.kind === 'struct') {
      const present = shape.fields.filter((_, index) => index === 0 || random.percent(90));
      node.children = present.map(([name, type]) => this.accessor(name, type, depth));
    }
    if (shape.kind === 'map') {
      const keys = random.shuffled([
        ...texts.slice(0, 6),
        '2',
        '1',
        '$type',
        '$ref',
        '@a',
        '#text',
        '__proto__',
        'key',
      ]);
      const numbered = random.percent(20);
      node.children = random.several(0, 3, (index) => {
        const key: Node = { name: nameIn('', 'key'), attributes: [], children: [numbered ? `${index}` : keys[index]] };
        this.set(key, nameIn(xsi, 'type'), nameIn(xsd, numbered ? 'int' : 'string'));
        return { name: nameIn('', 'item'), attributes: [], children: [key, this.accessor('value', any, depth)] };
      });
    }
    node.elementOnly &&= node.children.length > 0;
  }

  private fillArray(node: Node, { item, dimensions }: Extract<Shape, { kind: 'array' }>, depth: number): void {
    const { random } = this;
    const sizes = random.several(dimensions, dimensions, () =>
      random.pick(dimensions > 1 ? [0, 1, 2, 2, 2, 2] : [0, 1, 2, 3, 4]),
    );
    let places = sizes.reduce<number[][]>(
      (all, size) => all.flatMap((each) => Array.from({ length: size }, (_, index) => [...each, index])),
      [[]],
    );
    // Only SOAP 1.1 has sparse and partial arrays.
    const form =
      this.version === '1.1' && places.length > 1 ? random.pick(['whole', 'whole', 'sparse', 'partial']) : 'whole';
    if (form === 'sparse') places = random.shuffled(places).slice(0, random.between(1, places.length - 1));
    if (form === 'partial') {
      places = places.slice(1, random.between(2, places.length));
      this.set(node, this.encoding('offset'), `[${places[0].join()}]`);
    }
    if (this.version === '1.1') {
      this.set(node, this.encoding('arrayType'), `${itemName(item)}[${sizes.join()}]`);
    } else {
      if (item.kind !== 'array') this.set(node, this.encoding('itemType'), item.name);
      this.set(node, this.encoding('arraySize'), sizes.join(' '));
    }
    node.children = places.map((place) => {
      const member = this.accessor(random.pick(['item', 'item', 'member']), item, depth);
      return form === 'sparse' ? this.set(member, this.encoding('position'), `[${place.join()}]`) : member;
    });
  }

  private encoding(local: string): string {
    return nameIn(encodingNamespaces[this.version], local);
  }

  private referring(node: Node, id: string): Node {
    return this.version === '1.1'
      ? this.set(node, nameIn('', 'href'), `#${id}`)
      : this.set(node, this.encoding('ref'), id);
  }

  private set(node: Node, name: string, value: string): Node {
    node.attributes = [...node.attributes.filter((each) => each.name !== name), { name, value }];
    return node;
  }
}

/** The rpc/encoded service of a seed, with messages that are valid by construction. */
export function generateEncoded(seed: number): { service: Service; instances: Tag[] } {
  const random = new Random(seed);
  const version = random.pick<Version>(['1.1', '1.1', '1.1', '1.2']);
  const shapes = new Shapes(random);
  const parameters = random.several(1, 3, () => shapes.some(0));
  const encodingStyle = encodingNamespaces[version];
  const instances = random.several(3, 3, () => {
    const graph = new Graph(random, version, shapes);
    const attributes = [{ name: nameIn(envelopeNamespaces[version], 'encodingStyle'), value: encodingStyle }];
    const children = parameters.map((shape, index) => graph.accessor(`p${index}`, shape, 0));
    return envelopeOf(random, version, { name: nameIn('urn:a', 'op'), attributes, children }, ...graph.independent);
  });
  const parts = parameters.map(({ name }, index) => ({
    name: `p${index}`,
    type: withPrefixes(name, (each) => prefixes[each]),
  }));
  const schema = xs(
    'schema',
    { targetNamespace: 'urn:a' },
    xs('import', { namespace: encodingNamespaces['1.1'] }),
    ...shapes.components,
  );
  return { service: { version, parts, encodingStyle, schemas: [schema] }, instances };
}
