import { setOwn } from '#shared/collections';
import { isJsonObject, type Json } from './json';
import { readJsonPath, type JsonPath } from './path-syntax';
import { follow } from './select';

/** A copy in which each value is an object of its own, so that a selection tells where it stands. */
function placesIn(value: Json, places: Map<Json, (replacement: Json) => void>): Json {
  if (Array.isArray(value)) {
    return value.map((item, index) => {
      const marker: Json = { item };
      places.set(marker, (replacement) => value.splice(index, 1, replacement));
      return marker;
    });
  }
  if (!isJsonObject(value)) return value;
  const members = Object.entries(value).map(([name, item]): [string, Json] => {
    const marker: Json = { item };
    places.set(marker, (replacement) => setOwn(value, name, replacement));
    return [name, marker];
  });
  return Object.fromEntries(members);
}

/** Puts the value in each place that the path selects, and says how many there were. It changes `root`. */
export function replaceInJson(root: Json, written: string, value: Json): number {
  const path = readJsonPath(written);
  const last = path.segments.at(-1);
  if (!last || path.wantsLength) return 0;
  const selected = new Set(follow(path, root, root));
  // The last segment is tried on each holder with its members marked, since equal values cannot be told apart.
  const everywhere: JsonPath['segments'] = last.deep ? [{ kind: 'all', deep: true }] : [];
  const outer = path.segments.slice(0, -1);
  const holders = [outer, ...everywhere.map((each) => [...outer, each])].flatMap((segments) =>
    follow({ ...path, segments }, root, root),
  );
  const step: JsonPath['segments'] = [last.kind === 'filter' ? { kind: 'all', deep: false } : { ...last, deep: false }];
  let count = 0;
  for (const holder of new Set(holders)) {
    const places = new Map<Json, (replacement: Json) => void>();
    const marked = placesIn(holder, places);
    for (const marker of follow({ ...path, segments: step }, marked, marked)) {
      if (!isJsonObject(marker) || !selected.has(marker.item ?? null)) continue;
      places.get(marker)?.(value);
      count++;
    }
  }
  return count;
}
