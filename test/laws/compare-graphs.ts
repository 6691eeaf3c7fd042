import { inspect } from 'node:util';
import { resolved, type Fields, type GraphValue } from './graph';

type Simple = Extract<GraphValue, { kind: 'simple' }>;
type ArrayValue = Extract<GraphValue, { kind: 'array' }>;

function plainDecimal(text: string): string {
  const [, sign, whole, fraction = ''] = /^([+-]?)0*(\d*)(?:\.(\d*?)0*)?$/.exec(text) ?? [];
  if (whole === undefined || text === '') return text;
  return `${sign === '-' && whole + fraction ? '-' : ''}${whole || '0'}.${fraction}`;
}

function inValueSpace({ text, element }: Simple, type = 'string'): unknown {
  const collapsed = text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '');
  if (type === 'string' || type === 'anySimpleType') return text;
  if (type === 'normalizedString') return text.replace(/[\t\r\n]/g, ' ');
  if (type === 'boolean') return { 1: 'true', 0: 'false' }[collapsed] ?? collapsed;
  if (type === 'float' || type === 'double') {
    const number = Number(collapsed.replace('INF', 'Infinity'));
    return type === 'float' ? Math.fround(number) : number;
  }
  if (type === 'QName') return resolved(element, collapsed).join(' ');
  if (type === 'hexBinary') return collapsed.toUpperCase();
  if (type === 'base64Binary') return collapsed.replaceAll(' ', '');
  return /decimal|int|long|short|byte/i.test(type) && !type.startsWith('{') ? plainDecimal(collapsed) : collapsed;
}

const placesIn = ({ items }: ArrayValue) => [...items.keys()].sort((one, other) => one - other).join();
const isMap = ({ type }: { type?: string }) => type === '{http://xml.apache.org/xml-soap}Map';

/** The entries of a map have no order. */
function byKey(entries: GraphValue[]): GraphValue[] {
  const keyOf = (entry: GraphValue) => {
    const key = entry.kind === 'struct' ? entry.fields.get('key')?.[0] : undefined;
    return key?.kind === 'simple' ? String(inValueSpace(key, key.type)) : '';
  };
  return entries.toSorted((one, other) => keyOf(one).localeCompare(keyOf(other)));
}

/**
 * Says where two graphs differ, if they do. Structs and arrays that are shared in one must be shared in the other.
 * A value with no type in the first has its declared type, so the second may name that.
 * `loose` is for the messages of real stacks, which may call the items of any array anyType.
 */
export function graphDifference(
  before: GraphValue,
  after: GraphValue,
  loose = false,
): { kind: string; detail: string } | undefined {
  const forwards = new Map<GraphValue, GraphValue>();
  const backwards = new Map<GraphValue, GraphValue>();
  const differences: { kind: string; detail: string }[] = [];
  const expectSame = (what: string, path: string, was: unknown, is: unknown) => {
    if (!Object.is(was, is))
      differences.push({
        kind: `changed ${what}`,
        detail: `${path}: the ${what} ${inspect(was)} became ${inspect(is)}`,
      });
    return Object.is(was, is);
  };

  const compareFields = (path: string, was: Fields, is: Fields, order: typeof byKey) => {
    for (const name of new Set([...was.keys(), ...is.keys()])) {
      const [ones, others] = [was, is].map((fields) => order(fields.get(name) ?? []));
      if (!expectSame('count', `${path}/${name}`, ones.length, others.length)) continue;
      ones.forEach((one, index) => compare(`${path}/${name}`, one, others[index]));
    }
  };

  const compareArrays = (path: string, was: ArrayValue, is: ArrayValue) => {
    if (!expectSame('size', path, was.sizes.join(), is.sizes.join())) return;
    // SOAP 1.2 cannot say that the items are arrays.
    if (was.itemType && was.itemType !== 'Array' && !(loose && was.itemType === 'anyType'))
      expectSame('item type', path, was.itemType, is.itemType ?? 'anyType');
    if (!expectSame('places', path, placesIn(was), placesIn(is))) return;
    for (const [index, item] of was.items) compare(`${path}[${index}]`, item, is.items.get(index));
  };

  const compare = (path: string, was: GraphValue, is: GraphValue): void => {
    // With no attributes to mark it, an array looks like a struct or like empty text.
    if (
      is.kind === 'array' &&
      (was.kind === 'struct' || (was.kind === 'simple' && !was.text.trim())) &&
      was.fields.size <= 1
    ) {
      const items = [...was.fields.values()].flat();
      return compareArrays(path, { kind: 'array', sizes: [items.length], items: new Map(items.entries()) }, is);
    }
    if (!expectSame('kind', path, was.kind, is.kind) || was.kind === 'nil' || is.kind === 'nil') return;
    if (was.kind !== 'simple') {
      const [known, knownBack] = [forwards.get(was), backwards.get(is)];
      if (known || knownBack) return void expectSame('sharing', path, true, known === is && knownBack === was);
      forwards.set(was, is);
      backwards.set(is, was);
    }
    if (was.kind === 'array' || is.kind === 'array') return compareArrays(path, was as ArrayValue, is as ArrayValue);
    if (was.type && !expectSame('type', path, was.type, is.type)) return;
    if (was.kind === 'simple' && is.kind === 'simple')
      expectSame('value', path, inValueSpace(was, is.type), inValueSpace(is, is.type));
    compareFields(path, was.fields, is.fields, isMap(is) ? byKey : (values) => values);
  };

  compare('', before, after);
  return differences[0];
}
