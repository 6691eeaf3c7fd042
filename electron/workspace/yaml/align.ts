import { isDeepStrictEqual } from 'node:util';
import { distance } from 'fastest-levenshtein';
import { isRecord } from '#shared/collections';

/** Where an item of a changed list comes from. */
export interface Origin {
  /** Its index in the list as it was. Absent for a new item. */
  from?: number;
  /** It is unchanged, and has left its place among the others. */
  isMoved?: boolean;
}

/** The indexes of a longest run of rising numbers. */
function longestRising(numbers: readonly (number | undefined)[]): Set<number> {
  const ends: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const [index, number] of numbers.entries()) {
    if (number === undefined) continue;
    const length = ends.findLastIndex((end) => (numbers[end] ?? 0) < number) + 1;
    previous.set(index, ends[length - 1]);
    ends[length] = index;
  }
  const run = new Set<number>();
  for (let index = ends.at(-1); index !== undefined; index = previous.get(index)) run.add(index);
  return run;
}

/** From 0 to 1. Long texts are judged by their starts, which is enough and stays quick. */
function likenessOfValues(a: unknown, b: unknown): number {
  if (isDeepStrictEqual(a, b)) return 1;
  if (typeof a !== 'string' || typeof b !== 'string') return 0;
  return Math.max(0, 0.9 - distance(a.slice(0, 200), b.slice(0, 200)) / Math.min(200, Math.max(a.length, b.length)));
}

function likeness(a: unknown, b: unknown): number {
  if (!isRecord(a) || !isRecord(b)) return likenessOfValues(a, b);
  return Object.keys(a).reduce((sum, key) => sum + likenessOfValues(a[key], b[key]), 0);
}

/** For each item, the index of an equal one that it had. Equal starts and ends are paired first, in case items repeat. */
function equalItems(before: readonly unknown[], after: readonly unknown[]): (number | undefined)[] {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (head < shortest && isDeepStrictEqual(before[head], after[head])) head++;
  let tail = 0;
  while (head + tail < shortest && isDeepStrictEqual(before.at(-1 - tail), after.at(-1 - tail))) tail++;
  const open = new Set([...before.keys()].slice(head, before.length - tail));
  return after.map((item, index) => {
    if (index < head) return index;
    if (index >= after.length - tail) return index + before.length - after.length;
    const from = [...open].find((each) => isDeepStrictEqual(before[each], item));
    if (from !== undefined) open.delete(from);
    return from;
  });
}

/** Tells which items of a list were kept, moved, changed or added, so that each keeps its own text and comments. */
export function alignItems(before: readonly unknown[], after: readonly unknown[]): Origin[] {
  const sources = equalItems(before, after);
  const inPlace = longestRising(sources);
  const gone = new Set([...before.keys()].filter((index) => !sources.includes(index)));
  let floor = -1;
  return sources.map((source, index): Origin => {
    if (source !== undefined && !inPlace.has(index)) return { from: source, isMoved: true };
    const next = sources.findIndex((_each, at) => at > index && inPlace.has(at));
    const ceiling = sources[next] ?? before.length;
    // An item that equals no old item counts as changed, if an old item has gone from between the same neighbours.
    const candidates = source === undefined ? [...gone].filter((each) => each > floor && each < ceiling) : [source];
    const laterItems = after.slice(index + 1, next < 0 ? undefined : next);
    const score = (each: number): number => likeness(before[each], after[index]);
    const [from, runnerUp] = candidates.sort((a, b) => score(b) - score(a));
    // If items were also removed and two old ones fit equally, the item counts as new, so that it cannot get the wrong comment.
    const isInDoubt = from !== undefined && runnerUp !== undefined && score(from) === score(runnerUp);
    if (isInDoubt && candidates.length > laterItems.length + 1) return {};
    const fitsAnotherBetter =
      from !== undefined && laterItems.some((later) => likeness(before[from], later) > score(from));
    if (from === undefined || (source === undefined && fitsAnotherBetter && laterItems.length >= candidates.length))
      return {};
    gone.delete(from);
    floor = from;
    return { from };
  });
}
