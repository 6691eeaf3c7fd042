import { fractionLength, isIntegerType, lexicalSpace, scaled, secondsIn } from './lexical';
import type { Facets, SimpleType } from './model';

/** Values that are likely to lie within the type's bounds. The caller checks them. */
export function* withinRange({ builtIn, facets }: SimpleType): Generator<string> {
  const { order } = lexicalSpace(builtIn);
  const { minInclusive, maxInclusive, minExclusive, maxExclusive } = facets;
  if (order === 'time' || order === 'duration') {
    yield* [minInclusive, maxInclusive].filter((bound) => bound !== undefined);
    if (order === 'time') yield* calendarValuesWithin(builtIn, facets);
    else yield* pointsWithin(facets, secondsIn, [31 * day, 1]).map(durationOf);
    return;
  }
  yield* ['1', '0', '-1'];
  for (const [bound, step] of [
    [minInclusive, 0n],
    [minExclusive, 1n],
    [maxInclusive, 0n],
    [maxExclusive, -1n],
  ] as const) {
    if (bound === undefined) continue;
    yield bound;
    if (!lexicalSpace('decimal').accepts(bound)) continue;
    for (const extraDigits of isIntegerType(builtIn) ? [0] : [0, 1, 3]) {
      const scale = fractionLength(bound) + extraDigits;
      yield unscaled(scaled(bound, scale) + step, scale);
    }
  }
  if (order === 'float')
    yield* pointsWithin(facets, Number, [Math.abs(Number(minExclusive ?? maxExclusive))]).map(String);
}

/** The same number with more zeros, for a pattern that demands a width. */
export function* respellings(number: string): Generator<string> {
  const [, sign, whole = '', fraction = ''] = /^([+-]?)(\d+)(?:\.(\d+))?$/.exec(number) ?? [];
  if (sign === undefined) return;
  for (let width = whole.length; width <= 20; width++) {
    for (let places = fraction.length; places <= 6; places++)
      yield `${sign}${whole.padStart(width, '0')}${places > 0 ? `.${fraction.padEnd(places, '0')}` : ''}`;
  }
}

/** The numbers after this one and then those before it, in steps of one and then of its last digit. */
export function* countingFrom(number: string, most: number): Generator<string> {
  if (!lexicalSpace('decimal').accepts(number)) return;
  const scale = fractionLength(number);
  const one = 10n ** BigInt(scale);
  for (const step of scale > 0 ? [one, 1n, -1n] : [1n, -1n]) {
    for (let count = 1n; count < most; count++) yield unscaled(scaled(number, scale) + count * step, scale);
  }
}

const day = 86_400;

const durationOf = (seconds: number): string => `${seconds < 0 ? '-' : ''}PT${Math.abs(seconds)}S`;

/** The points that lie one step within either bound, for each of the steps, and then the midpoint of the bounds. */
function pointsWithin(facets: Facets, measure: (bound: string) => number, steps: number[]): number[] {
  const low = measure(facets.minExclusive ?? facets.minInclusive ?? 'none');
  const high = measure(facets.maxExclusive ?? facets.maxInclusive ?? 'none');
  return [...steps.flatMap((step) => [low + step, high - step]), low / 2 + high / 2].filter(Number.isFinite);
}

/** Where each calendar type's text lies in a full date and time, and what it writes before that. */
const calendarSpans: Record<string, [start: number, end: number, lead: string]> = {
  dateTime: [0, 19, ''],
  date: [0, 10, ''],
  time: [11, 19, ''],
  gYearMonth: [0, 7, ''],
  gYear: [0, 4, ''],
  gMonthDay: [5, 10, '--'],
  gMonth: [5, 7, '--'],
  gDay: [8, 10, '---'],
};

function calendarValuesWithin(builtIn: string, facets: Facets): string[] {
  const [start, end, lead] = calendarSpans[builtIn] ?? [0, 19, ''];
  const filler = '2000-01-01T00:00:00Z';
  const zone = /(?:Z|[+-]\d\d:\d\d)$/.exec(facets.minExclusive ?? facets.maxExclusive ?? '')?.[0] ?? '';
  const seconds = (bound: string): number => {
    if (!lexicalSpace(builtIn).accepts(bound)) return NaN;
    const fields = bound.slice(lead.length, lead.length + end - start);
    return Date.parse(filler.slice(0, start) + fields + filler.slice(end)) / 1000;
  };
  return pointsWithin(facets, seconds, [366 * day, 31 * day, day, 3600, 1]).map(
    (moment) => lead + new Date(moment * 1000).toISOString().slice(start, end) + zone,
  );
}

function unscaled(units: bigint, scale: number): string {
  const digits = `${units < 0 ? -units : units}`.padStart(scale + 1, '0');
  return `${units < 0 ? '-' : ''}${scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`;
}
