export interface Change {
  before: string;
  after: string;
}

/** Returns the length of the common prefix of two texts, and that of their common suffix. */
function commonLengths(a: string, b: string): [number, number] {
  const shorterLength = Math.min(a.length, b.length);
  let head = 0;
  let tail = 0;
  while (head < shorterLength && a[head] === b[head]) head++;
  while (head + tail < shorterLength && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return [head, tail];
}

function uniqueIndexOf(text: string, part: string): number | undefined {
  const index = text.indexOf(part);
  return index >= 0 && index === text.lastIndexOf(part) ? index : undefined;
}

/** Undoes one change to a text and keeps later ones. Returns undefined if a later change touched the same place. */
export function revert({ before, after }: Change, current: string): string | undefined {
  if (current === after) return before;
  const [head, tail] = commonLengths(before, after);
  // The changed range is widened to whole tags, so that it can be recognised in the current text.
  const start = Math.max(0, after.lastIndexOf('<', head - 1));
  const end = after.indexOf('>', after.length - tail) + 1 || after.length;
  const written = after.slice(start, end);
  const original = before.slice(start, before.length - (after.length - end));

  const [sameHead, sameTail] = commonLengths(after, current);
  let at: number | undefined;
  if (end <= sameHead) at = start;
  else if (start >= after.length - sameTail) at = start + current.length - after.length;
  else if (uniqueIndexOf(after, written) !== undefined) at = uniqueIndexOf(current, written);
  return at === undefined ? undefined : current.slice(0, at) + original + current.slice(at + written.length);
}
