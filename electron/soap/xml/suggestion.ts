import { closest, distance } from 'fastest-levenshtein';

const sortedLetters = (name: string): string => name.split('').sort().join('');

/** The name that was probably meant, if what was written is close enough to be a typing mistake. */
export function nearestName(written: string, names: readonly string[]): string | undefined {
  if (names.length === 0) return undefined;
  const typed = written.toLowerCase();
  const lowered = names.map((name) => name.toLowerCase());
  const nearest = closest(typed, lowered);
  if (distance(typed, nearest) <= Math.max(1, Math.floor(typed.length / 3))) return names[lowered.indexOf(nearest)];
  // Two swapped letters count as two edits.
  const swapped = lowered.findIndex(
    (name) =>
      name.length === typed.length && distance(typed, name) === 2 && sortedLetters(name) === sortedLetters(typed),
  );
  return names[swapped];
}

/** "Did you mean …?", when one of the names is close enough. */
export function suggestion(written: string, names: readonly string[]): string | undefined {
  const meant = nearestName(written, names);
  return meant === undefined ? undefined : `Did you mean ${meant}?`;
}
