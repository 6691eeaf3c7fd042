import {
  blockedDerivation,
  isEmptiable,
  type ComplexType,
  type ElementDeclaration,
  type Particle,
  type Type,
  type Wildcard,
} from '../xsd/model';

/** The elements that can stand for a declaration: itself, then its substitution group, without the abstract ones. */
export function concreteElements(declaration: ElementDeclaration): ElementDeclaration[] {
  if (!declaration.abstract && !(declaration.type.kind === 'complex' && declaration.type.abstract))
    return [declaration];
  return [declaration, ...(declaration.substitutes?.() ?? [])].filter((each) => !each.abstract);
}

export function concreteTypes(type: Type): Type[] {
  return type.kind === 'complex' && type.abstract
    ? (type.derivedTypes?.() ?? []).filter((each) => !each.abstract)
    : [type];
}

/** The concrete types that an element may name in `xsi:type`, given what it and its type block. */
export function allowedTypes(declaration: ElementDeclaration): Type[] {
  return concreteTypes(declaration.type).filter((each) => !blockedDerivation(each, declaration));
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
    if (type.kind === 'simple') return true;
    const known = this.known.get(type);
    if (known !== undefined) return known;
    this.known.set(type, false);
    const ends = !type.particle || type.array !== undefined || this.required(type.particle);
    this.known.set(type, ends);
    return ends;
  }

  element(declaration: ElementDeclaration): boolean {
    return concreteElements(declaration).some((each) => concreteTypes(each.type).some((type) => this.type(type)));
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
