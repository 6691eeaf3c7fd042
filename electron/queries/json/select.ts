import { LatherError } from '#shared/errors';
import { defaultLimits, raiseLimitHint, type Limits } from '#shared/limits';
import { plural } from '#shared/text';
import { endingAfter } from '../../sandbox/watchdog';
import { compareNumbers, isJsonObject, isSameJson, JsonNumber, type Json } from './json';
import { isDefinite, readJsonPath, type JsonPath, type Operand, type Selector, type Test } from './path-syntax';

function membersOf(value: Json): Json[] {
  if (Array.isArray(value)) return value;
  return isJsonObject(value) ? Object.values(value) : [];
}

function withDescendants(value: Json, all: Json[] = []): Json[] {
  all.push(value);
  for (const member of membersOf(value)) withDescendants(member, all);
  return all;
}

const present = (values: (Json | undefined)[]): Json[] => values.filter((each) => each !== undefined);

function lengthOf(value: Json | undefined): number | undefined {
  if (typeof value === 'string' || Array.isArray(value)) return value.length;
  return isJsonObject(value) ? Object.keys(value).length : undefined;
}

function apply(selector: Selector & { deep: boolean }, value: Json, root: Json): Json[] {
  switch (selector.kind) {
    case 'names':
      return isJsonObject(value)
        ? present(selector.names.map((name) => (Object.hasOwn(value, name) ? value[name] : undefined)))
        : [];
    case 'indexes':
      return Array.isArray(value) ? present(selector.indexes.map((index) => value.at(index))) : [];
    case 'slice':
      return Array.isArray(value) ? value.slice(selector.from, selector.to) : [];
    case 'all':
      return membersOf(value);
    case 'filter': {
      // A filter tests the items of an array, but an object itself. A deep one comes to every item anyway.
      const items = Array.isArray(value) && !selector.deep ? value : [value].filter(isJsonObject);
      return items.filter((item) => passes(selector.test, item, root));
    }
  }
}

export function follow(path: JsonPath, item: Json, root: Json): Json[] {
  let values = [path.isRelative ? item : root];
  for (const segment of path.segments) {
    const holders = segment.deep ? values.flatMap((value) => withDescendants(value)) : values;
    values = holders.flatMap((holder) => apply(segment, holder, root));
  }
  if (!path.wantsLength) return values;
  const length = isDefinite({ ...path, wantsLength: false }) ? lengthOf(values[0]) : values.length;
  return length === undefined ? [] : [new JsonNumber(String(length))];
}

function valueOf(operand: Operand, item: Json, root: Json): Json | undefined {
  if ('literal' in operand) return operand.literal;
  const values = follow(operand.path, item, root);
  return isDefinite(operand.path) ? values[0] : values;
}

const asNumber = (value: Json | undefined): Json | undefined =>
  typeof value === 'string' && /^-?\d+(\.\d+)?$/.test(value) ? new JsonNumber(value) : value;

/** As in SoapUI, a number equals a string that spells it. */
function isLooselySame(a: Json | undefined, b: Json | undefined): boolean {
  const hasNumber = a instanceof JsonNumber || b instanceof JsonNumber;
  return a !== undefined && (hasNumber ? isSameJson(asNumber(a), asNumber(b)) : isSameJson(a, b));
}

function orderOf(a: Json | undefined, b: Json | undefined): number {
  if (a instanceof JsonNumber && b instanceof JsonNumber) return compareNumbers(a, b);
  return typeof a === 'string' && typeof b === 'string' ? Number(a > b) - Number(a < b) : NaN;
}

const isAmong = (item: Json | undefined, list: Json | undefined): boolean =>
  Array.isArray(list) && list.some((each) => isLooselySame(item, each));

const operators: Partial<Record<string, (a: Json | undefined, b: Json | undefined) => boolean>> = {
  '==': isLooselySame,
  '!=': (a, b) => !isLooselySame(a, b),
  '===': (a, b) => a !== undefined && isSameJson(a, b),
  '!==': (a, b) => a === undefined || !isSameJson(a, b),
  '<': (a, b) => orderOf(a, b) < 0,
  '<=': (a, b) => orderOf(a, b) <= 0,
  '>': (a, b) => orderOf(a, b) > 0,
  '>=': (a, b) => orderOf(a, b) >= 0,
  in: isAmong,
  nin: (a, b) => !isAmong(a, b),
  contains: (a, b) => (typeof a === 'string' && typeof b === 'string' ? a.includes(b) : isAmong(b, a)),
  size: (a, b) => b instanceof JsonNumber && lengthOf(a) === Number(b.digits),
  empty: (a, b) => lengthOf(a) !== undefined && (lengthOf(a) === 0) === b,
};

function passes(test: Test, item: Json, root: Json): boolean {
  switch (test.kind) {
    case 'and':
      return passes(test.left, item, root) && passes(test.right, item, root);
    case 'or':
      return passes(test.left, item, root) || passes(test.right, item, root);
    case 'not':
      return !passes(test.test, item, root);
    case 'exists':
      return follow(test.path, item, root).length > 0;
    case 'pattern': {
      const value = valueOf(test.left, item, root);
      const text = value instanceof JsonNumber ? value.digits : value;
      return typeof text === 'string' && test.pattern.test(text);
    }
    case 'compare':
      return operators[test.operator]?.(valueOf(test.left, item, root), valueOf(test.right, item, root)) ?? false;
  }
}

export interface JsonSelection {
  values: Json[];
  /** The path can lead to one value at most. */
  isSingle: boolean;
}

/** What a path or a JSONPath selects. It throws if the path cannot be read, or takes too long. */
export function selectJson(
  root: Json,
  written: string,
  { checkSeconds = defaultLimits.checkSeconds }: Limits,
): JsonSelection {
  const path = readJsonPath(written);
  const work = (): JsonSelection => ({ values: follow(path, root, root), isSingle: isDefinite(path) });
  // Only a filter or a search at every depth can take long.
  if (!path.segments.some(({ kind, deep }) => deep || kind === 'filter')) return work();
  const finished = endingAfter(checkSeconds * 1000, work);
  if (finished) return finished.result;
  const message = `The path took longer than its time limit of ${plural(checkSeconds, 'second')}.`;
  throw new LatherError('limit', message, `Make it simpler. ${raiseLimitHint('checkSeconds')}`);
}
