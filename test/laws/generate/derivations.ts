// How a complex type's definition is written, and how a type is restricted.
import type { Attribute, ComplexType, Particle } from './model';
import { xs, type Schemas } from './schemas';
import { enumeration } from './simple-types';
import { localOf, namespaceOf, type Tag } from './tags';

export function finish(schemas: Schemas, type: ComplexType, ...children: (Tag | undefined)[]): ComplexType {
  const { random } = schemas;
  const block = type.name && random.percent(8) ? random.pick(['extension', 'restriction', '#all']) : undefined;
  type.definition = xs(
    'complexType',
    { mixed: type.mixed || undefined, abstract: type.abstract || undefined, block },
    ...children,
  );
  if (type.name) {
    schemas.define(type.name, type.definition);
    schemas.types.push(type);
  }
  return type;
}

export function derivation(
  schemas: Schemas,
  type: ComplexType,
  how: string,
  base: ComplexType,
  children: (Tag | undefined)[],
) {
  return finish(
    schemas,
    type,
    xs(type.text ? 'simpleContent' : 'complexContent', {}, xs(how, { base: base.name }, ...children)),
  );
}

/** A restriction repeats its base's declarations, which it cannot do for a type with no name or for a constraint. */
export function canRestate(particle: Particle | undefined): boolean {
  const term = particle?.term;
  if (!term || term.kind === 'wildcard') return true;
  if (term.kind === 'element') return term.global || (term.type.name !== undefined && !term.constraints);
  return term.particles.every(canRestate);
}

function narrowed(schemas: Schemas, { term, min, max }: Particle): Particle {
  const { random } = schemas;
  if (term.kind === 'wildcard') return { term, min, max };
  if (term.kind === 'element') {
    const isFree = !term.global && term.fixed === undefined && term.default === undefined;
    const narrower = term.type.derived.filter(({ name }) => !name.includes('Extended'));
    const type = isFree && narrower.length > 0 && random.percent(60) ? random.pick(narrower) : term.type;
    const count = max > 0 && random.percent(50) ? Math.max(min, 1) : undefined;
    return { term: { ...term, type }, min: count ?? min, max: count ?? max };
  }
  return { term: { kind: term.kind, particles: term.particles.map((each) => narrowed(schemas, each)) }, min, max };
}

export function restricted(schemas: Schemas, base: ComplexType): ComplexType {
  const { random } = schemas;
  const { home } = base;
  const name = schemas.globalName('Restricted', home);
  const type: ComplexType = { ...base, name, abstract: false, derived: [] };
  // A restriction has only the attribute wildcard that it states again.
  const open = random.percent(50) && base.anyAttribute?.allowed.includes('urn:x') ? base.anyAttribute : undefined;
  type.anyAttribute = open && { ...open, namespace: 'urn:x', allowed: ['urn:x'] };
  type.particle = base.particle && narrowed(schemas, base.particle);
  const isOwn = (each: Attribute) => each.global || [home, ''].includes(namespaceOf(each.name));
  const changed = base.attributes
    .filter((each) => isOwn(each) && each.type.name && each.type.good.length > 0 && !each.use && random.percent(60))
    .map((each): Attribute => ({ ...each, default: undefined, use: random.pick(['required', 'prohibited']) }));
  type.attributes = base.attributes.map((each) => changed.find((other) => other.name === each.name) ?? each);
  let facets: Tag[] = [];
  if (base.text && localOf(base.text.name ?? '') !== 'anySimpleType') {
    type.text = enumeration(schemas, base.text);
    facets = type.text.good.map((value) => xs('enumeration', { value }));
  }
  const particle = type.particle && schemas.particle(type.particle, home);
  return derivation(schemas, type, 'restriction', base, [
    particle,
    ...facets,
    ...changed.map((each) => schemas.attribute(each, home)),
    open && schemas.wildcard('anyAttribute', type.anyAttribute),
  ]);
}
