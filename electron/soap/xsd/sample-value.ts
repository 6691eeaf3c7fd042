import { remember } from '#shared/collections';
import { checkValue, valueKey } from './check-value';
import { lexicalSpace } from './lexical';
import type { SimpleType } from './model';
import { compilePattern, type Pattern } from './pattern';
import { countingFrom, respellings, withinRange } from './sample-range';

const samples = new WeakMap<SimpleType, string>();
const longestSample = 4096;

/** A value that meets all of the type's facets: the first of its candidates that the type accepts. */
export function sampleValue(type: SimpleType): string {
  return remember(samples, type, () => {
    let first: string | undefined;
    for (const candidate of candidates(type)) {
      if (checkValue(type, candidate) === undefined) return candidate;
      first ??= candidate;
    }
    return first ?? '';
  });
}

/** Valid values that all differ from each other, the usual sample first. For keys and IDs. */
export function* distinctValues(type: SimpleType): Generator<string, undefined> {
  const seen = new Set<string>();
  for (const candidate of variations(type)) {
    const key = checkValue(type, candidate) === undefined ? valueKey(type, candidate) : undefined;
    if (key === undefined || seen.has(key)) continue;
    seen.add(key);
    yield candidate;
  }
}

const mostVariations = 20_000;
const alphabet = '1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

function* variations(type: SimpleType): Generator<string> {
  const sample = sampleValue(type);
  const { enumeration, length, minLength = length ?? 1 } = type.facets;
  yield sample;
  if (enumeration) return yield* enumeration;
  if (type.builtIn === 'boolean') return yield* ['true', 'false', '1', '0'];
  for (const member of type.memberTypes ?? []) yield* distinctValues(member);
  if (type.itemType)
    for (const item of distinctValues(type.itemType))
      yield `${item} `.repeat(Math.min(minLength || 1, longestSample)).trim();
  const { order } = lexicalSpace(type.builtIn);
  if (order === 'decimal' || order === 'float') yield* countingFrom(sample, mostVariations);
  else if (!order && checkValue(type, `${sample}2`) === undefined)
    for (let count = 2; count < mostVariations; count++) yield `${sample}${count}`;
  yield* withCharactersChanged(sample);
  yield* candidates(type);
}

/** The text with one character changed, from its end backwards, and then with two neighbours changed. */
function* withCharactersChanged(text: string): Generator<string> {
  const characters = Array.from(text);
  const changed = (at: number, ...others: string[]): string =>
    [...characters.slice(0, at), ...others, ...characters.slice(at + others.length)].join('');
  const places = characters
    .map((_, at) => at)
    .reverse()
    .slice(0, 32);
  for (const at of places) {
    // The next codes are likely to be in the same class or block.
    const code = characters[at]?.codePointAt(0) ?? 0;
    const following = Array.from({ length: code > 0x7f && code < 0xd700 ? 60 : 0 }, (_, step) =>
      String.fromCodePoint(code + step),
    );
    for (const other of [...following, ...alphabet.split('')]) yield changed(at, other);
  }
  for (const at of places.slice(1, 5))
    for (const first of alphabet) for (const second of alphabet) yield changed(at, first, second);
}

/** The pattern's example, with the template's character wherever the pattern allows it. */
function towards(template: string, example: string, pattern: Pattern): string {
  let text = example;
  for (let at = 0; at < Math.min(text.length, template.length); at++) {
    const changed = text.slice(0, at) + template.charAt(at) + text.slice(at + 1);
    if (pattern.matches(changed)) text = changed;
  }
  return text;
}

/** A pattern's own examples seldom have a real month or day, or lie within bounds. These borrow from values that do. */
function* patternedValues(type: SimpleType, pattern: Pattern): Generator<string> {
  const { example } = lexicalSpace(type.builtIn);
  // Where the pattern begins with `.*`, its shortest example is the end that it demands.
  const ending = pattern.example(0, 0);
  for (let length = example.length; length > 0; length--) yield example.slice(0, length) + ending;
  // With 01 and 10 in every field, a digit that the pattern sets rarely makes the field too large.
  const templates = [example, ...withinRange(type), example.replace(/\d\d/g, '01'), example.replace(/\d\d/g, '10')];
  for (const template of templates) {
    for (const more of [0, 1, -1, 6, 5, 4, 2, 3]) {
      for (let variant = 0; variant < 4; variant++)
        yield towards(template, pattern.example(template.length + more, variant), pattern);
    }
  }
}

const items = new WeakMap<SimpleType, string>();

/** White space would split an item of a list. */
function sampleItem(type: SimpleType): string {
  return remember(items, type, () => {
    for (const value of distinctValues(type)) if (/^[^ \t\r\n]+$/.test(value)) return value;
    return sampleValue(type);
  });
}

function* candidates(type: SimpleType): Generator<string> {
  const { enumeration = [], patterns = [], length, minLength = 0, maxLength = Infinity } = type.facets;
  const fit = (wanted: number): number => Math.min(length ?? Math.max(wanted, minLength), maxLength, longestSample);
  yield* enumeration.filter(Boolean);
  yield* enumeration;
  for (const member of type.memberTypes ?? []) yield sampleValue(member);

  const { example, order } = lexicalSpace(type.builtIn);
  if (type.itemType) yield Array.from({ length: fit(1) }, sampleItem.bind(undefined, type.itemType)).join(' ');
  else if (type.builtIn === 'hexBinary') yield example.repeat(fit(1));
  else if (type.builtIn === 'base64Binary') yield Buffer.alloc(fit(4), 'data').toString('base64');
  else yield order ? example : example.padEnd(fit(example.length), 'x').slice(0, fit(example.length));

  if (order) yield* withinRange(type);
  for (const pattern of [...patterns].reverse().flat()) {
    for (let variant = 0; variant < 6; variant++) {
      for (const wanted of [1, 2, 3, 4, 6, 8, 12, 20])
        yield compilePattern(pattern)?.example(fit(wanted), variant) ?? '';
    }
  }
  if (order === 'decimal' && patterns.length > 0) for (const number of withinRange(type)) yield* respellings(number);
  if (type.builtIn === 'duration') yield* ['P1D', 'P1M', 'P1Y', 'PT1M', 'PT1S'];
  // A pattern on a date usually only demands or forbids the zone, or sets the digits of the seconds.
  for (const digits of order === 'time' ? [0, 3, 1, 2, 4, 5, 6, 7, 8, 9] : []) {
    const fraction = digits > 0 ? `.${'0'.repeat(digits)}` : '';
    for (const zone of ['', 'Z', '+00:00']) yield example.replace('Z', '') + fraction + zone;
  }
  // An address that is cut short may end in the middle of its scheme.
  if (type.builtIn === 'anyURI') yield 'x'.repeat(fit(1));
  for (const written of patterns.flat()) {
    const pattern = compilePattern(written);
    if (pattern) yield* patternedValues(type, pattern);
  }
  for (const member of type.memberTypes ?? []) yield* distinctValues(member);
  yield '';
}
