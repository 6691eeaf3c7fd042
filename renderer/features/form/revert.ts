export interface Change {
  before: string;
  after: string;
}

/** How many characters two texts share at their start, and at their end. */
function shared(a: string, b: string): [number, number] {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return [head, tail];
}

function onlyIndex(text: string, part: string): number | undefined {
  const index = text.indexOf(part);
  return index >= 0 && index === text.lastIndexOf(part) ? index : undefined;
}

/** Takes one change back out of a text, and keeps later ones. Undefined if a later one touched the same place. */
export function revert({ before, after }: Change, current: string): string | undefined {
  if (current === after) return before;
  const [head, tail] = shared(before, after);
  // Widened to whole tags, which is what makes the place recognisable.
  const start = Math.max(0, after.lastIndexOf('<', head - 1));
  const end = after.indexOf('>', after.length - tail) + 1 || after.length;
  const [written, original] = [after.slice(start, end), before.slice(start, before.length - (after.length - end))];

  const [sameHead, sameTail] = shared(after, current);
  let at: number | undefined;
  if (end <= sameHead) at = start;
  else if (start >= after.length - sameTail) at = start + current.length - after.length;
  else if (onlyIndex(after, written) !== undefined) at = onlyIndex(current, written);
  return at === undefined ? undefined : current.slice(0, at) + original + current.slice(at + written.length);
}
