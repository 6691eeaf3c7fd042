import { listOf, plural } from '#shared/text';
import { compareValues, lexicalSpace } from './lexical';
import { typeLabel, type SimpleType } from './model';
import { compilePattern } from './pattern';

/** The text as the type's whiteSpace facet reads it. */
export function normalizeSpace(type: SimpleType, text: string): string {
  if (type.facets.whiteSpace === 'collapse') return text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '');
  return type.facets.whiteSpace === 'replace' ? text.replace(/[\t\r\n]/g, ' ') : text;
}

export function listItems(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

export function isSameValue(type: SimpleType, a: string, b: string): boolean {
  const left = normalizeSpace(type, a);
  const right = normalizeSpace(type, b);
  if (type.builtIn === 'boolean') return /^(true|1)$/.test(left) === /^(true|1)$/.test(right);
  // A QName's prefix is the document's choice.
  if (type.builtIn === 'QName') return left.split(':').at(-1) === right.split(':').at(-1);
  return left === right || compareValues(type.builtIn, left, right) === 0;
}

/** What is wrong with the text as a value of the type, as the end of "it must be …". Undefined when it is valid. */
export function checkValue(type: SimpleType, written: string): string | undefined {
  const text = normalizeSpace(type, written);
  const { enumeration, patterns } = type.facets;
  if (enumeration && !enumeration.some((allowed) => isSameValue(type, allowed, text))) {
    return `${enumeration.length > 1 ? 'one of ' : ''}${listOf(enumeration.map((allowed) => `"${allowed}"`))}`;
  }
  const form = checkForm(type, text);
  if (form) return form;
  const unmet = patterns?.find((step) => !step.some((pattern) => compilePattern(pattern)?.matches(text) ?? true));
  if (unmet) return `text that matches the pattern ${listOf(unmet)}`;
  return checkLength(type, text) ?? checkRange(type, text);
}

function checkForm(type: SimpleType, text: string): string | undefined {
  const { itemType, memberTypes } = type;
  if (itemType) {
    const fault = listItems(text)
      .map((item) => checkValue(itemType, item))
      .find(Boolean);
    return fault && `a list, separated by spaces, in which each item is ${fault}`;
  }
  if (memberTypes?.length) {
    const faults = memberTypes.map((member) => checkValue(member, text));
    return faults.includes(undefined) ? undefined : [...new Set(faults)].join('; or ');
  }
  const space = lexicalSpace(type.builtIn);
  return space.accepts(text) ? undefined : `${space.expectation} (${typeLabel(type)})`;
}

function checkLength(type: SimpleType, text: string): string | undefined {
  const { length, minLength = length, maxLength = length } = type.facets;
  if ((minLength === undefined && maxLength === undefined) || type.builtIn === 'QName') return undefined;
  const [size, unit] = measure(type, text);
  if (size >= (minLength ?? 0) && size <= (maxLength ?? Infinity)) return undefined;
  const isTooShort = size < (minLength ?? 0);
  const bound = isTooShort ? 'at least' : 'at most';
  const limit = isTooShort ? minLength : maxLength;
  return `${minLength === maxLength ? 'exactly' : bound} ${plural(limit ?? 0, unit)} long, not ${size}`;
}

function measure(type: SimpleType, text: string): [number, string] {
  if (type.itemType) return [listItems(text).length, 'item'];
  if (type.builtIn === 'hexBinary') return [text.length / 2, 'byte'];
  if (type.builtIn === 'base64Binary') return [Math.floor((text.replace(/[ =]/g, '').length * 3) / 4), 'byte'];
  return [Array.from(text).length, 'character'];
}

function checkRange({ builtIn, facets }: SimpleType, text: string): string | undefined {
  const { order } = lexicalSpace(builtIn);
  if (!order) return undefined;
  const against = (bound: string | undefined): number =>
    bound === undefined ? NaN : compareValues(builtIn, text, bound);
  if (against(facets.minInclusive) < 0) return `at least ${facets.minInclusive}`;
  if (against(facets.maxInclusive) > 0) return `at most ${facets.maxInclusive}`;
  if (against(facets.minExclusive) <= 0) return `more than ${facets.minExclusive}`;
  if (against(facets.maxExclusive) >= 0) return `less than ${facets.maxExclusive}`;
  if (order !== 'decimal') return undefined;

  const { totalDigits = Infinity, fractionDigits = Infinity } = facets;
  const [whole = '', written = ''] = text.replace(/^[+-]?0*/, '').split('.');
  const fraction = written.replace(/(?<!0)0+$/, '');
  if (fraction.length > fractionDigits)
    return `a number with at most ${plural(fractionDigits, 'digit')} after the point`;
  return whole.length + fraction.length > totalDigits
    ? `a number of at most ${plural(totalDigits, 'digit')}`
    : undefined;
}
