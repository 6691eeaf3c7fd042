import { closest, distance } from 'fastest-levenshtein';

/** "Did you mean …?", when one of the names is close enough to be a slip of the finger. */
export function suggestion(written: string, names: readonly string[]): string | undefined {
  if (names.length === 0) return undefined;
  const lowered = names.map((name) => name.toLowerCase());
  const nearest = closest(written.toLowerCase(), lowered);
  const near = distance(written.toLowerCase(), nearest) <= Math.max(1, Math.floor(written.length / 3));
  return near ? `Did you mean ${names[lowered.indexOf(nearest)]}?` : undefined;
}
