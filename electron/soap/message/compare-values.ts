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
    const [leftValue, rightValue, path] = next;
    const a = leftValue && dereference(leftValue);
    const b = rightValue && dereference(rightValue);
    const leftText = a && describe(a);
    const rightText = b && describe(b);
    const bothArrays = a?.kind === 'array' && b?.kind === 'array';
    if (leftText !== rightText && !bothArrays) yield { path: formatPath(path), left: leftText, right: rightText };
    if (!a || !b || a.kind !== b.kind || compared.get(a) === b) continue;
    compared.set(a, b);
    const leftMembers = new Map(membersOf(a));
    const rightMembers = new Map(membersOf(b));
    for (const step of [...new Set([...leftMembers.keys(), ...rightMembers.keys()])].reverse())
      pending.push([leftMembers.get(step), rightMembers.get(step), [...path, step]]);
  }
}
