/** A date or a time as a point on the time line. */
export interface Moment {
  /** Whole seconds, in UTC if it has a zone. */
  seconds: number;
  /** The digits after the point, without zeros at the end. */
  fraction: string;
  hasZone: boolean;
}

/** The days from 1970 to the first of a month, which is counted from January of the year 0. It works for any year. */
export function daysBefore(months: number): number {
  // The calendar repeats every 400 years, which are 4,800 months or 146,097 days.
  const cycles = Math.floor(months / 4800) - 5;
  return cycles * 146_097 + Date.UTC(2000, months - (cycles + 5) * 4800) / 86_400_000;
}

/** What each type lacks of a full date and time, before and after its own text. 1972 is a leap year. */
const missingFields: Record<string, [before: string, after: string]> = {
  date: ['', 'T00:00:00'],
  time: ['1972-01-01T', ''],
  gYearMonth: ['', '-01T00:00:00'],
  gYear: ['', '-01-01T00:00:00'],
  gMonthDay: ['1972', 'T00:00:00'],
  gMonth: ['1972', '-01T00:00:00'],
  gDay: ['1972-01', 'T00:00:00'],
};

/** Undefined if the text does not have the type's fields, or names a day that its month does not have. */
export function momentOf(builtIn: string, text: string): Moment | undefined {
  const [zone = '', sign, zoneHours = 0, zoneMinutes = 0] = /Z$|([+-])(\d\d):(\d\d)$/.exec(text) ?? [];
  const [before, after] = missingFields[builtIn] ?? ['', ''];
  const own = text.slice(0, text.length - zone.length).replace(/^--+/, '-');
  const fields = /^(-?\d+)-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)(?:\.(\d+))?$/.exec(before + own + after);
  if (!fields) return undefined;
  const [year = 0, month = 1, day = 1, hours = 0, minutes = 0, seconds = 0] = fields.slice(1, 7).map(Number);
  const months = year * 12 + month - 1;
  const days = daysBefore(months) + day - 1;
  if (day > 28 && days >= daysBefore(months + 1)) return undefined;
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  // A time has no next day for 24:00:00 to begin.
  const hour = builtIn === 'time' ? hours % 24 : hours;
  return {
    seconds: ((days * 24 + hour) * 60 + minutes - offset) * 60 + seconds,
    fraction: withoutEndZeros(fields[7] ?? ''),
    hasZone: zone !== '',
  };
}

export const withoutEndZeros = (digits: string): string => digits.replace(/(?<!0)0+$/, '');

/** A moment with no zone is taken to be in UTC. */
export function compareMoments(a: Moment, b: Moment): number {
  return a.seconds - b.seconds || Number(a.fraction > b.fraction) - Number(a.fraction < b.fraction);
}

/** Part 2, section 3.2.7.4: a moment with no zone may lie 14 hours either way, and within those it has no order. */
export function haveOrder(a: Moment, b: Moment): boolean {
  if (a.hasZone === b.hasZone) return true;
  const moved = (hours: number): number => compareMoments({ ...a, seconds: a.seconds + hours * 3600 }, b);
  return moved(14) < 0 || moved(-14) > 0;
}
