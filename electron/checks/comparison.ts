import { describeComparison } from '#shared/checks';
import { LatherError } from '#shared/errors';
import { plural } from '#shared/text';
import { needsValue, type Comparison } from '#shared/workspace/checks';
import type { SimpleType } from '../soap/xsd/model';
import { expand, type Variables } from '../settings/expand';
import { searchTexts, type SearchControl } from '../queries/search/limited';
import { isEqual, order, requireOfType } from './typed-values';
import { briefText, compilePattern, type Verdict } from './verdict';

/** A decoded value, an HTTP header or a variable, as far as a comparison needs to know it. */
export type Subject =
  | { kind: 'absent' | 'nil' }
  | { kind: 'text'; text: string; type?: SimpleType }
  /** A `repeated` element that never occurs is absent as well as empty. */
  | { kind: 'list'; size: number; repeated?: boolean }
  | { kind: 'struct'; size: number };

export interface Compared {
  is: Comparison;
  value?: string;
}

export const textSubject = (text: string | undefined): Subject =>
  text === undefined ? { kind: 'absent' } : { kind: 'text', text };

export function describeSubject(subject: Subject): string {
  if (subject.kind === 'text') return `"${subject.text}"`;
  if (subject.kind === 'list') return plural(subject.size, 'item');
  return subject.kind === 'struct' ? `a struct of ${plural(subject.size, 'field')}` : subject.kind;
}

export function isAbsent(subject: Subject): boolean {
  return subject.kind === 'absent' || (subject.kind === 'list' && subject.repeated === true && subject.size === 0);
}

/** With no schema, an element that occurs once or never is not known to be a list. */
export function countOf(subject: Subject): number {
  if (subject.kind === 'list') return subject.size;
  return isAbsent(subject) ? 0 : 1;
}

function isInOrder(text: string, is: Comparison, wanted: string, type: SimpleType | undefined): boolean {
  if (type) requireOfType(wanted, type);
  const difference = order(text, wanted, type?.builtIn);
  if (Number.isNaN(difference))
    throw new LatherError('invalid-value', `"${text}" and "${wanted}" are not numbers or times of one kind.`, '');
  if (difference === 0) return is === 'at-most' || is === 'at-least';
  const wantsLess = is === 'less-than' || is === 'at-most';
  return wantsLess ? difference < 0 : difference > 0;
}

function holds(subject: Subject, is: Exclude<Comparison, 'matches'>, wanted: string): boolean {
  const { kind } = subject;
  if (is === 'absent') return isAbsent(subject);
  if (is === 'present') return !isAbsent(subject);
  if (is === 'nil') return kind === 'nil';
  if (is === 'empty') return kind === 'text' ? subject.text === '' : 'size' in subject && subject.size === 0;
  if (is === 'count') return kind !== 'nil' && countOf(subject) === Number(wanted);
  if (kind !== 'text') return is === 'differs' && kind === 'nil';
  const { text, type } = subject;
  if (is === 'equals') return isEqual(text, wanted, type);
  if (is === 'differs') return !isEqual(text, wanted, type);
  return is === 'contains' ? text.includes(wanted) : isInOrder(text, is, wanted, type);
}

/** The value to compare with, its variables filled in. It throws if the value does not suit the comparison. */
export function wantedValue({ is, value }: Compared, variables: Variables | undefined): string {
  const refuse = (message: string, hint = ''): LatherError => new LatherError('invalid-value', message, hint);
  if (value && !needsValue(is)) throw refuse(`"${is}" takes no value.`, 'Remove it, or compare with "equals".');
  const wanted = expand(value ?? '', variables, is === 'matches' ? 'pattern' : 'text');
  if (wanted === '' && (is === 'contains' || is === 'matches')) throw refuse(`"${is}" has no value to look for.`);
  if (value === undefined && needsValue(is) && is !== 'equals')
    throw refuse(`"${is}" has no value to compare with.`, 'Give it one.');
  const isFilledIn = variables !== undefined || !wanted.includes('{{');
  if (isFilledIn && is === 'count' && !/^\s*\d+\s*$/.test(wanted)) throw refuse(`"${wanted}" is not a count.`);
  if (isFilledIn && is === 'matches') compilePattern(wanted);
  return wanted;
}

/** The index of the first subject that does not meet the comparison, or -1. */
export async function firstUnmet(
  subjects: readonly Subject[],
  is: Comparison,
  wanted: string,
  control: SearchControl,
): Promise<number> {
  if (is !== 'matches') return subjects.findIndex((subject) => !holds(subject, is, wanted));
  const texts = subjects.map((subject) => (subject.kind === 'text' ? subject.text : ''));
  const matches = await searchTexts(compilePattern(wanted), texts, control);
  return subjects.findIndex((subject, index) => subject.kind !== 'text' || !matches[index]);
}

export function comparisonVerdict(passed: boolean, subject: Subject, is: Comparison, wanted: string): Verdict {
  const expected = describeComparison(is, wanted);
  const sides: Partial<Record<Comparison, string>> = {
    equals: briefText(wanted),
    differs: `anything but ${briefText(wanted)}`,
    present: 'a value',
  };
  const counted = is === 'count' && subject.kind !== 'nil' ? plural(countOf(subject), 'item') : undefined;
  return {
    passed,
    expected,
    actual: describeSubject(subject),
    brief: { expected: sides[is], actual: counted ?? (subject.kind === 'text' ? briefText(subject.text) : undefined) },
  };
}

export async function compare(
  subject: Subject,
  compared: Compared,
  variables: Variables | undefined,
  control: SearchControl,
): Promise<Verdict> {
  const wanted = wantedValue(compared, variables);
  const passed = (await firstUnmet([subject], compared.is, wanted, control)) < 0;
  return comparisonVerdict(passed, subject, compared.is, wanted);
}
