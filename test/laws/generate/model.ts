// The generator's own picture of a schema. It says only enough to write instances that are likely to be valid.
import type { Forms } from './built-ins';
import type { Tag } from './tags';

interface AnyKindOfType {
  name?: string;
  /** Absent for a built-in type. */
  definition?: Tag;
  /** The types that `xsi:type` may name in its place. */
  derived: Type[];
}

export interface SimpleType extends AnyKindOfType, Forms {
  kind: 'simple';
  /** The built-in type that it restricts, or else `list` or `union`. */
  base: string;
}

export interface ComplexType extends AnyKindOfType {
  kind: 'complex';
  /** The namespace of the schema that defines it. */
  home: string;
  abstract?: boolean;
  mixed?: boolean;
  particle?: Particle;
  text?: SimpleType;
  attributes: Attribute[];
  anyAttribute?: Wildcard;
}

export type Type = SimpleType | ComplexType | { kind: 'any'; name: string; derived: Type[]; definition?: undefined };

export interface ValueConstraint {
  default?: string;
  fixed?: string;
}

export interface Attribute extends ValueConstraint {
  name: string;
  type: SimpleType;
  global?: boolean;
  use?: 'required' | 'prohibited';
}

export interface Element extends ValueConstraint {
  kind: 'element';
  name: string;
  type: Type;
  global?: boolean;
  nillable?: boolean;
  abstract?: boolean;
  block?: string;
  substitutes: Element[];
  constraints?: Tag[];
  /** Changes a new instance so that it meets the identity constraints. */
  settle?: (node: Node) => void;
}

export interface Wildcard {
  kind: 'wildcard';
  namespace: string;
  processContents: string;
  /** Some of the namespaces that it lets in. */
  allowed: string[];
}

export interface Group {
  kind: 'sequence' | 'choice' | 'all';
  particles: Particle[];
  /** Set for a global group. */
  name?: string;
}

export interface Particle {
  term: Element | Wildcard | Group;
  min: number;
  max: number;
}

/** An element of an instance. `near` has other values to try in a mutant. */
export interface Node {
  name: string;
  attributes: { name: string; value: string; near?: string[] }[];
  children: (Node | string)[];
  near?: string[];
  /** White space may be added between the children. */
  elementOnly?: boolean;
}

export const isNode = (child: Node | string): child is Node => typeof child !== 'string';
export const nodesIn = (node: Node): Node[] => [node, ...node.children.filter(isNode).flatMap(nodesIn)];
