import { remember } from '#shared/collections';
import { checkValue } from './check-value';
import { lexicalSpace } from './lexical';
import type { SimpleType } from './model';
import { compilePattern } from './pattern';
import { respellings, withinRange } from './sample-range';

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

function* candidates(type: SimpleType): Generator<string> {
  const {
    enumeration = [],
    patterns = [],
    length,
    minLength = length ?? 0,
    maxLength = length ?? Infinity,
  } = type.facets;
  const fit = (wanted: number): number => Math.min(Math.max(wanted, minLength), maxLength, longestSample);
  yield* enumeration.filter(Boolean);
  yield* enumeration;
  for (const member of type.memberTypes ?? []) yield sampleValue(member);

  const { example, order } = lexicalSpace(type.builtIn);
  if (type.itemType) yield Array.from({ length: fit(1) }, sampleValue.bind(undefined, type.itemType)).join(' ');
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
  // A pattern on a date usually only demands or forbids the zone.
  if (order === 'time')
    yield* [
      example.replace('Z', ''),
      `${example}Z`,
      `${example.replace('Z', '')}+00:00`,
      example.replace('Z', '.000Z'),
    ];
  yield '';
}
