import { addAttributes, wildcard } from './attributes';
import { canRestate, derivation, finish, restricted } from './derivations';
import { identified, table } from './identity';
import type { ComplexType, Element, Group, Particle, Type } from './model';
import { xs, type Schemas } from './schemas';
import { named, simpleType, valueConstraint } from './simple-types';
import { nameIn, namespaceOf, xsd } from './tags';

const maxDepth = 2;
const once = (term: Particle['term']): Particle => ({ term, min: 1, max: 1 });
const sequenceOf = (...particles: Particle[]): Group => ({ kind: 'sequence', particles });

function occurring({ random }: Schemas, term: Particle['term']): Particle {
  if (random.percent(40)) return once(term);
  const [min, max] = random.pick([
    [0, 1],
    [0, 1],
    [0, 1],
    [0, Infinity],
    [0, Infinity],
    [1, Infinity],
    [1, Infinity],
    [0, 2],
    [2, 2],
    [1, 3],
    [2, Infinity],
  ]);
  return { term, min, max: min === 0 && random.percent(3) ? 0 : max };
}

export function anyKindOfType(schemas: Schemas, home: string, depth: number, needsName = false): Type {
  const { random } = schemas;
  const known = schemas.types.filter((each) => each.definition);
  const deeper = depth < maxDepth ? 1 : 0;
  return random.oneOf<Type>(
    [12, () => (needsName ? named(schemas, simpleType(schemas)) : simpleType(schemas))],
    [2, () => ({ kind: 'any', name: nameIn(xsd, 'anyType'), derived: [] })],
    [known.length > 0 ? 2 : 0, () => random.pick(known)],
    [2, () => complexType(schemas, home, maxDepth, { needsName, simple: true })],
    [5 * deeper, () => complexType(schemas, home, depth + 1, { needsName })],
  );
}

export function element(schemas: Schemas, name: string, type: Type): Element {
  const { random } = schemas;
  const text = type.kind === 'complex' ? type.text : type;
  const block = random.percent(8) ? random.pick(['extension', 'restriction', 'substitution', '#all']) : undefined;
  const result: Element = { kind: 'element', name, type, block, nillable: random.percent(25), substitutes: [] };
  if (text?.kind === 'simple') return { ...result, ...valueConstraint(schemas, text) };
  const mayBeText = type.kind === 'any' || (type.kind === 'complex' && type.mixed && !type.particle?.min);
  return mayBeText && random.percent(10) ? { ...result, [random.pick(['default', 'fixed'])]: 'some text' } : result;
}

function localElement(schemas: Schemas, home: string, depth: number, name = schemas.localName('element', home)) {
  return element(schemas, name, anyKindOfType(schemas, home, depth));
}

function globalElement(schemas: Schemas, depth: number, namespace?: string): Element {
  const name = schemas.globalName('g', namespace);
  return schemas.defineElement(localElement(schemas, namespaceOf(name), depth, name));
}

function substitutionGroup(schemas: Schemas, depth: number): Element {
  const { random } = schemas;
  const name = schemas.globalName('head');
  const type = anyKindOfType(schemas, namespaceOf(name), depth, true);
  const head = schemas.defineElement({ ...element(schemas, name, type), abstract: random.percent(35) });
  const members = [head];
  for (let count = random.between(1, 3); count > 0; count--) {
    const parent = random.pick(members);
    const own = random.pick([
      parent.type,
      ...parent.type.derived.filter(() => parent.type.kind === 'complex' || parent.type.name.includes(xsd)),
    ]);
    const member = schemas.defineElement(element(schemas, schemas.globalName('member'), own), parent);
    members.push(member);
    head.substitutes.push(member);
  }
  return head;
}

/** Elements before and after a wildcard keep most content models deterministic. */
function wildcardParticle(schemas: Schemas, home: string): Particle {
  const { random } = schemas;
  const term = wildcard(schemas, home);
  const declarable = term.allowed.filter((each) => schemas.namespaces.includes(each));
  const isStrict = (term.processContents ?? 'strict') === 'strict';
  if (declarable.length > 0 && (isStrict || random.percent(50)))
    globalElement(schemas, maxDepth, random.pick(declarable));
  const before = localElement(schemas, home, maxDepth);
  const after = localElement(schemas, home, maxDepth);
  const count = random.between(1, 2);
  const isApart = !term.allowed.includes(namespaceOf(after.name));
  const particle = isApart ? occurring(schemas, term) : { term, min: count, max: count };
  return once(sequenceOf(once(before), particle, ...(particle.min < particle.max ? [once(after)] : [])));
}

function sameNameTwice(schemas: Schemas, home: string, depth: number): Particle {
  const name = nameIn(namespaceOf(schemas.localName('element', home)), schemas.fresh('twice'));
  const twice = element(schemas, name, anyKindOfType(schemas, home, depth, true));
  const between = once(localElement(schemas, home, maxDepth));
  const other = once(localElement(schemas, home, maxDepth));
  return schemas.random.pick([
    once(sequenceOf(occurring(schemas, twice), between, occurring(schemas, twice), other)),
    once(sequenceOf(once(twice), { ...between, min: 0 }, once(twice))),
    occurring(schemas, {
      kind: 'choice',
      particles: [once(sequenceOf(between, once(twice))), once(sequenceOf(once(twice), other))],
    }),
  ]);
}

function namesakes(schemas: Schemas, home: string): Particle {
  const local = schemas.fresh('namesake');
  const names = [
    nameIn(home, local),
    home && schemas.random.percent(70) ? nameIn('', local) : nameIn(home, local.toUpperCase()),
  ];
  return once(sequenceOf(...names.map((name) => occurring(schemas, localElement(schemas, home, maxDepth, name)))));
}

function group(schemas: Schemas, owner: ComplexType, depth: number, nesting: number): Group {
  const { random } = schemas;
  const { home } = owner;
  const nested = nesting < 2 ? 1 : 0;
  const recursive = () => element(schemas, nameIn(home, schemas.fresh('self')), owner);
  const particles = random.several(1, depth + nesting === 0 ? 4 : 2, () =>
    random.oneOf(
      [18, () => occurring(schemas, localElement(schemas, home, depth))],
      [7 * nested, () => occurring(schemas, group(schemas, owner, depth, nesting + 1))],
      [2, () => occurring(schemas, globalElement(schemas, depth))],
      [2, () => occurring(schemas, substitutionGroup(schemas, depth))],
      [3, () => wildcardParticle(schemas, home)],
      [2 * nested, () => sameNameTwice(schemas, home, depth)],
      [1, () => namesakes(schemas, home)],
      [2 * nested, () => occurring(schemas, table(schemas, home))],
      [1, () => once(identified(schemas, home))],
      [owner.name ? 2 : 0, () => ({ term: recursive(), min: 0, max: random.pick([1, Infinity]) })],
    ),
  );
  const result: Group = { kind: random.pick(['sequence', 'sequence', 'choice']), particles };
  if (!random.percent(15)) return result;
  const name = schemas.globalName('G', home);
  schemas.define(name, xs('group', {}, schemas.particle(once(result), home)));
  return { ...result, name };
}

function content(schemas: Schemas, owner: ComplexType, depth: number): Particle | undefined {
  const { random } = schemas;
  const member = () => ({ term: localElement(schemas, owner.home, depth), min: random.between(0, 1), max: 1 });
  const open = () => ({
    term: { ...wildcard(schemas, owner.home), processContents: random.pick(['lax', 'skip']) },
    min: 0,
    max: Infinity,
  });
  return random.oneOf<Particle | undefined>(
    [11, () => once(group(schemas, owner, depth, 0))],
    [4, () => occurring(schemas, group(schemas, owner, depth, 0))],
    [
      2,
      () => ({ term: { kind: 'all', particles: random.several(1, 4, member) }, min: random.pick([0, 1, 1]), max: 1 }),
    ],
    [2, () => once(sequenceOf(...random.several(0, 2, () => once(localElement(schemas, owner.home, depth))), open()))],
    [1, () => undefined],
  );
}

export function complexType(schemas: Schemas, near: string, depth: number, { needsName = false, simple = false } = {}) {
  const { random } = schemas;
  const name = needsName || random.percent(60) ? schemas.globalName('T') : undefined;
  const home = name ? namespaceOf(name) : near;
  const hasFamily = name !== undefined && random.percent(45);
  const type: ComplexType = {
    kind: 'complex',
    name,
    home,
    derived: [],
    attributes: [],
    abstract: hasFamily && random.percent(30),
  };
  if (simple) {
    type.text = named(schemas, simpleType(schemas));
    const attributes = addAttributes(schemas, type, 1);
    finish(schemas, type, xs('simpleContent', {}, xs('extension', { base: type.text.name }, ...attributes)));
  } else {
    type.mixed = random.percent(15);
    type.particle = content(schemas, type, depth);
    finish(schemas, type, type.particle && schemas.particle(type.particle, home), ...addAttributes(schemas, type));
  }
  for (let count = hasFamily ? random.between(1, 2) : 0; count > 0; count--) {
    const base = random.pick([type, ...type.derived]) as ComplexType;
    const derived =
      random.percent(45) && canRestate(base.particle) ? restricted(schemas, base) : extended(schemas, base);
    for (const ancestor of new Set([type, base])) ancestor.derived.push(derived);
  }
  // Sometimes the declared type is itself a derived one.
  return hasFamily && random.percent(30) ? (random.pick(type.derived) as ComplexType) : type;
}

function extended(schemas: Schemas, base: ComplexType): ComplexType {
  const name = schemas.globalName('Extended');
  const type: ComplexType = {
    ...base,
    name,
    home: namespaceOf(name),
    abstract: false,
    derived: [],
    definition: undefined,
  };
  const last = base.particle?.term.kind === 'sequence' ? base.particle.term.particles.at(-1) : undefined;
  const isClosed = base.text || base.particle?.term.kind === 'all' || last?.term.kind === 'wildcard';
  const added = isClosed || schemas.random.percent(15) ? undefined : once(group(schemas, type, maxDepth, 1));
  if (added) type.particle = base.particle ? once(sequenceOf(base.particle, added)) : added;
  return derivation(schemas, type, 'extension', base, [
    added && schemas.particle(added, type.home),
    ...addAttributes(schemas, type),
  ]);
}
