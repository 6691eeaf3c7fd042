import { formatPath, type PathStep } from '#shared/values';
import { innerXml } from '../xml/fragment';
import { clark } from '../xml/names';
import { dereference, membersOf, type Value } from './value';

export interface Difference {
  path: string;
  left?: string;
  right?: string;
}

function describe(value: Value): string {
  if (value.kind === 'simple') return JSON.stringify(value.text);
  if (value.kind === 'xml') return innerXml(value.element);
  if (value.kind === 'array') return value.items.length === 0 ? 'an empty array' : 'an array';
  if (value.kind === 'struct') return value.derived ? `a ${clark(value.derived)}` : 'a struct';
  return { nil: 'nil', map: 'a map', attachment: 'an attachment', reference: 'a dangling reference' }[value.kind];
}

/** Where two decoded values differ. Prefixes, layout and the way that references are written play no part. */
export function* compareValues(
  left: Value | undefined,
  right: Value | undefined,
  start: PathStep[] = [],
): Generator<Difference> {
  const compared = new Map<Value, Value>();
  const pending: [Value | undefined, Value | undefined, PathStep[]][] = [[left, right, start]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [a, b] = [next[0], next[1]].map((each) => each && dereference(each));
    const path = next[2];
    const [before, after] = [a, b].map((each) => each && describe(each));
    const bothArrays = a?.kind === 'array' && b?.kind === 'array';
    if (before !== after && !bothArrays) yield { path: formatPath(path), left: before, right: after };
    if (!a || !b || a.kind !== b.kind || compared.get(a) === b) continue;
    compared.set(a, b);
    const [ours, theirs] = [new Map(membersOf(a)), new Map(membersOf(b))];
    for (const step of [...new Set([...ours.keys(), ...theirs.keys()])].reverse())
      pending.push([ours.get(step), theirs.get(step), [...path, step]]);
  }
}
