// Java's clocks and dates, as the built-in variable `$now`.

export type TimeType = 'millis' | 'Date' | 'Instant' | 'LocalDate' | 'LocalDateTime' | 'ZonedDateTime';

export interface Time {
  kind: 'time';
  type: TimeType;
  /** As `$now` takes them, such as `+1d`. */
  shifts: string[];
  /** The shifts move the local clock, so that a day later is the same hour even across a change to summer time. */
  isOnWall?: boolean;
  isUtc?: boolean;
}

const unitLetters = new Map(
  Object.entries({ Years: 'y', Months: 'M', Weeks: 'w', Days: 'd', Hours: 'h', Minutes: 'm', Seconds: 's' }),
);
const secondsIn = [
  ['d', 86_400],
  ['h', 3600],
  ['m', 60],
  ['s', 1],
] as const;

export function shifted(time: Time, amount: number, unit: string, isOnWall: boolean): Time | undefined {
  // `$now` has only one kind of shift at a time, and writes years with four digits.
  if (
    (time.shifts.length > 0 && time.isOnWall !== isOnWall) ||
    Math.abs(amount) > ('yM'.includes(unit) ? 1000 : 300_000)
  )
    return undefined;
  return { ...time, isOnWall, shifts: [...time.shifts, `${amount < 0 ? '' : '+'}${amount}${unit}`] };
}

export function shiftedByMilliseconds(time: Time, milliseconds: number): Time | undefined {
  const [unit, seconds] = secondsIn.find(([, each]) => milliseconds % (each * 1000) === 0) ?? [];
  return unit && seconds ? shifted(time, milliseconds / 1000 / seconds, unit, false) : undefined;
}

/** A method such as `plusDays` of a class in java.time. */
export function shiftedByMethod(time: Time, method: string, amount: number): Time | undefined {
  const [, direction, name = ''] = /^(plus|minus)(\w+)$/.exec(method) ?? [];
  const unit = unitLetters.get(name);
  const units = {
    millis: '',
    Date: '',
    Instant: 's',
    LocalDate: 'yMwd',
    LocalDateTime: 'yMwdhms',
    ZonedDateTime: 'yMwdhms',
  };
  if (!unit || !units[time.type].includes(unit)) return undefined;
  const isOnWall = time.type.startsWith('Local') || 'yMwd'.includes(unit);
  return shifted(time, direction === 'minus' ? -amount : amount, unit, isOnWall);
}

/** The name of the variable that gives the time in a format of `$now`. */
export function nowVariable({ type, shifts, isOnWall, isUtc }: Time, format: string): string {
  const isLocal = !isUtc && type !== 'Instant' && !/^(unix|millis)$/.test(format);
  const zone = isOnWall ? 'wall' : 'local';
  return ['$now', ...shifts, ...(isLocal ? [zone] : []), format].join(' ');
}

const dateFields = ['yyyy', 'yy', 'MM', 'dd'];
const clockFields = [...dateFields, 'HH', 'mm', 'ss', 'SSS'];
const zoneFields = [...clockFields, 'XXX', 'Z'];
const fieldsOfType = {
  millis: zoneFields,
  Date: zoneFields,
  Instant: [],
  LocalDate: dateFields,
  LocalDateTime: clockFields,
  ZonedDateTime: zoneFields,
};

/** A Java pattern as a format of `$now`. Undefined if it has a field that `$now` lacks, such as the name of a month. */
export function formatOf({ type }: Time, pattern: string): string | undefined {
  const known: readonly string[] = fieldsOfType[type];
  const parts = pattern.match(/'\w+'|([A-Za-z])\1*|./gs) ?? [];
  const isKnown = parts.every((part) => known.includes(part) || /^('\w+'|[\d_.,:/ +-])$/.test(part));
  // These would be read as other words of `$now`, or would lose their spaces.
  const isMisread = /''|^[ +-]| [ +-]| $/.test(pattern);
  return isKnown && !isMisread && parts.length > 0
    ? parts.map((part) => (part === 'Z' ? 'xx' : part)).join('')
    : undefined;
}

/** What `toString` gives, as a format of `$now`. A `Date` is left out, since it has the names of the day and the zone. */
export const usualFormats: Partial<Record<TimeType, string>> = {
  millis: 'millis',
  Instant: "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
  LocalDate: 'yyyy-MM-dd',
  LocalDateTime: "yyyy-MM-dd'T'HH:mm:ss.SSS",
};
