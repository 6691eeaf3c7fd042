import { lazy } from '#shared/collections';
import { compareMoments, daysBefore, momentOf } from './calendar';
import { initialNameCharacters, laterNameCharacters } from './characters';

/** What the text of a built-in type looks like, how to say so, and a value for samples. */
export interface LexicalSpace {
  accepts(text: string): boolean;
  expectation: string;
  example: string;
  order?: 'decimal' | 'float' | 'time' | 'duration';
}

const space = (pattern: string, expectation: string, example: string, order?: LexicalSpace['order']): LexicalSpace => {
  const matcher = lazy(() => new RegExp(`^(?:${pattern})$`, pattern.includes('\\u{') ? 'u' : ''));
  return { accepts: (text) => matcher().test(text), expectation, example, order };
};

const year = '-?(?:[1-9]\\d{4,}|(?!0000)\\d{4})';
const month = '(?:0[1-9]|1[0-2])';
const day = '(?:0[1-9]|[12]\\d|3[01])';
const time = '(?:(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)';
const zone = '(?:Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?';
const decimal = '[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)';

function calendar(pattern: string, what: string, example: string): LexicalSpace {
  const form = space(pattern + zone, `${what} such as ${example}`, example, 'time');
  return { ...form, accepts: (text) => form.accepts(text) && dayExists(text) };
}

function dayExists(text: string): boolean {
  const [, yearText = '2000', monthText, dayText] = /^(?:-?(\d{4,})|-)-(\d\d)-(\d\d)(?!:)/.exec(text) ?? [];
  if (!dayText || Number(dayText) <= 28) return true;
  // The calendar repeats every 400 years, so the last four digits are enough.
  const months = Number(yearText.slice(-4)) * 12 + Number(monthText);
  return Number(dayText) <= daysBefore(months) - daysBefore(months - 1);
}

function isBase64(text: string): boolean {
  const packed = text.replaceAll(' ', '');
  const padding = packed.indexOf('=');
  if (packed.length % 4 !== 0 || /[^A-Za-z\d+/=]/.test(packed)) return false;
  return padding < 0 || /^(?:[AEIMQUYcgkosw048]=|[AQgw]==)$/.test(packed.slice(padding - 1));
}

const anyText: LexicalSpace = { accepts: () => true, expectation: 'text', example: 'string' };
const ncName = `[${initialNameCharacters}][${laterNameCharacters}]*`;
const name = space(ncName, 'an XML name, with no spaces or colons', 'name');
const prefixedName = space(`(?:${ncName}:)?${ncName}`, 'a name such as prefix:local', 'name');
const integer = space('[+-]?\\d+', 'a whole number', '1', 'decimal');
const float = space(`${decimal}(?:[eE][+-]?\\d+)?|-?INF|NaN`, 'a number such as 1.5, 1E3, INF or NaN', '1.5', 'float');

const integerTypes = /^(?:.*[iI]nteger|(?:unsigned)?(?:[lL]ong|[iI]nt|[sS]hort|[bB]yte))$/;

const spaces: Record<string, LexicalSpace> = {
  boolean: space('true|false|1|0', 'true, false, 1 or 0', 'true'),
  decimal: space(decimal, 'a number such as 1.5, with a point and no exponent', '1.5', 'decimal'),
  float,
  double: float,
  dateTime: calendar(`${year}-${month}-${day}T${time}`, 'a date and time', '2024-01-31T09:30:00Z'),
  date: calendar(`${year}-${month}-${day}`, 'a date', '2024-01-31'),
  time: calendar(time, 'a time', '09:30:00'),
  gYearMonth: calendar(`${year}-${month}`, 'a year and month', '2024-01'),
  gYear: calendar(year, 'a year', '2024'),
  gMonthDay: calendar(`--${month}-${day}`, 'a month and day', '--01-31'),
  gDay: calendar(`---${day}`, 'a day', '---31'),
  gMonth: calendar(`--${month}`, 'a month', '--01'),
  duration: space(
    '-?P(?=.)(?:\\d+Y)?(?:\\d+M)?(?:\\d+D)?(?:T(?=.)(?:\\d+H)?(?:\\d+M)?(?:(?:\\d+(?:\\.\\d+)?|\\.\\d+)S)?)?',
    'a duration such as P1DT2H',
    'PT1H',
    'duration',
  ),
  hexBinary: {
    accepts: (text) => text.length % 2 === 0 && !/[^\da-fA-F]/.test(text),
    expectation: 'pairs of hexadecimal digits',
    example: '0F',
  },
  base64Binary: { accepts: isBase64, expectation: 'base64', example: 'ZGF0YQ==' },
  anyURI: { ...anyText, example: 'http://example.com/' },
  language: space('[a-zA-Z]{1,8}(?:-[a-zA-Z\\d]{1,8})*', 'a language tag such as en-GB', 'en'),
  NMTOKEN: space(`[:${laterNameCharacters}]+`, 'one word of letters, digits, dots, dashes or underscores', 'token'),
  Name: space(`[:${initialNameCharacters}][:${laterNameCharacters}]*`, 'an XML name', 'name'),
  QName: prefixedName,
  NOTATION: prefixedName,
  NCName: name,
  ID: name,
  IDREF: name,
  ENTITY: name,
};

export function lexicalSpace(builtIn: string): LexicalSpace {
  spaces[builtIn] ??= integerTypes.test(builtIn) ? integer : anyText;
  return spaces[builtIn];
}

export function isIntegerType(builtIn: string): boolean {
  return lexicalSpace(builtIn) === integer;
}

/** A decimal as a whole number of units of 10 to the power `-scale`, so that nothing is rounded. */
export function scaled(text: string, scale: number): bigint {
  const [whole = '', fraction = ''] = text.replace(/^[+-]/, '').split('.');
  const units = BigInt(whole + fraction.padEnd(scale, '0').slice(0, scale) || '0');
  return text.startsWith('-') ? -units : units;
}

export const fractionLength = (text: string): number => text.split('.')[1]?.length ?? 0;

/** Negative, zero or positive; NaN where the two cannot be ordered. A date or a time with no zone is taken as UTC. */
export function compareValues(builtIn: string, a: string, b: string): number {
  const { order } = lexicalSpace(builtIn);
  if (order === 'decimal' && spaces.decimal?.accepts(a) && spaces.decimal.accepts(b)) {
    const scale = Math.max(fractionLength(a), fractionLength(b));
    return Number(scaled(a, scale) - scaled(b, scale));
  }
  if (order === 'float') {
    const left = Number(a.replace('INF', 'Infinity'));
    const right = Number(b.replace('INF', 'Infinity'));
    return left === right ? 0 : left - right;
  }
  if (order === 'time') {
    const [left, right] = [momentOf(builtIn, a), momentOf(builtIn, b)];
    return left && right ? compareMoments(left, right) : NaN;
  }
  if (order === 'duration') {
    const signs = new Set(durationStarts.map((start) => Math.sign(secondsIn(a, start) - secondsIn(b, start))));
    return signs.size === 1 ? ([...signs][0] ?? NaN) : NaN;
  }
  return a === b ? 0 : NaN;
}

/**
 * XML Schema Part 2, section 3.2.6.2: months vary in length, so two durations are ordered only if they compare the same
 * way from each of these four starting months.
 */
const durationStarts = [1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6];

/** The seconds in a duration that begins at `start`, in months since the year 0. NaN if the text is not a duration. */
export function secondsIn(duration: string, start = 2000 * 12): number {
  const { months, seconds } = durationParts(duration);
  return (daysBefore(start + months) - daysBefore(start)) * 86_400 + seconds;
}

/** A duration's two parts, which do not convert into each other. NaN if the text is not a duration. */
export function durationParts(duration: string): { months: number; seconds: number } {
  if (!spaces.duration?.accepts(duration)) return { months: NaN, seconds: NaN };
  const [days = '', clock = ''] = duration.split('T');
  const count = (part: string, unit: string): number =>
    Number(new RegExp(`(?<![\\d.])([\\d.]+)${unit}`).exec(part)?.[1] ?? 0);
  const sign = duration.startsWith('-') ? -1 : 1;
  const seconds = ((count(days, 'D') * 24 + count(clock, 'H')) * 60 + count(clock, 'M')) * 60 + count(clock, 'S');
  return { months: sign * (count(days, 'Y') * 12 + count(days, 'M')), seconds: sign * seconds };
}
