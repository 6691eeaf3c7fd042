import type { NamespaceScope } from '../xml/element';
import { sameName, type QName } from '../xml/names';

export interface Facets {
  readonly enumeration?: readonly string[];
  /** The prefixes in force where an enumeration of QNames is written. */
  readonly scope?: NamespaceScope;
  /** The prefixes in force at each value of the enumeration. */
  readonly enumerationScopes?: readonly NamespaceScope[];
  /** A value must match one pattern from each list: there is a list for each step of derivation. */
  readonly patterns?: readonly (readonly string[])[];
  readonly whiteSpace?: string;
  readonly length?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly totalDigits?: number;
  readonly fractionDigits?: number;
  readonly minInclusive?: string;
  readonly maxInclusive?: string;
  readonly minExclusive?: string;
  readonly maxExclusive?: string;
}

interface TypeBase {
  /** Absent for an anonymous type. */
  readonly name?: QName;
  readonly base?: Type;
  readonly documentation?: string;
  /** A group, an attribute or a type that it is made of, which the contract names but does not define. */
  readonly lacks?: QName;
}

export interface SimpleType extends TypeBase {
  readonly kind: 'simple';
  /** The local name of the nearest built-in ancestor. */
  readonly builtIn: string;
  /** Its own and all that it inherits. */
  readonly facets: Facets;
  readonly itemType?: SimpleType;
  readonly memberTypes?: readonly SimpleType[];
}

/** A SOAP-encoded array. The item type is resolved late, because an array may contain itself. */
export interface ArrayShape {
  readonly itemType: Type;
  readonly dimensions: number;
  readonly itemName?: string;
}

export interface ComplexType extends TypeBase {
  readonly kind: 'complex';
  readonly attributes: readonly AttributeUse[];
  readonly anyAttribute?: boolean;
  /** What `anyAttribute` admits. Without it, every attribute is admitted. */
  readonly attributeWildcard?: AttributeWildcard;
  readonly particle?: Particle;
  readonly simpleContent?: SimpleType;
  readonly mixed?: boolean;
  /** The schema gives it no content at all, so that even white space is wrong. */
  readonly empty?: boolean;
  readonly abstract?: boolean;
  readonly derivation?: 'extension' | 'restriction';
  /** The kinds of derived type that may not stand for this one, as the schema writes them. */
  readonly block?: string;
  readonly array?: ArrayShape;
  /** Set where the content is not described by a schema: `any` is anyType and whatever could not be resolved. */
  readonly content?: 'any' | 'map' | 'literal-xml';
  /** The contract names this type but does not define it. */
  readonly missing?: boolean;
  /** The named types that derive from this one, at any distance. */
  readonly derivedTypes?: () => readonly ComplexType[];
}

export type Type = SimpleType | ComplexType;

export interface AttributeUse {
  readonly name: QName;
  readonly type: SimpleType;
  readonly required: boolean;
  readonly default?: string;
  readonly fixed?: string;
  /** The prefixes in force where `fixed` or `default` is written. */
  readonly scope?: NamespaceScope;
  readonly documentation?: string;
}

export interface ElementDeclaration {
  readonly name: QName;
  /** Resolved on first use, so that recursive and huge schemas cost only what is visited. */
  readonly type: Type;
  readonly nillable: boolean;
  readonly abstract?: boolean;
  readonly default?: string;
  readonly fixed?: string;
  /** The prefixes in force where `fixed` or `default` is written. */
  readonly scope?: NamespaceScope;
  /** The kinds of derived type that may not stand for the declared one, as the schema writes them. */
  readonly block?: string;
  readonly documentation?: string;
  /** The members of the substitution group that this element heads, at any distance. */
  readonly substitutes?: () => readonly ElementDeclaration[];
  /** Its `unique`, `key` and `keyref`, read on first use. */
  readonly constraints?: () => readonly IdentityConstraint[];
  /** From a user's mapping: other names that it has on the wire, and whether nil means an empty array. */
  readonly aliases?: readonly string[];
  readonly nilAsEmpty?: boolean;
  /** The type comes from a user's mapping, not from the contract. */
  readonly mapped?: boolean;
}

/** A step's test of a name. A part that is absent matches anything. */
export type NameTest = Partial<QName>;

/** One alternative of a selector or a field, in the small part of XPath that those may use. */
export interface IdentityPath {
  /** It starts with `.//`. */
  readonly anyDepth: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute?: NameTest;
}

export interface IdentityConstraint {
  readonly kind: 'unique' | 'key' | 'keyref';
  readonly name: QName;
  /** For a keyref, the key that it refers to. */
  readonly refer?: QName;
  readonly selector: readonly IdentityPath[];
  readonly fields: readonly { readonly written: string; readonly paths: readonly IdentityPath[] }[];
}

interface Occurrence {
  readonly min: number;
  readonly max: number;
}

export interface ElementParticle extends Occurrence {
  readonly kind: 'element';
  readonly element: ElementDeclaration;
}

export interface Wildcard extends Occurrence {
  readonly kind: 'any';
  /** The namespaces admitted, or with `except` those refused. */
  readonly namespaces: readonly string[];
  readonly except: boolean;
  readonly processContents: 'strict' | 'lax' | 'skip';
  /** Set where it stands in for a group that the contract does not define. */
  readonly lacks?: QName;
}

export type AttributeWildcard = Pick<Wildcard, 'namespaces' | 'except' | 'processContents'>;

export interface ModelGroup extends Occurrence {
  readonly kind: 'sequence' | 'choice' | 'all';
  readonly particles: readonly Particle[];
}

export type Particle = ElementParticle | Wildcard | ModelGroup;

export function admits(wildcard: Pick<Wildcard, 'namespaces' | 'except'>, namespace: string): boolean {
  return wildcard.namespaces.includes(namespace) !== wildcard.except;
}

export function isEmptiable(particle: Particle): boolean {
  if (particle.min === 0) return true;
  if (particle.kind === 'element' || particle.kind === 'any') return false;
  if (particle.kind !== 'choice') return particle.particles.every(isEmptiable);
  return particle.particles.length === 0 || particle.particles.some(isEmptiable);
}

export function isOpen(type: Type): boolean {
  return type.kind === 'complex' && type.content === 'any';
}

export function isSameType(a: Type, b: Type): boolean {
  return a === b || (a.name !== undefined && b.name !== undefined && sameName(a.name, b.name));
}

export function derivesFrom(type: Type, ancestor: Type): boolean {
  if (isOpen(ancestor)) return true;
  if (ancestor.kind === 'simple' && ancestor.memberTypes?.some((member) => derivesFrom(type, member))) return true;
  for (let step: Type | undefined = type; step; step = step.base) if (isSameType(step, ancestor)) return true;
  return false;
}

export const blocks = (block: string | undefined, what: 'extension' | 'restriction' | 'substitution'): boolean =>
  block !== undefined && (block.includes('#all') || block.includes(what));

/** The step between a derived type and the declared one that the element, or its type, blocks. */
export function blockedDerivation(derived: Type, { type, block }: ElementDeclaration): ComplexType['derivation'] {
  for (let step: Type | undefined = derived; step && !isSameType(step, type); step = step.base) {
    const derivation = (step.kind === 'complex' && step.derivation) || 'restriction';
    if (blocks(block, derivation) || (type.kind === 'complex' && blocks(type.block, derivation))) return derivation;
  }
  return undefined;
}

/** The type of the text inside an element of this type, where it holds only text. */
export function textTypeOf(type: Type): SimpleType | undefined {
  return type.kind === 'simple' ? type : type.simpleContent;
}

/** A short name for people: `int`, `Address`, `string[]`. */
export function typeLabel(type: Type, depth = 0): string {
  if (type.kind === 'complex' && type.array && depth < 4) {
    return `${typeLabel(type.array.itemType, depth + 1)}[${','.repeat(type.array.dimensions - 1)}]`;
  }
  if (type.name) return type.name.local;
  if (type.kind === 'simple') return type.itemType ? `list of ${typeLabel(type.itemType)}` : type.builtIn;
  return type.simpleContent ? typeLabel(type.simpleContent) : 'struct';
}

/** A struct whose fields each occur once, such as the parameters of a call. */
export function structOf(kind: 'sequence' | 'all', fields: readonly ElementDeclaration[], min: 0 | 1): ComplexType {
  const particles = fields.map((element): Particle => ({ kind: 'element', element, min, max: 1 }));
  return { kind: 'complex', attributes: [], particle: { kind, particles, min: 1, max: 1 } };
}
