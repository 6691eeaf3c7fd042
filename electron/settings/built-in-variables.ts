import { randomInt, randomUUID } from 'node:crypto';
import { LatherError } from '#shared/errors';

const units: Record<string, (date: Date, amount: number) => void> = {
  y: (date, amount) => addMonths(date, amount * 12),
  M: addMonths,
  w: (date, amount) => date.setUTCDate(date.getUTCDate() + amount * 7),
  d: (date, amount) => date.setUTCDate(date.getUTCDate() + amount),
  h: (date, amount) => date.setUTCHours(date.getUTCHours() + amount),
  m: (date, amount) => date.setUTCMinutes(date.getUTCMinutes() + amount),
  s: (date, amount) => date.setUTCSeconds(date.getUTCSeconds() + amount),
};

/** A month after 31 January is the end of February, not the start of March. */
function addMonths(date: Date, amount: number): void {
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + amount + 1, 0);
  date.setUTCDate(Math.min(day, date.getUTCDate()));
}

function formatZone(offsetMinutes: number): string {
  if (offsetMinutes === 0) return 'Z';
  const sign = offsetMinutes < 0 ? '-' : '+';
  return sign + new Date(Math.abs(offsetMinutes) * 60_000).toISOString().slice(11, 16);
}

function formatTime(words: string[], now: Date): string | undefined {
  // With `wall` the local clock is shifted, so a day later is the same hour even across a change to summer time.
  const wall = words.includes('wall');
  const date = new Date(now.getTime() - (wall ? now.getTimezoneOffset() * 60_000 : 0));
  const formatWords: string[] = [];
  for (const word of words) {
    const [, amount, unit = ''] = /^([+-]\d+)([yMwdhms])$/.exec(word) ?? [];
    if (amount !== undefined) units[unit]?.(date, Number(amount));
    else if (word !== 'local' && word !== 'wall') formatWords.push(word);
  }
  const format = formatWords.join(' ') || "yyyy-MM-dd'T'HH:mm:ssXXX";
  if (Number.isNaN(date.getTime()) || /^[+-]/.test(format)) return undefined;
  // A date and a time with no zone are read as local.
  const moment = wall ? new Date(date.toISOString().slice(0, -1)) : date;
  if (format === 'unix') return String(Math.floor(moment.getTime() / 1000));
  if (format === 'millis') return String(moment.getTime());

  const minutes = wall || words.includes('local') ? -moment.getTimezoneOffset() : 0;
  const iso = new Date(date.getTime() + (wall ? 0 : minutes * 60_000)).toISOString();
  // Where each token's digits are in the ISO text.
  const places: Record<string, [number, number]> = {
    yyyy: [0, 4],
    yy: [2, 4],
    MM: [5, 7],
    dd: [8, 10],
    HH: [11, 13],
    mm: [14, 16],
    ss: [17, 19],
    SSS: [20, 23],
  };
  return format.replace(/'([^']*)'|yyyy|yy|MM|dd|HH|mm|ss|SSS|XXX|xx/g, (token, quoted?: string) => {
    if (quoted !== undefined) return quoted;
    if (token === 'xx') return formatZone(minutes).replace(':', '').replace('Z', '+0000');
    return token === 'XXX' ? formatZone(minutes) : iso.slice(...(places[token] ?? []));
  });
}

function randomNumber(words: string[]): string | undefined {
  const [low = NaN, high = NaN] = words.length === 0 ? [0, 999_999] : words.map(Number);
  const usable =
    (words.length === 0 || words.length === 2) &&
    Number.isSafeInteger(low) &&
    Number.isSafeInteger(high) &&
    low <= high &&
    high - low < 2 ** 48 - 1;
  return usable ? String(randomInt(low, high + 1)) : undefined;
}

function uuid(words: string[]): string {
  const value = words.includes('compact') ? randomUUID().replaceAll('-', '') : randomUUID();
  return words.includes('upper') ? value.toUpperCase() : value;
}

/** The value of `$uuid`, `$now` or `$random` with its arguments. Undefined for any other name. */
export function builtInValue(expression: string, now = new Date()): string | undefined {
  const [name, ...words] = expression.split(/\s+/);
  if (name === '$uuid') return uuid(words);
  if (name === '$groovy' || name === '$property')
    throw new LatherError(
      'unknown-variable',
      `{{${expression}}} has a value only while its step is run or sent.`,
      'Send the request.',
    );
  if (name !== '$now' && name !== '$random') return undefined;
  const value = name === '$now' ? formatTime(words, now) : randomNumber(words);
  if (value !== undefined) return value;
  const usage =
    name === '$now' ? '{{$now}}, {{$now +1d}} or {{$now -2h local yyyy-MM-dd}}' : '{{$random}} or {{$random 1 100}}';
  throw new LatherError('unknown-variable', `{{${expression}}} cannot be understood.`, `Write ${usage}.`);
}
