const day = 86_400_000;

/** A workbook names built-in formats only by number (ECMA-376 part 1, section 18.8.30). This gives a code with the same effect here. */
export function builtInFormat(id: number): string {
  const within = (from: number, to: number): boolean => id >= from && id <= to;
  if (id === 2) return '0.00';
  if (id === 22) return 'yyyy-mm-dd hh:mm';
  if (id === 46) return '[h]:mm:ss';
  if (within(18, 21) || within(32, 33) || within(45, 47)) return 'hh:mm:ss';
  return within(14, 17) || within(27, 36) || within(50, 58) ? 'yyyy-mm-dd' : 'General';
}

export interface NumberFormat {
  kind: 'number' | 'date' | 'time' | 'dateTime' | 'duration';
  /** For a code such as `000-0000`: null for each digit, among its fixed text. */
  mask?: (string | null)[];
  /** For a code such as `0.00`. */
  least?: { whole: number; fraction: number };
}

export function readFormat(code: string): NumberFormat {
  const all: string[] = code.match(/"[^"]*"|\[[^[\]]*\]|[\\_*].|General|E[+-]|AM\/PM|./gis) ?? [];
  const section = all.includes(';') ? all.slice(0, all.indexOf(';')) : all;
  if (section.some((token) => /^\[(h+|m+|s+)\]$/i.test(token))) return { kind: 'duration' };
  const tokens = section.filter((token) => !/^[[_*]/.test(token));
  const has = (pattern: RegExp): boolean => tokens.some((token) => pattern.test(token));
  if (has(/^[hs]$/i)) return { kind: has(/^[yd]$/i) ? 'dateTime' : 'time' };
  if (has(/^[ymd]$/i)) return { kind: 'date' };
  const [, whole, fraction] = /^(0+)\.(0+)$/.exec(tokens.join('')) ?? [];
  if (whole && fraction) return { kind: 'number', least: { whole: whole.length, fraction: fraction.length } };
  // A single zero beside text is an amount and its unit, not a code.
  if (tokens.filter((token) => token === '0').length < 2 || has(/^([#?.,%@]|E[+-])$/i)) return { kind: 'number' };
  return { kind: 'number', mask: tokens.map((token) => (token === '0' ? null : token.replace(/^\\|^"|"$/g, ''))) };
}

/** A stored number as text. A format may add zeros or make a date of it, but never rounds it. */
export function formatNumber(stored: string, { kind, mask, least }: NumberFormat, from1904: boolean): string {
  const value = Number(stored);
  if (stored === '' || !Number.isFinite(value)) return stored;
  const moment = kind === 'number' ? undefined : formatSerial(value, kind, from1904);
  if (moment) return moment;
  const plain = /^-?\d+$/.test(stored) ? stored : plainDecimal(value);
  const [, sign = '', whole = '', fraction = ''] = /^(-?)(\d+)\.?(\d*)$/.exec(plain) ?? [];
  if (least) return `${sign}${whole.padStart(least.whole, '0')}.${fraction.padEnd(least.fraction, '0')}`;
  if (!mask || fraction) return plain;
  const places = mask.filter((token) => token === null).length;
  const digits = whole.padStart(places, '0');
  let next = 0;
  // The first place takes the digits that the mask has no room for.
  const take = (): string => {
    const start = next;
    next = start === 0 ? digits.length - places + 1 : start + 1;
    return digits.slice(start, next);
  };
  return sign + mask.map((token) => token ?? take()).join('');
}

/** A spreadsheet works to 15 significant digits; those after them are the noise of binary fractions. */
function plainDecimal(value: number): string {
  const [mantissa = '', exponent = ''] = Math.abs(value).toExponential(14).split('e');
  const point = Number(exponent) + 1;
  const digits = '0'.repeat(Math.max(0, 1 - point)) + mantissa.replace('.', '').padEnd(point, '0');
  const whole = digits.slice(0, Math.max(1, point));
  const fraction = digits.slice(whole.length).replace(/0+$/, '');
  return `${value < 0 ? '-' : ''}${whole}${fraction && `.${fraction}`}`;
}

function formatSerial(serial: number, kind: NumberFormat['kind'], from1904: boolean): string | undefined {
  const milliseconds = Math.round(serial * day);
  if (kind === 'duration') {
    const length = Math.abs(milliseconds);
    const hours = Math.floor(length / 3_600_000);
    const minutes = Math.floor(length / 60_000) % 60;
    return `${serial < 0 ? '-' : ''}PT${hours}H${minutes}M${(length % 60_000) / 1000}S`;
  }
  // The 1900 system counts a 29 February 1900, which did not exist.
  const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, serial >= 1 && serial < 60 ? 31 : 30);
  const date = new Date(epoch + milliseconds);
  const year = date.getUTCFullYear();
  return year >= 1 && year <= 9999 ? partOfMoment(date.toISOString(), kind) : undefined;
}

/** The part of an ISO 8601 date and time that a format shows. A spreadsheet has no time zones. */
export function partOfMoment(moment: string, kind: NumberFormat['kind']): string {
  const local = moment.replace(/(\.0+)?Z?$/, '');
  const [date = local, time = local] = local.split('T');
  if (kind === 'date') return date;
  return kind === 'time' ? time : local;
}
