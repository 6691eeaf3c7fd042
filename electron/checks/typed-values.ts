import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import { suggestion } from '../soap/xml/suggestion';
import { isSameValue } from '../soap/xsd/check-value';
import { compareValues, lexicalSpace } from '../soap/xsd/lexical';
import type { SimpleType } from '../soap/xsd/model';

const zone = /(Z|[+-]\d\d:\d\d)$/;
const fractionOf = (time: string): number => Number(/\.\d+/.exec(time)?.[0] ?? 0);

/** A date or a time as a dateTime, so that their zones count. */
function asDateTime(type: string, text: string): string {
  if (type === 'time') return `2000-01-01T${text}`;
  const [written = ''] = zone.exec(text) ?? [];
  return type === 'date' ? `${text.slice(0, text.length - written.length)}T00:00:00${written}` : text;
}

/** Compares two values, and gives NaN if they have no order. Untyped texts have one if both read as the same kind. */
export function order(actual: string, wanted: string, builtIn: string | undefined): number {
  const a = actual.trim();
  const b = wanted.trim();
  const own = builtIn && lexicalSpace(builtIn).order === 'time' ? [builtIn] : [];
  const type = ['decimal', 'double', 'dateTime', 'date', 'time', 'duration', ...own].find((each) =>
    [a, b].every((text) => lexicalSpace(each).accepts(text)),
  );
  if (!type) return NaN;
  if (type !== 'dateTime' && type !== 'date' && type !== 'time') return compareValues(type, a, b);
  if (zone.test(a) !== zone.test(b))
    throw new LatherError(
      'invalid-value',
      `${a} and ${b} cannot be compared, because only one of them has a time zone.`,
      `Write the expected value ${zone.test(a) ? 'with' : 'without'} a zone.`,
    );
  // Date drops what is finer than a millisecond.
  return compareValues('dateTime', asDateTime(type, a), asDateTime(type, b)) || fractionOf(a) - fractionOf(b);
}

/** Reads a boolean in either case, because a spreadsheet writes TRUE and FALSE. */
function truthOf(text: string): boolean | undefined {
  if (/^\s*(true|1)\s*$/i.test(text)) return true;
  return /^\s*(false|0)\s*$/i.test(text) ? false : undefined;
}

/**
 * Refuses an expected value that no value of the type could equal. An empty one asks only whether there is any text.
 */
export function requireOfType(wanted: string, type: SimpleType): void {
  const text = wanted.trim();
  if (text === '') return;
  const space = lexicalSpace(type.builtIn);
  const refuse = (expectation: string, hint = ''): LatherError =>
    new LatherError('invalid-value', `The expected value "${wanted}" is not ${expectation}.`, hint);
  if (type.builtIn === 'boolean' && truthOf(text) === undefined) throw refuse('a boolean', 'Write true or false.');
  const isNumeric = space.order === 'decimal' || space.order === 'float';
  if (isNumeric && !lexicalSpace('double').accepts(text))
    throw refuse('a number', 'Write it with a point and with no other separator, as in 1234.5.');
  if (!isNumeric && space.order && !space.accepts(text)) throw refuse(space.expectation);
}

export function requireListedValue(wanted: string, type: SimpleType): void {
  const { enumeration } = type.facets;
  if (!enumeration || wanted === '' || enumeration.some((allowed) => isSameValue(type, allowed, wanted))) return;
  throw new LatherError(
    'invalid-value',
    `The expected value "${wanted}" is not one that the contract allows.`,
    suggestion(wanted, enumeration) ?? `It allows ${listOf(enumeration, 'and')}.`,
  );
}

/** Compares by value where the type allows several spellings, such as 1.50 and 1.5, and otherwise exactly. */
export function isEqual(actual: string, wanted: string, type: SimpleType | undefined): boolean {
  if (actual === wanted) return true;
  if (!type) return /^(true|false)$/.test(actual) && actual === wanted.toLowerCase();
  requireOfType(wanted, type);
  requireListedValue(wanted, type);
  if (type.builtIn === 'boolean') return truthOf(actual) === truthOf(wanted);
  return lexicalSpace(type.builtIn).order !== undefined && order(actual, wanted, type.builtIn) === 0;
}
