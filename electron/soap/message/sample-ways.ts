import { remember } from '#shared/collections';
import { listOf } from '#shared/text';
import {
  admits,
  blockedDerivation,
  isEmptiable,
  type ComplexType,
  type ElementDeclaration,
  type Particle,
  type SimpleType,
  type Type,
  type Wildcard,
} from '../xsd/model';
import type { SchemaSet } from '../xsd/schema-set';
import { isBlockedSubstitute } from '../xsd/substitution';

/** The elements that can stand for a declaration: itself, then its substitution group, without the abstract or blocked ones. */
export function concreteElements(declaration: ElementDeclaration): ElementDeclaration[] {
  if (!declaration.abstract && !(declaration.type.kind === 'complex' && declaration.type.abstract))
    return [declaration];
  const substitutes = (declaration.substitutes?.() ?? []).filter((each) => !isBlockedSubstitute(each, declaration));
  return [declaration, ...substitutes].filter((each) => !each.abstract);
}

/** An ENTITY needs a document type declaration, which SOAP forbids. */
export const needsEntity = (type: SimpleType): boolean => (type.itemType ?? type).builtIn === 'ENTITY';

export function concreteTypes(type: Type): Type[] {
  return type.kind === 'complex' && type.abstract
    ? (type.derivedTypes?.() ?? []).filter((each) => !each.abstract)
    : [type];
}

/** The concrete types that an element may name in `xsi:type`, given what it and its type block. */
export function allowedTypes(declaration: ElementDeclaration): Type[] {
  return concreteTypes(declaration.type).filter((each) => !blockedDerivation(each, declaration));
}

const admitted = new WeakMap<Wildcard, ElementDeclaration[]>();

/** The global elements that a wildcard admits, the simple ones first. */
export function declaredFor(wildcard: Wildcard, schemas: SchemaSet | undefined): ElementDeclaration[] {
  if (!schemas) return [];
  return remember(admitted, wildcard, () =>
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

/** Answers whether content can be written out in full without coming back to a type that encloses it. */
export class RecursionCheck {
  private readonly known = new Map<ComplexType, boolean>();

  /** `declared` gives the elements that can stand for a strict wildcard. */
  constructor(
    enclosing: Iterable<ComplexType>,
    private readonly declared: (wildcard: Wildcard) => readonly ElementDeclaration[],
  ) {
    for (const type of enclosing) this.known.set(type, false);
  }

  type(type: Type): boolean {
    if (type.kind === 'simple') return !needsEntity(type);
    const known = this.known.get(type);
    if (known !== undefined) return known;
    this.known.set(type, false);
    const ends = !type.particle || type.array !== undefined || this.required(type.particle);
    this.known.set(type, ends);
    return ends;
  }

  element(declaration: ElementDeclaration): boolean {
    return concreteElements(declaration).some((each) => allowedTypes(each).some((type) => this.type(type)));
  }

  /** For one occurrence of the particle. */
  once(particle: Particle): boolean {
    if (particle.kind === 'any')
      return particle.processContents !== 'strict' || this.declared(particle).some((each) => this.element(each));
    if (particle.kind === 'element') return this.element(particle.element);
    const ends = (each: Particle): boolean => this.required(each);
    return particle.kind === 'choice' && particle.particles.length > 0
      ? particle.particles.some(ends)
      : particle.particles.every(ends);
  }

  private required(particle: Particle): boolean {
    return isEmptiable(particle) || this.once(particle) || (particle.kind === 'element' && particle.element.nillable);
  }
}

export function describeParticle(particle: Particle): string {
  if (particle.kind === 'any') return 'any element';
  if (particle.kind === 'element') return particle.element.name.local;
  const names = particle.particles.map(describeParticle);
  if (names.length <= 1) return names[0] ?? 'nothing';
  return `(${listOf(names, particle.kind === 'choice' ? 'or' : 'and', 3)})`;
}
