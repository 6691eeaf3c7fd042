import { LosslessNumber, parse } from 'lossless-json';
import { isRecord } from '#shared/collections';
import { LatherError, messageOf } from '#shared/errors';

/** A value to encode: JSON, in which a number may keep its digits and a file has become its bytes. */
export type InputValue =
  null | boolean | number | bigint | string | LosslessNumber | Uint8Array | InputValue[] | InputObject;
export interface InputObject {
  [key: string]: InputValue | undefined;
}

export function isInputObject(value: unknown): value is InputObject {
  return isRecord(value) && !(value instanceof LosslessNumber) && !(value instanceof Uint8Array);
}

/** The text of a value that is not a container. */
export function scalarText(value: InputValue): string | undefined {
  if (value instanceof LosslessNumber) return value.value;
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value).replace('Infinity', 'INF');
  return typeof value === 'object' ? undefined : String(value);
}

/** Rewrites a JSON number without an exponent or trailing zeros: 1e-7 becomes 0.0000001, and 5.0 becomes 5. */
export function plainDecimal(number: string): string {
  const [, sign, whole, fraction = '', exponent = '0'] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d{1,3}))?$/i.exec(number) ?? [];
  if (whole === undefined) return number;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(0, 1 - point)) + (whole + fraction).padEnd(point, '0');
  const before = digits.slice(0, Math.max(point, 1)).replace(/^0+(?=\d)/, '');
  const after = digits.slice(Math.max(point, 1)).replace(/(?<!0)0+$/, '');
  return `${sign}${before}${after && `.${after}`}`;
}

export function isNumber(value: InputValue): boolean {
  return value instanceof LosslessNumber || typeof value === 'number' || typeof value === 'bigint';
}

export function parseInputObject(json: string, what: string): InputObject {
  let value: unknown;
  try {
    value = parse(json);
  } catch (error) {
    throw new LatherError(
      'usage',
      `${what} is not valid JSON: ${messageOf(error)}.`,
      `Write an object such as '{"symbol": "ACME"}', or @file to read one.`,
    );
  }
  if (isInputObject(value)) return value;
  throw new LatherError('usage', `${what} must be a JSON object.`, `Name each value, as in '{"symbol": "ACME"}'.`);
}
