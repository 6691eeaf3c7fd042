import { listOf } from '#shared/text';
import { xsdType } from '../xsd/built-in-types';
import { compareValues } from '../xsd/lexical';
import { derivesFrom, typeLabel, type SimpleType } from '../xsd/model';
import type { Direction } from './find-operation';

export interface Change {
  breaking: boolean;
  message: string;
}

const lowerBounds = ['minLength', 'minInclusive', 'minExclusive'] as const;
const upperBounds = ['maxLength', 'maxInclusive', 'maxExclusive', 'totalDigits', 'fractionDigits'] as const;

/** Fewer values break requests; more values break the readers of responses. */
export function compareSimpleTypes(old: SimpleType, now: SimpleType, direction: Direction): Change[] {
  const changes: Change[] = [];
  const say = (effect: 'narrower' | 'wider' | 'other', what: string): void =>
    void changes.push({ breaking: effect !== (direction === 'request' ? 'wider' : 'narrower'), message: ` ${what}.` });

  if (old.builtIn !== now.builtIn || Boolean(old.itemType) !== Boolean(now.itemType)) {
    const within = (a: SimpleType, b: SimpleType): boolean => derivesFrom(xsdType(a.builtIn), xsdType(b.builtIn));
    const labels = old.builtIn === now.builtIn ? [typeLabel(old), typeLabel(now)] : [old.builtIn, now.builtIn];
    say(within(old, now) ? 'wider' : within(now, old) ? 'narrower' : 'other', `changed from ${labels.join(' to ')}`);
    return changes;
  }
  if (old.itemType && now.itemType) changes.push(...compareSimpleTypes(old.itemType, now.itemType, direction));

  const [before, after] = [old.facets, now.facets];
  const quoted = (values: readonly string[]): string =>
    listOf(
      values.map((value) => `"${value}"`),
      'and',
    );
  if (before.enumeration && after.enumeration) {
    const [had, has] = [new Set(before.enumeration), new Set(after.enumeration)];
    const lost = [...had].filter((value) => !has.has(value));
    const gained = [...has].filter((value) => !had.has(value));
    if (lost.length > 0) say('narrower', `no longer allows ${quoted(lost)}`);
    if (gained.length > 0) say('wider', `now also allows ${quoted(gained)}`);
  } else if (after.enumeration) say('narrower', `now allows only ${quoted(after.enumeration)}`);
  else if (before.enumeration) say('wider', 'is no longer limited to a list of values');

  const [oldPattern, newPattern] = [before, after].map((facets) => facets.patterns?.flat().join(' and '));
  if (oldPattern !== newPattern) {
    say(
      !newPattern ? 'wider' : oldPattern ? 'other' : 'narrower',
      newPattern ? `must now match ${newPattern}` : 'no longer has a pattern',
    );
  }
  for (const facet of [...lowerBounds, ...upperBounds, 'length'] as const) {
    const [from, to] = [before[facet], after[facet]];
    if (from === to) continue;
    if (from === undefined) say('narrower', `now has ${facet} ${to}`);
    else if (to === undefined) say('wider', `no longer has ${facet} ${from}`);
    else {
      const raised = compareValues(typeof from === 'number' ? 'integer' : now.builtIn, `${to}`, `${from}`) > 0;
      const narrower = raised === lowerBounds.some((bound) => bound === facet);
      say(facet === 'length' ? 'other' : narrower ? 'narrower' : 'wider', `has ${facet} ${to} in place of ${from}`);
    }
  }
  return changes;
}
