import { LatherError } from '#shared/errors';
import { plural } from '#shared/text';
import { describeComparison } from '#shared/checks';
import { needsValue, type Comparison } from '#shared/workspace/checks';
import { compareValues, lexicalSpace } from '../../soap/xsd/lexical';
import { expand, type Variables } from '../expand';
import { compilePattern, type Verdict } from './verdict';

/** A decoded value, an HTTP header or a variable, as far as a comparison needs to know it. */
export type Subject =
  | { kind: 'absent' | 'nil' }
  | { kind: 'text'; text: string; builtIn?: string }
  /** A `repeated` element that never occurs is absent as well as empty. */
  | { kind: 'list'; size: number; repeated?: boolean }
  | { kind: 'struct'; size: number };

export const textSubject = (text: string | undefined): Subject =>
  text === undefined ? { kind: 'absent' } : { kind: 'text', text };

export function describeSubject(subject: Subject): string {
  if (subject.kind === 'text') return `"${subject.text}"`;
  if (subject.kind === 'list') return plural(subject.size, 'item');
  return subject.kind === 'struct' ? `a struct of ${plural(subject.size, 'field')}` : subject.kind;
}

const zone = /(Z|[+-]\d\d:\d\d)$/;
const fractionOf = (time: string): number => Number(/\.\d+/.exec(time)?.[0] ?? 0);

/** NaN where they cannot be ordered. Untyped text is ordered if both sides read as the same kind of value. */
function order(actual: string, wanted: string, builtIn: string | undefined): number {
  const [a, b] = [actual.trim(), wanted.trim()];
  const own = builtIn && lexicalSpace(builtIn).order === 'time' ? [builtIn] : [];
  const type = ['decimal', 'double', 'dateTime', 'date', 'time', 'duration', ...own].find((each) =>
    [a, b].every((text) => lexicalSpace(each).accepts(text)),
  );
  if (type !== 'dateTime') return type ? compareValues(type, a, b) : NaN;
  // A time with no zone is no instant, and Date drops what is finer than a millisecond.
  return zone.test(a) === zone.test(b) ? compareValues(type, a, b) || fractionOf(a) - fractionOf(b) : NaN;
}

/** By value where the type says that two spellings are the same, as 1.50 and 1.5 are; otherwise exactly. */
function isEqual(actual: string, wanted: string, builtIn: string | undefined): boolean {
  if (actual === wanted || builtIn === undefined) return actual === wanted;
  const truth = (text: string): string => ({ 1: 'true', 0: 'false' })[text.trim()] ?? text.trim();
  if (builtIn === 'boolean') return truth(actual) === truth(wanted);
  return lexicalSpace(builtIn).order !== undefined && order(actual, wanted, builtIn) === 0;
}

function holds(subject: Subject, is: Comparison, wanted: string): boolean {
  const { kind } = subject;
  const absent = kind === 'absent' || (kind === 'list' && subject.repeated === true && subject.size === 0);
  if (is === 'absent' || is === 'present') return absent === (is === 'absent');
  if (is === 'nil') return kind === 'nil';
  if (is === 'empty') return kind === 'text' ? subject.text === '' : 'size' in subject && subject.size === 0;
  if (is === 'count') {
    if (!/^\s*\d+\s*$/.test(wanted)) throw new LatherError('invalid-value', `"${wanted}" is not a count.`, '');
    // With no schema, an element that occurs once or never is not known to be a list.
    return kind !== 'nil' && (kind === 'list' ? subject.size : Number(!absent)) === Number(wanted);
  }
  if (kind !== 'text') return is === 'differs' && kind === 'nil';
  const { text, builtIn } = subject;
  if (is === 'equals' || is === 'differs') return isEqual(text, wanted, builtIn) === (is === 'equals');
  if (is === 'contains') return text.includes(wanted);
  if (is === 'matches') return compilePattern(wanted).test(text);
  const difference = order(text, wanted, builtIn);
  if (Number.isNaN(difference))
    throw new LatherError('invalid-value', `"${text}" and "${wanted}" are not numbers or times of one kind.`, '');
  return {
    'less-than': difference < 0,
    'at-most': difference <= 0,
    'greater-than': difference > 0,
    'at-least': difference >= 0,
  }[is];
}

export function compare(
  subject: Subject,
  { is, value = '' }: { is: Comparison; value?: string },
  variables: Variables | undefined,
): Verdict {
  if (value !== '' && !needsValue(is))
    throw new LatherError('invalid-value', `"${is}" takes no value.`, 'Remove it, or compare with "equals".');
  const wanted = expand(value, variables, is === 'matches' ? 'pattern' : 'text');
  if (wanted === '' && (is === 'contains' || is === 'matches'))
    throw new LatherError('invalid-value', `"${is}" has no value to look for.`, '');
  return {
    passed: holds(subject, is, wanted),
    expected: describeComparison(is, wanted),
    actual: describeSubject(subject),
  };
}
