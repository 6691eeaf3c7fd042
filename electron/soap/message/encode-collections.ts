import { qname } from '../xml/names';
import { element, type ElementNode } from '../xml/writer';
import { anyType } from '../xsd/built-in-types';
import { typeLabel, type ComplexType, type Type } from '../xsd/model';
import type { Encoder } from './encoder';
import { isInputObject, type InputValue } from './input-value';
import { fieldsOf } from '../xsd/fields';
import { fillStruct } from './encode-struct';

const isAbsent = (item: InputValue): boolean =>
  isInputObject(item) && item.$absent === true && Object.keys(item).length === 1;

export function fillArray(
  encoder: Encoder,
  node: ElementNode,
  type: ComplexType,
  value: InputValue,
  path: string,
): void {
  const { annotator } = encoder;
  const { itemType = anyType, dimensions = 1, itemName = 'item' } = type.array ?? {};
  const given = encoder.givenSizes.get(node);
  const sizes: number[] = [];
  let items = [value];
  for (let dimension = 0; dimension < dimensions; dimension++) {
    const rows = items.filter((row) => Array.isArray(row));
    sizes.push(rows[0]?.length ?? given?.[dimension] ?? 0);
    if (rows.length < items.length || rows.some((row) => row.length !== sizes[dimension])) {
      const shape = dimensions > 1 ? `an array of ${dimensions} dimensions, its rows equally long` : 'an array';
      encoder.misfit(path, `must be ${shape} (${typeLabel(type)})`, 'Write it in [square brackets].');
      return;
    }
    items = rows.flat();
  }
  if (given && given.join() !== sizes.join())
    encoder.misfit(
      path,
      `has a size of ${sizes.join(' by ')}, which is not what "$sizes" says`,
      'Correct one of the two.',
    );
  if (fillAsDefined(encoder, node, type, items, path)) return;
  const isSparse = items.some(isAbsent);
  if (isSparse && annotator.version === '1.2')
    encoder.misfit(path, 'has gaps, which SOAP 1.2 cannot express', 'Write null for an item that has no value.');

  node.attributes.push(...annotator.array(type, itemType, sizes));
  node.children = items.flatMap((item, index) => {
    if (isAbsent(item)) return [];
    const child = encoder.element(qname('', itemName), { type: itemType }, item, `${path}[${index}]`);
    if (isSparse) annotator.position(child, coordinatesOf(index, sizes));
    return [child];
  });
  // With no item to carry a position, only the offset tells a sparse array from one whose size is wrong.
  if (isSparse && node.children.length === 0) node.attributes.push(annotator.offset(sizes.map(() => 0)));
}

/** In a literal message the contract's own definition of Apache's Map or Vector names the items. */
function fillAsDefined(encoder: Encoder, node: ElementNode, type: Type, items: InputValue[], path: string): boolean {
  const defined = encoder.annotator.encoded ? undefined : encoder.registry.schemas?.asDefined(type);
  const [field] = defined !== type && defined?.kind === 'complex' ? fieldsOf(defined).repeating : [];
  if (!defined || !field) return false;
  fillStruct(encoder, node, defined, { [field.element.name.local]: items }, path);
  return true;
}

function coordinatesOf(index: number, sizes: readonly number[]): number[] {
  return sizes.map((size, dimension) => {
    const stride = sizes.slice(dimension + 1).reduce((product, each) => product * each, 1);
    return Math.floor(index / stride) % size;
  });
}

export function fillMap(encoder: Encoder, node: ElementNode, type: Type, value: InputValue, path: string): void {
  const pairs: InputValue = isInputObject(value)
    ? Object.entries(value)
        .filter(([key]) => key !== '$type' && key !== '$id')
        .map(([key, each]) => ({ key, value: each }))
    : value;
  const isPair = (pair: InputValue): boolean =>
    isInputObject(pair) && Object.keys(pair).every((key) => key === 'key' || key === 'value');
  if (!Array.isArray(pairs) || !pairs.every(isPair)) {
    encoder.misfit(path, 'must be an object, or an array of {key, value}', 'It is an Apache map.');
    return;
  }
  if (fillAsDefined(encoder, node, type, pairs, path)) return;
  node.children = pairs.filter(isInputObject).map((pair, index) => {
    const part = (name: string): ElementNode =>
      encoder.element(qname('', name), { type: anyType }, pair[name] ?? null, `${path}[${index}].${name}`);
    return element('item', [], [part('key'), part('value')]);
  });
}
