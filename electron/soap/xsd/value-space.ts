import { resolveName, type NamespaceScope } from '../xml/element';
import { clark, localPart } from '../xml/names';
import { haveOrder, compareMoments, momentOf, withoutEndZeros } from './calendar';
import { compareValues, durationParts, lexicalSpace } from './lexical';
import type { SimpleType } from './model';

/** One value of a type that is neither a list nor a union. Its white space is already normalized. */
export interface Atom {
  readonly type: SimpleType;
  readonly text: string;
}

const primitives = new Set(['anySimpleType', 'boolean', 'hexBinary', 'base64Binary', 'anyURI', 'QName', 'NOTATION']);

/** Values of different primitive types are never equal, even if they are written alike. */
function primitiveOf({ builtIn }: SimpleType): string {
  const { order } = lexicalSpace(builtIn);
  if (order === 'decimal') return 'decimal';
  return order || primitives.has(builtIn) ? builtIn : 'string';
}

export const isNameType = ({ builtIn }: SimpleType): boolean => builtIn === 'QName' || builtIn === 'NOTATION';

function floatOf(builtIn: string, text: string): number {
  const value = Number(text.replace('INF', 'Infinity'));
  return builtIn === 'float' ? Math.fround(value) : value;
}

/** The digits of a decimal before and after its point, without the zeros that mean nothing. */
export function digitsOf(decimal: string): [whole: string, fraction: string] {
  const [whole = '', fraction = ''] = decimal.replace(/^[+-]?0*/, '').split('.');
  return [whole, withoutEndZeros(fraction)];
}

/** One spelling for all the ways to write a value. Without a scope, a QName's prefix is left out. */
function canonical(primitive: string, text: string, scope: NamespaceScope | undefined): string {
  switch (primitive) {
    case 'boolean':
      return String(text === 'true' || text === '1');
    case 'decimal': {
      const digits = digitsOf(text).join('.');
      return text.startsWith('-') && digits !== '.' ? `-${digits}` : digits;
    }
    case 'float':
    case 'double':
      return String(floatOf(primitive, text));
    case 'duration':
      return Object.values(durationParts(text)).join(' ');
    case 'hexBinary':
      return text.toUpperCase();
    case 'base64Binary':
      return text.replaceAll(' ', '');
    case 'QName':
    case 'NOTATION': {
      const name = scope && resolveName(scope, text);
      return name ? clark(name) : localPart(text);
    }
    default: {
      const moment = lexicalSpace(primitive).order === 'time' && momentOf(primitive, text);
      return moment ? Object.values(moment).join(' ') : text;
    }
  }
}

/** A text that two atoms share only if they are the same value. */
export function atomKey({ type, text }: Atom, scope: NamespaceScope | undefined): string {
  const primitive = primitiveOf(type);
  return `${primitive} ${canonical(primitive, text, scope)}`;
}

/** Like `compareValues`, but in the exact order of XML Schema, which leaves more pairs without one. */
export function compareInValueSpace(builtIn: string, a: string, b: string): number {
  const { order } = lexicalSpace(builtIn);
  if (order === 'float') {
    const [left, right] = [floatOf(builtIn, a), floatOf(builtIn, b)];
    return left === right || Object.is(left, right) ? 0 : left - right;
  }
  // Rounding keeps the order, so only decimals that round to the same number need the slow, exact way.
  if (order === 'decimal') return Number(a) - Number(b) || compareValues(builtIn, a, b);
  if (order !== 'time') return compareValues(builtIn, a, b);
  const [left, right] = [momentOf(builtIn, a), momentOf(builtIn, b)];
  return left && right && haveOrder(left, right) ? compareMoments(left, right) : NaN;
}
