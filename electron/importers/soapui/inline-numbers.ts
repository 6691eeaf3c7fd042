// Groovy's arithmetic on whole and random numbers. Whatever would overflow or leave a fraction has no result.

/** Any whole number from `low` to `high`. The two are equal in a constant. */
export interface Whole {
  kind: 'whole';
  low: number;
  high: number;
  isLong?: boolean;
}

/** A random fraction from `low` up to, and not including, `high`. */
export interface Fraction {
  kind: 'fraction';
  low: number;
  high: number;
}

export const largestInt = 2 ** 31 - 1;
/** The widest range that `$random` takes. */
const widest = 2 ** 48 - 2;

export function whole(low: number, high: number, isLong = false): Whole | undefined {
  const largest = isLong ? Number.MAX_SAFE_INTEGER : largestInt;
  const fits = low <= high && low >= -largest - Number(!isLong) && high <= largest && high - low < widest;
  return fits ? { kind: 'whole', low, high, isLong } : undefined;
}

export const isConstant = (value: Whole | Fraction): boolean => value.kind === 'whole' && value.low === value.high;

function withConstant(value: Whole | Fraction, operator: string, constant: Whole): Whole | Fraction | undefined {
  const { low, high } = value;
  const amount = operator === '-' ? -constant.low : constant.low;
  const isSum = operator === '+' || operator === '-';
  if (value.kind === 'fraction') {
    if (isSum) return { ...value, low: low + amount, high: high + amount };
    return operator === '*' && amount > 0 ? { ...value, low: low * amount, high: high * amount } : undefined;
  }
  const isLong = value.isLong || constant.isLong;
  if (isSum) return whole(low + amount, high + amount, isLong);
  if (operator === '*' && low === high) return whole(low * amount, low * amount, isLong);
  // The remainder has the sign of the dividend, and every value if the range is wide enough.
  if (operator === '%' && amount > 0 && low <= 0 && high >= amount && (low === 0 || low <= -amount))
    return whole(low === 0 ? 0 : 1 - amount, amount - 1, isLong);
  return undefined;
}

export function calculate(
  left: Whole | Fraction,
  operator: string,
  right: Whole | Fraction,
): Whole | Fraction | undefined {
  if (right.kind === 'whole' && isConstant(right)) return withConstant(left, operator, right);
  const isSymmetric = operator === '+' || operator === '*';
  return isSymmetric && left.kind === 'whole' && isConstant(left) ? withConstant(right, operator, left) : undefined;
}

/** A cast to `int` or `long`, which drops the fraction. */
export function truncated({ kind, low, high }: Whole | Fraction, isLong: boolean): Whole | undefined {
  if (kind === 'whole') return whole(low, high, isLong);
  return low >= 0 ? whole(low, high - 1, isLong) : undefined;
}

export function absolute({ low, high, isLong }: Whole): Whole | undefined {
  return low <= 0 && high >= -low - 1 ? whole(0, high, isLong) : undefined;
}
