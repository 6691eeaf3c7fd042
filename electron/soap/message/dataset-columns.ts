import { isNumber, scalarText, type InputValue } from './input-value';

const fitsIn = (bits: number, digits: string): boolean => BigInt.asIntN(bits, BigInt(digits)) === BigInt(digits);

/** A double holds any number of up to this many digits exactly. */
const digitsOfDouble = 15;

const significantDigits = (number: string): number => number.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '').length;

/** The built-in type for a column that nothing declares. Text is never taken for a number or a date. */
export function guessColumnType(values: readonly InputValue[]): string {
  if (values.length === 0) return 'string';
  if (values.every((value) => typeof value === 'boolean')) return 'boolean';
  if (values.every((value) => value instanceof Uint8Array)) return 'base64Binary';
  const numbers = values.filter(isNumber).map((value) => scalarText(value) ?? '');
  const specials = values.filter((value) => value === 'INF' || value === '-INF' || value === 'NaN');
  if (numbers.length === 0 || numbers.length + specials.length < values.length) return 'string';
  if (specials.length > 0) return 'double';
  if (numbers.every((number) => /^-?\d+$/.test(number))) {
    if (numbers.every((number) => fitsIn(32, number))) return 'int';
    return numbers.every((number) => fitsIn(64, number)) ? 'long' : 'decimal';
  }
  // The shortest spelling of a double may have up to 17 digits, and reading it as one loses none of them.
  const isDouble = (number: string): boolean =>
    significantDigits(number) <= digitsOfDouble || String(Number(number)) === number;
  return numbers.every(isDouble) ? 'double' : 'decimal';
}
