// JSON in which every number keeps the digits that it was written with.
import { parse } from 'lossless-json';
import { LatherError, messageOf } from '#shared/errors';

export class JsonNumber {
  constructor(readonly digits: string) {}
}

export interface JsonObject {
  [name: string]: Json;
}
export type Json = null | boolean | string | JsonNumber | Json[] | JsonObject;

export const isJsonObject = (value: Json | undefined): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof JsonNumber);

const isParsed = (value: unknown): value is Json => value !== undefined;

/** The value, or why the text is not JSON. Of two members with one name the last counts, as in nearly every reader. */
export function readJson(text: string): { value: Json } | { why: string } {
  try {
    const value = parse(text, undefined, {
      parseNumber: (digits) => new JsonNumber(digits),
      onDuplicateKey: ({ newValue }) => newValue,
    });
    return isParsed(value) ? { value } : { why: 'It is empty.' };
  } catch (error) {
    return { why: error instanceof RangeError ? 'It is nested too deeply.' : `${messageOf(error)}.` };
  }
}

export function requireJson(text: string, what: string): Json {
  const read = readJson(text);
  if ('value' in read) return read.value;
  throw new LatherError('invalid-value', `${what} is not JSON. ${read.why}`, '');
}

export function writeJson(value: Json): string {
  if (value instanceof JsonNumber) return value.digits;
  if (Array.isArray(value)) return `[${value.map(writeJson).join(',')}]`;
  if (!isJsonObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([name, member]) => `${JSON.stringify(name)}:${writeJson(member)}`);
  return `{${members.join(',')}}`;
}

/** A string as it is, and anything else as JSON. */
export const textOfJson = (value: Json): string => (typeof value === 'string' ? value : writeJson(value));

/** A number as 0.digits times ten to the power of `scale`, with no zero at either end of the digits. */
function normalized({ digits: written }: JsonNumber): { sign: number; digits: string; scale: number } {
  const [, minus, whole = '', fraction = '', exponent = '0'] = /^(-)?(\d*)\.?(\d*)(?:e(.*))?$/i.exec(written) ?? [];
  const significant = (whole + fraction).replace(/^0+/, '');
  const digits = significant.replace(/(?<!0)0+$/, '');
  const sign = minus ? -1 : 1;
  return { sign: digits === '' ? 0 : sign, digits, scale: significant.length - fraction.length + Number(exponent) };
}

export function compareNumbers(left: JsonNumber, right: JsonNumber): number {
  const a = normalized(left);
  const b = normalized(right);
  if (a.sign !== b.sign || a.sign === 0) return a.sign - b.sign;
  return a.sign * (a.scale - b.scale || Number(a.digits > b.digits) - Number(a.digits < b.digits));
}

/** Numbers are compared by value, and the members of an object in any order. */
export function isSameJson(a: Json | undefined, b: Json | undefined): boolean {
  if (a instanceof JsonNumber && b instanceof JsonNumber) return compareNumbers(a, b) === 0;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => isSameJson(item, b[index]));
  if (!isJsonObject(a) || !isJsonObject(b)) return a === b;
  const names = Object.keys(a);
  return (
    names.length === Object.keys(b).length &&
    names.every((name) => Object.hasOwn(b, name) && isSameJson(a[name], b[name]))
  );
}

const deepestIndent = 40;

/** Changes only the white space of valid JSON, so that what is shown is what came. */
export function indentJson(text: string): string {
  let depth = 0;
  const newLine = (): string => `\n${'  '.repeat(Math.min(depth, deepestIndent))}`;
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\[\s*\]|\{\s*\}|\s+|[[\]{},:]/g, (token) => {
    if (token === '{' || token === '[') {
      depth++;
      return token + newLine();
    }
    if (token === '}' || token === ']') {
      depth--;
      return newLine() + token;
    }
    if (token === ',') return token + newLine();
    if (token === ':') return ': ';
    return token.startsWith('"') ? token : token.replace(/\s/g, '');
  });
}
