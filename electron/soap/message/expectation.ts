import type { TypedBy } from '#shared/values';
import type { ElementDeclaration, Type } from '../xsd/model';

/** What an element's surroundings say about it, before the element itself is looked at. */
export interface Expectation {
  readonly type?: Type;
  readonly typedBy: TypedBy;
  readonly nilAsEmpty?: boolean;
  /** The contract's default or fixed value, which is what an empty element means. */
  readonly whenEmpty?: string;
  /** A user's mapping of the element, which outranks its own `xsi:type`. */
  readonly forced?: boolean;
  /** For an array's item: its type in the contract. The array may have declared a more specific one. */
  readonly declared?: Type;
  /** The call's style is literal XML, which a parameter keeps unless it names another. */
  readonly literalXml?: boolean;
}

export const nothingExpected: Expectation = { typedBy: 'none' };

const expectations = new WeakMap<ElementDeclaration, Expectation>();

export function expecting(declaration: ElementDeclaration | undefined): Expectation {
  if (!declaration) return nothingExpected;
  const known = expectations.get(declaration);
  if (known) return known;
  const expectation: Expectation = {
    type: declaration.type,
    typedBy: declaration.mapped ? 'mapping' : 'wsdl',
    whenEmpty: declaration.fixed ?? declaration.default,
    nilAsEmpty: declaration.nilAsEmpty,
  };
  expectations.set(declaration, expectation);
  return expectation;
}

/** The type that the contract gives the place. What an array says of its items is the message's word. */
export function declaredBy(expected: Expectation): Type | undefined {
  return expected.declared ?? (expected.typedBy === 'array' ? undefined : expected.type);
}
