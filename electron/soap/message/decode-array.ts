import { report } from '../xml/element';
import { withRanks } from '../xsd/built-in-types';
import { isOpen, type Type } from '../xsd/model';
import { capacityOf, lengthFault, positionOf, type ArrayHeader } from './array-header';
import type { Decoder } from './decoder';
import { nothingExpected, type Expectation } from './expectation';
import { isUnread } from './instance';
import type { ArrayValue, Origin, Value } from './value';

export function decodeArray(
  decoder: Decoder,
  origin: Origin,
  header: ArrayHeader | undefined,
  expected: Expectation,
): ArrayValue {
  const { element } = origin;
  const itemExpectation = expectationOfItems(decoder, origin, header, expected);
  const children = element.children.filter((item) => !isUnread(item));
  const decoded = children.map((item) => decoder.accessor(item, itemExpectation));
  const shape = origin.type?.kind === 'complex' ? origin.type.array : undefined;
  const sizes = header?.sizes ?? [NaN];
  const itemType = itemExpectation.type;
  // The item type that the array declares is more specific than a bare soapenc:Array.
  const generic = itemType && (!shape || (isOpen(shape.itemType) && origin.type?.name?.local === 'Array'));
  const type: Type | undefined = generic ? withRanks(() => itemType, `[${','.repeat(sizes.length - 1)}]`) : origin.type;
  const array = (items: ArrayValue['items']): ArrayValue => ({
    kind: 'array',
    element,
    type,
    declared: origin.declared,
    typedBy: origin.typedBy === 'none' ? 'array' : origin.typedBy,
    items,
  });

  const lengthProblem = header && lengthFault(element, header);
  if (lengthProblem) report(element, 'array-length', 'warning', lengthProblem, element.local);
  const positions = children.map(positionOf);
  const incomplete = header?.offset !== undefined || positions.some(Boolean);
  if (!incomplete && (sizes.length === 1 || lengthProblem)) return array(decoded);

  const strides = sizes.map((_size, dimension) => capacityOf(sizes.slice(dimension + 1)));
  const flatten = (at: number[]): number =>
    at.reduce((sum, coordinate, dimension) => sum + coordinate * (strides[dimension] ?? NaN), 0);
  let next = header?.offset ? flatten(header.offset) : 0;
  const indexes: number[] = [];
  for (const position of positions) {
    const index = position ? flatten(position) : next;
    next = index + 1;
    indexes.push(next - 1);
  }
  const length = indexes.reduce((most, index) => Math.max(most, index + 1), capacityOf(sizes) || 0);
  const rows = sizes.slice(0, -1).reduce((count, size) => count * (size || 1), 1);

  const usable = !indexes.some(Number.isNaN) && !strides.some(Number.isNaN) && new Set(indexes).size === indexes.length;
  if (!usable || !decoder.allowGaps(Math.max(length, rows) - decoded.length)) {
    const why = usable ? 'has too many gaps to lay out' : 'has sizes or positions that make no sense';
    report(
      element,
      'array-length',
      'warning',
      `The array ${element.local} ${why}, so its items are listed in the order written.`,
      element.local,
    );
    return array(decoded);
  }
  const flat = Array.from<Value | undefined>({ length });
  indexes.forEach((index, item) => {
    flat[index] = decoded[item];
  });

  const nest = (items: ArrayValue['items'], dimension: number): ArrayValue => {
    const stride = strides[dimension] ?? 1;
    if (dimension === sizes.length - 1) return array(items);
    const count = stride === 0 ? sizes[dimension] || 0 : Math.ceil(items.length / stride);
    return array(
      Array.from({ length: count }, (_row, row) => nest(items.slice(row * stride, (row + 1) * stride), dimension + 1)),
    );
  };
  return nest(flat, 0);
}

function expectationOfItems(
  decoder: Decoder,
  { type, typedBy }: Origin,
  header: ArrayHeader | undefined,
  expected: Expectation,
): Expectation {
  const itemTypeOf = (array: Type | undefined): Type | undefined =>
    array?.kind === 'complex' ? array.array?.itemType : undefined;
  const declared = itemTypeOf(type);
  const contractItemType = expected.typedBy === 'array' ? itemTypeOf(expected.declared) : itemTypeOf(expected.type);
  const { itemTypeName, itemRanks = '' } = header ?? {};
  const own = itemTypeName && decoder.itemTypeNamed(itemTypeName, itemRanks);
  const specific = declared !== undefined && !isOpen(declared);
  const declaredTypeWins = own && specific && (isOpen(own) || expected.forced);
  if (own && !declaredTypeWins) return { type: own, typedBy: 'array', declared: contractItemType };
  if (!declared) return nothingExpected;
  return { type: declared, typedBy: typedBy === 'xsi:type' ? 'array' : typedBy, declared: contractItemType };
}
