import { getOwn, isRecord } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { plural } from '#shared/text';
import { formatPath, parsePath, type PathStep } from '#shared/values';
import type { CheckOf } from '#shared/workspace/checks';
import { readFragment } from '../soap/xml/fragment';
import { firstMismatch } from '../soap/xml/match-xml';
import { limitsOf } from '../settings/levels';
import { maskerFor } from '../settings/call-masker';
import { mask } from '../secrets/masker';
import { hasWcfAttributes, olderSnapshotOf, snapshotOf, type Snapshot } from './snapshot-values';
import { wholeMessage, type Evidence, type Verdict } from './verdict';

/** Gives a test of whether a path is ignored. A pattern that is a single name matches that name at any depth. */
export function ignorer(ignore: readonly string[] = []): (path: readonly PathStep[]) => boolean {
  const patterns = ignore.map((each) => parsePath(each.trim())).filter((pattern) => pattern.length > 0);
  const fits = (pattern: PathStep[], path: readonly PathStep[]): boolean =>
    pattern.length === path.length && pattern.every((step, index) => step === '*' || step === path[index]);
  return (path) =>
    patterns.some(
      (pattern) =>
        fits(pattern, pattern.length === 1 ? path.slice(-1) : path) ||
        (path[0] === 'fault' && path[1] === 'detail' && fits(pattern, path.slice(2))),
    );
}

function describe(value: unknown): string {
  if (value === undefined) return 'absent';
  if (value === null) return 'nil';
  if (Array.isArray(value)) return plural(value.length, 'item');
  if (isRecord(value)) return typeof value.$xml === 'string' ? value.$xml : 'a struct';
  return typeof value === 'string' ? `"${value}"` : JSON.stringify(value);
}

function isSameXml(expected: string, actual: string): boolean {
  const expectedRoot = readFragment(expected, 'The snapshot');
  const actualRoot = readFragment(actual, 'The response');
  return firstMismatch([expectedRoot], [actualRoot], false) === undefined;
}

const isScalar = (value: unknown): value is string | number | boolean =>
  value !== undefined && typeof value !== 'object';
const mostShown = 20;

export function requireSnapshot({ values, fault }: Snapshot): void {
  if (values === undefined && fault === undefined)
    throw new LatherError(
      'not-found',
      'No snapshot has been taken yet.',
      'Send the request, and take one from the response.',
    );
}

export function checkSnapshot(check: CheckOf<'snapshot'>, evidence: Evidence): Verdict {
  requireSnapshot(check);
  const message = wholeMessage(evidence);
  const attachments = evidence.body?.attachments ?? [];
  const limits = limitsOf(evidence.call.levels);
  const verdict = compareSnapshots(check, snapshotOf(message, attachments, limits), evidence);
  const older = verdict.passed ? undefined : olderSnapshotOf(message, attachments, limits, check);
  const olderVerdict = older && compareSnapshots(check, older, evidence);
  return olderVerdict && (olderVerdict.passed || hasWcfAttributes(check)) ? olderVerdict : verdict;
}

function compareSnapshots(check: CheckOf<'snapshot'>, now: Snapshot, evidence: Evidence): Verdict {
  const { call } = evidence;
  const ignored = ignorer(check.ignore);
  const differences: { subject: string; expected: string; actual: string }[] = [];
  let count = 0;

  const walk = (expected: unknown, actual: unknown, path: PathStep[]): void => {
    if (expected === actual || (path.length > 0 && ignored(path))) return;
    if (Array.isArray(expected) && Array.isArray(actual)) {
      for (let index = 0; index < Math.max(expected.length, actual.length); index++)
        walk(expected[index], actual[index], [...path, index]);
    } else if (isRecord(expected) && isRecord(actual) && !('$xml' in expected)) {
      for (const key of new Set([...Object.keys(expected), ...Object.keys(actual)]))
        walk(getOwn(expected, key), getOwn(actual, key), [...path, key]);
    } else if (!isSameLeaf(expected, actual)) {
      count++;
      if (count > mostShown) return;
      differences.push({
        subject: formatPath(path) || 'values',
        expected: describe(expected),
        actual: describe(actual),
      });
    }
  };
  const isSameLeaf = (expected: unknown, actual: unknown): boolean => {
    // A snapshot is taken from what is shown, in which secrets are masked.
    const shown = (text: string, like: string): string =>
      like.includes(mask) ? maskerFor(call, [], evidence.http).text(text) : text;
    if (isScalar(expected) && isScalar(actual)) return String(expected) === shown(String(actual), String(expected));
    const expectedXml = isRecord(expected) ? expected.$xml : undefined;
    const actualXml = isRecord(actual) ? actual.$xml : undefined;
    if (typeof expectedXml !== 'string' || typeof actualXml !== 'string') return false;
    return isSameXml(expectedXml, shown(actualXml, expectedXml));
  };

  walk(check.fault, now.fault, ['fault']);
  walk(check.values, now.values, []);
  if (count === 0) return { passed: true, expected: 'the same values', actual: 'the same values' };
  const rest = count > mostShown ? [`And ${count - mostShown} more.`] : [];
  const side = (which: 'expected' | 'actual'): string =>
    [...differences.map((each) => `${each.subject}: ${each[which]}`), ...rest].join('\n');
  const [first] = differences;
  const more = count > 1 ? `, and ${plural(count - 1, 'more difference')}` : '';
  const brief = first && { ...first, actual: first.actual + more };
  return { passed: false, expected: side('expected'), actual: side('actual'), brief };
}
