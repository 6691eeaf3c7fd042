import { attribute, type XmlElement } from '../xml/element';
import type { QName } from '../xml/names';
import { encodingAttribute, nameInValue } from './instance';

/** What an encoded array says about itself: SOAP 1.1 section 5.4.2, SOAP 1.2 Part 2 section 3.1.6. */
export interface ArrayHeader {
  itemTypeName?: QName;
  /** For an array of arrays: the `[]` in `xsd:int[][2]`. */
  itemRanks: string;
  /** One for each dimension; NaN where it is left open. */
  sizes: number[];
  offset?: number[];
}

/** This is .NET's limit. Further dimensions are ignored, and the array is then reported as having the wrong length. */
const maxDimensions = 32;

/** `[2,3]` or `2 3`. */
export function coordinates(written: string): number[] {
  return written
    .replace(/[[\]]/g, '')
    .trim()
    .split(/\s*,\s*|\s+/, maxDimensions)
    .map((each) => (/^\d+$/.test(each) ? Number(each) : NaN));
}

export function readArrayHeader(element: XmlElement): ArrayHeader | undefined {
  if (element.attributes.length === 0) return undefined;
  const arrayType = encodingAttribute(element, 'arrayType')?.trim();
  if (arrayType) {
    const [, name = '', itemRanks = '', size = ''] = /^([^[]*)(.*?)(\[[^[]*)?$/s.exec(arrayType) ?? [];
    const offset = encodingAttribute(element, 'offset');
    return {
      itemTypeName: name ? nameInValue(element, name) : undefined,
      itemRanks,
      sizes: coordinates(size),
      offset: offset ? coordinates(offset) : undefined,
    };
  }
  const itemType = encodingAttribute(element, 'itemType');
  const arraySize = encodingAttribute(element, 'arraySize');
  if (itemType === undefined && arraySize === undefined) return undefined;
  return {
    itemTypeName: itemType ? nameInValue(element, itemType) : undefined,
    itemRanks: '',
    sizes: coordinates(arraySize ?? '*'),
  };
}

export function positionOf(item: XmlElement): number[] | undefined {
  const written =
    item.attributes.length > 0 ? (encodingAttribute(item, 'position') ?? attribute(item, 'position')) : undefined;
  return written?.trim().startsWith('[') ? coordinates(written) : undefined;
}

export function capacityOf(sizes: readonly number[]): number {
  return sizes.reduce((product, size) => product * size, 1);
}

/** Why the number of items contradicts the declared size, if it does. A sparse or partial array may have fewer. */
export function lengthFault(element: XmlElement, { sizes, offset }: ArrayHeader): string | undefined {
  const capacity = capacityOf(sizes);
  const count = element.children.length;
  const incomplete = offset !== undefined || element.children.some(positionOf);
  if (Number.isNaN(capacity) || count === capacity || (incomplete && count < capacity)) return undefined;
  return `The array ${element.local} declares a size of ${sizes.join(' by ')} but has ${count} item${count === 1 ? '' : 's'}.`;
}

/** The sizes of an array such as `[0,2]`, whose later dimensions have no row to show them. */
export function hiddenSizes(element: XmlElement): number[] | undefined {
  const { sizes = [] } = readArrayHeader(element) ?? {};
  const isHidden = sizes.includes(0) && sizes.slice(sizes.indexOf(0)).some((size) => size > 0);
  return isHidden && element.children.length === 0 && !sizes.some(Number.isNaN) ? sizes : undefined;
}
