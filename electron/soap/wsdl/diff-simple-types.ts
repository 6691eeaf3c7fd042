import { listOf } from '#shared/text';
import { xsdType } from '../xsd/built-in-types';
import { checkValue, isSameValue } from '../xsd/check-value';
import { compareValues, isIntegerType, lexicalSpace } from '../xsd/lexical';
import { derivesFrom, typeLabel, type Facets, type SimpleType } from '../xsd/model';
import type { Direction } from './find-operation';

export interface Change {
  breaking: boolean;
  message: string;
}

/** How the compared values are sent. SOAP encoding names their types in the message, so more changes break a client. */
export interface Usage {
  direction: Direction;
  encoded: boolean;
}

/** What a change does to the set of valid values. */
export type Effect = 'same' | 'narrower' | 'wider' | 'other';
type Difference = [effect: Effect, what: string];

/** Fewer values break requests; more values break the readers of responses. */
export function breaks(effect: Effect, { direction }: Usage): boolean {
  return effect !== 'same' && effect !== (direction === 'request' ? 'wider' : 'narrower');
}

export function compareSimpleTypes(old: SimpleType, now: SimpleType, usage: Usage): Change[] {
  return Array.from(differences(old, now, usage.encoded), ([effect, what]) => ({
    breaking: breaks(effect, usage),
    message: ` ${what}.`,
  }));
}

function* differences(old: SimpleType, now: SimpleType, encoded: boolean): Generator<Difference> {
  if (old.memberTypes || now.memberTypes) {
    yield* unionDifferences(old, now, encoded);
    // The facets of a type that is no union were compared as those of its only member.
    yield* facetDifferences(
      old.memberTypes ? old : { ...old, facets: {} },
      now.memberTypes ? now : { ...now, facets: {} },
    );
    return;
  }
  if (old.itemType && now.itemType) yield* differences(old.itemType, now.itemType, encoded);
  else if (old.builtIn !== now.builtIn || old.itemType || now.itemType) {
    const effect = effectOfTypeChange(old, now, encoded);
    const labels = [old, now].map((type) => (type.itemType ? typeLabel(type) : type.builtIn));
    yield [effect, `changed from ${labels.join(' to ')}`];
    if (effect === 'other') return;
  }
  yield* facetDifferences(old, now);
}

function effectOfTypeChange(old: SimpleType, now: SimpleType, encoded: boolean): Effect {
  const oldFitsNew = fitsIn(old, now, encoded);
  const newFitsOld = fitsIn(now, old, encoded);
  if (oldFitsNew && newFitsOld) return 'same';
  if (oldFitsNew) return 'wider';
  if (newFitsOld) return 'narrower';
  return 'other';
}

/** Whether every value of `a` has the form of `b`'s built-in type. */
function fitsIn(a: SimpleType, b: SimpleType, encoded: boolean): boolean {
  if (b.itemType) return false;
  const builtIn = xsdType(b.builtIn);
  if (derivesFrom(xsdType(a.builtIn), builtIn)) return true;
  if (encoded) return false;
  if (b.builtIn === 'string') return true;
  if (a.facets.enumeration) return a.facets.enumeration.every((value) => checkValue(builtIn, value) === undefined);
  if (isIntegerType(a.builtIn) && isIntegerType(b.builtIn))
    return sides.every((side) => ['same', 'wider'].includes(boundEffect(a, builtIn, side)));
  return b.builtIn === 'double' && (a.builtIn === 'float' || lexicalSpace(a.builtIn).order === 'decimal');
}

function* unionDifferences(old: SimpleType, now: SimpleType, encoded: boolean): Generator<Difference> {
  const members = (type: SimpleType): SimpleType[] =>
    type.memberTypes?.flatMap((member) =>
      member.facets.enumeration || member.facets.patterns ? member : members(member),
    ) ?? [type];
  const covers = (outer: SimpleType, inner: SimpleType): boolean =>
    [...differences(inner, outer, encoded)].every(([effect]) => effect === 'same' || effect === 'wider');
  const allowedOnlyBy = (from: SimpleType, to: SimpleType): string[] =>
    members(from).flatMap((member) => {
      const { enumeration } = member.facets;
      if (enumeration)
        return enumeration.filter((value) => members(to).every((each) => checkValue(each, value))).map(quote);
      return members(to).some((each) => covers(each, member)) ? [] : `every ${typeLabel(member)}`;
    });
  yield* lostAndGained(allowedOnlyBy(old, now), allowedOnlyBy(now, old));
}

const quote = (value: string): string => `"${value}"`;

function* lostAndGained(lost: string[], gained: string[]): Generator<Difference> {
  if (lost.length > 0) yield ['narrower', `no longer allows ${listOf(lost, 'and')}`];
  if (gained.length > 0) yield ['wider', `now also allows ${listOf(gained, 'and')}`];
}

function* facetDifferences(old: SimpleType, now: SimpleType): Generator<Difference> {
  const before = old.facets;
  const after = now.facets;
  const absent = (values: readonly string[], others: readonly string[], type: SimpleType): string[] => {
    const spelled = new Set(others);
    return values
      .filter((value) => !spelled.has(value) && !others.some((other) => isSameValue(type, value, other)))
      .map(quote);
  };
  if (before.enumeration && after.enumeration) {
    yield* lostAndGained(
      absent(before.enumeration, after.enumeration, now),
      absent(after.enumeration, before.enumeration, old),
    );
  } else if (after.enumeration) yield ['narrower', `now allows only ${listOf(after.enumeration.map(quote), 'and')}`];
  else if (before.enumeration) yield ['wider', 'is no longer limited to a list of values'];

  const oldPattern = before.patterns?.flat().join(' and ');
  const newPattern = after.patterns?.flat().join(' and ');
  if (oldPattern !== newPattern) {
    if (newPattern) yield [oldPattern ? 'other' : 'narrower', `must now match ${newPattern}`];
    else yield ['wider', 'no longer has a pattern'];
  }
  for (const facet of ['minLength', 'maxLength', 'totalDigits', 'fractionDigits', 'length'] as const) {
    const from = before[facet];
    const to = after[facet];
    if (from === to) continue;
    if (from === undefined) yield [facet === 'minLength' && to === 0 ? 'same' : 'narrower', `now has ${facet} ${to}`];
    else if (to === undefined)
      yield [facet === 'minLength' && from === 0 ? 'same' : 'wider', `no longer has ${facet} ${from}`];
    else yield [effectOfSizeChange(facet, from, to), `has ${facet} ${to} in place of ${from}`];
  }
  for (const side of sides) {
    const effect = boundEffect(old, now, side);
    const from = ownBound(old, side);
    const to = ownBound(now, side);
    // The bounds of the built-in types themselves were already reported as a change of type.
    if (effect === 'same' || (!from && !to)) continue;
    if (from && to) yield [effect, `has ${to} in place of ${from}`];
    else if (to) yield [effect, `now has ${to}`];
    else yield [effect, `no longer has ${from}`];
  }
}

function effectOfSizeChange(facet: keyof Facets, from: number, to: number): Effect {
  if (facet === 'length') return 'other';
  const increased = to > from;
  if (facet === 'minLength') return increased ? 'narrower' : 'wider';
  return increased ? 'wider' : 'narrower';
}

const sides = ['min', 'max'] as const;
type Side = (typeof sides)[number];

interface Bound {
  facet: keyof Facets;
  written: string;
  value: string;
  exclusive: boolean;
}

/** The tighter of a side's two facets. For whole numbers, "more than 0" is read as "at least 1". */
function boundOf({ builtIn, facets }: SimpleType, side: Side): Bound | undefined {
  const inward = side === 'min' ? 1 : -1;
  const [closed, open] = ([`${side}Inclusive`, `${side}Exclusive`] as const).map((facet): Bound | undefined => {
    const written = facets[facet];
    if (written === undefined) return undefined;
    const exclusive = facet.endsWith('Exclusive');
    return exclusive && isIntegerType(builtIn) && lexicalSpace(builtIn).accepts(written)
      ? { facet, written, value: `${BigInt(written) + BigInt(inward)}`, exclusive: false }
      : { facet, written, value: written, exclusive };
  });
  if (!closed || !open) return closed ?? open;
  return compareValues(builtIn, closed.value, open.value) * inward > 0 ? closed : open;
}

function ownBound(type: SimpleType, side: Side): string | undefined {
  const bound = boundOf(type, side);
  return bound && xsdType(type.builtIn).facets[bound.facet] !== bound.written
    ? `${bound.facet} ${bound.written}`
    : undefined;
}

function boundEffect(old: SimpleType, now: SimpleType, side: Side): Effect {
  const from = boundOf(old, side);
  const to = boundOf(now, side);
  if (!from) return to ? 'narrower' : 'same';
  if (!to) return 'wider';
  const builtIn = lexicalSpace(old.builtIn).order === 'float' ? old.builtIn : now.builtIn;
  const moved = from.value === to.value ? 0 : compareValues(builtIn, to.value, from.value) * (side === 'min' ? 1 : -1);
  if (Number.isNaN(moved)) return 'other';
  const tightened = moved || Number(to.exclusive) - Number(from.exclusive);
  if (tightened > 0) return 'narrower';
  if (tightened < 0) return 'wider';
  return 'same';
}
