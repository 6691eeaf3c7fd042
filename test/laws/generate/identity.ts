// Elements whose values depend on each other: identity constraints, and ID with IDREF.
import {
  isNode,
  nodesIn,
  type Attribute,
  type Element,
  type Node,
  type Particle,
  type SimpleType,
  type Type,
} from './model';
import { xs, type Schemas } from './schemas';
import { atomicType, builtIn, defaultFor, named, simpleType } from './simple-types';
import { localOf, nameIn, type Tag } from './tags';

const declared = (name: string, type: Type): Element => ({ kind: 'element', name, type, substitutes: [] });
const many = (term: Element, min = 0): Particle => ({ term, min, max: Infinity });

function struct(schemas: Schemas, home: string, particles: Particle[], attributes: Attribute[] = []): Type {
  const particle: Particle = { term: { kind: 'sequence', particles }, min: 1, max: 1 };
  const children = [schemas.particle(particle, home), ...attributes.map((each) => schemas.attribute(each, home))];
  return { kind: 'complex', home, derived: [], particle, attributes, definition: xs('complexType', {}, ...children) };
}

interface Field {
  name: string;
  type: SimpleType;
  place: 'attribute' | 'child' | 'self';
}

function holderOf(node: Node, { name, place }: Field): Node | undefined {
  return place === 'self' ? node : node.children.filter(isNode).find((each) => each.name === name);
}

function setField(node: Node, field: Field, value: string): void {
  const attribute = node.attributes.find(({ name }) => name === field.name);
  const holder = holderOf(node, field);
  if (attribute) attribute.value = value;
  else if (holder?.children.length > 0) Object.assign(holder, { children: [value], attributes: [] });
}

/** Rows with a key or a unique value, and perhaps references to them. */
export function table(schemas: Schemas, home: string): Element {
  const { random } = schemas;
  const kind = random.pick(['key', 'unique']);
  const places = random.pick<Field['place'][]>([['attribute'], ['child'], ['self'], ['attribute', 'child']]);
  const fields = places.map((place): Field => {
    const type = named(schemas, random.percent(80) ? atomicType(schemas) : simpleType(schemas));
    return { place, type, name: schemas.localName(place === 'attribute' ? 'attribute' : 'element', home) };
  });
  const optional = kind === 'unique' && random.percent(50);
  const rowType = (isLink: boolean) => {
    // Values of different types are equal if the types have the same primitive, and otherwise never.
    const otherType = ({ type }: Field) =>
      random.pick([...(type.derived as SimpleType[]), builtIn('string'), builtIn('decimal')]);
    const own = fields.map((each) => (isLink && random.percent(20) ? { ...each, type: otherType(each) } : each));
    if (places[0] === 'self') return own[0].type;
    const at = (place: string) => own.filter((each) => each.place === place);
    const children = at('child').map(({ name, type }) => ({
      term: {
        ...declared(name, type),
        nillable: random.percent(optional ? 40 : 5),
        default: defaultFor(schemas, type),
      },
      min: optional ? 0 : 1,
      max: 1,
    }));
    const attributes = at('attribute').map(({ name, type }): Attribute => ({
      name,
      type,
      ...(optional || random.percent(20) ? { default: defaultFor(schemas, type) } : { use: 'required' }),
    }));
    return struct(schemas, home, children, attributes);
  };
  const row = declared(schemas.localName('element', home), rowType(false));
  const link = declared(schemas.localName('element', home), rowType(true));
  const rows = declared(schemas.localName('element', home), struct(schemas, home, [many(row, random.between(1, 2))]));
  const paths = fields.map(({ name, place }) => ({ attribute: `@${name}`, child: name, self: '.' })[place]);
  const constraint = (local: string, name: string, selector: string, refer?: string): Tag =>
    xs(
      local,
      { name: localOf(name), refer },
      xs('selector', { xpath: selector }),
      ...paths.map((xpath) => xs('field', { xpath })),
    );

  const key = schemas.globalName('K', home);
  const constraints = [];
  // A reference may also be to a key that an element further down has.
  if (random.percent(25)) {
    rows.constraints = [constraint(kind, key, random.pick([row.name, '*', `child::${row.name}`]))];
  } else {
    const selectors = [
      `${rows.name}/${row.name}`,
      `.//${row.name}`,
      `./*/${row.name}`,
      `${rows.name}/* | ${nameIn(home, 'absent')}`,
    ];
    constraints.push(constraint(kind, key, random.pick(selectors)));
  }
  const hasLinks = random.percent(65);
  if (hasLinks) constraints.push(constraint('keyref', schemas.globalName('R', home), link.name, key));
  const type = struct(schemas, home, [
    { term: rows, min: 1, max: 1 },
    ...(hasLinks ? [many(link, random.between(0, 1))] : []),
  ]);

  const settle = (node: Node) => {
    const values = fields.map((field) => random.shuffled([...new Set(field.type.good)]));
    const [holder, ...links] = node.children.filter(isNode);
    if (!holder) return;
    holder.children = holder.children.slice(0, Math.max(2, values[0].length));
    const fill = (each: Node, index: number) =>
      fields.forEach((field, at) => setField(each, field, values[at][index % values[at].length]));
    nodesIn(holder)
      .filter(({ name }) => name === row.name)
      .forEach(fill);
    for (const each of links) fill(each, random.between(0, holder.children.length - 1));
  };
  return { ...declared(schemas.localName('element', home), type), constraints, settle };
}

/** Things with an ID, and references to them. */
export function identified(schemas: Schemas, home: string): Element {
  const { random } = schemas;
  const part = (type: string) => declared(schemas.localName('element', home), builtIn(type));
  const attribute = (type: string): Attribute => ({
    name: schemas.localName('attribute', home),
    type: builtIn(type),
    use: 'required',
  });
  const holder = (type: string) =>
    declared(schemas.localName('element', home), struct(schemas, home, [], [attribute(type)]));
  const either = (type: string) => random.pick([part, holder])(type);
  const particles = [many(either('ID'), 1), many(either('IDREF'), random.between(0, 1)), many(either('IDREFS'))];
  return declared(schemas.localName('element', home), struct(schemas, home, random.shuffled(particles)));
}
