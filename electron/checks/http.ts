import { LatherError } from '#shared/errors';
import type { CheckOf } from '#shared/workspace/checks';
import { expand } from '../settings/expand';
import { compare, textSubject } from './comparison';
import { controlOf, responseOf, type Evidence, type Verdict } from './verdict';

export function readStatusList(written: string): string[] {
  const listed = written.toLowerCase().match(/[^\s,]+/g) ?? [''];
  if (listed.every((code) => /^[1-9][\dx]{2}$/.test(code))) return listed;
  throw new LatherError('invalid-value', `"${written}" is not a list of statuses, such as 200, 202 or 2xx.`, '');
}

export function listsStatus(listed: readonly string[], status: number): boolean {
  return listed.some((code) => Array.from(code).every((digit, at) => digit === 'x' || digit === String(status)[at]));
}

export function checkStatus({ codes, not = false }: CheckOf<'status'>, evidence: Evidence): Verdict {
  if (evidence.call.kind === 'callback')
    throw new LatherError('invalid-value', 'A call that comes in has no status.', 'Remove the check.');
  const { status, statusText } = responseOf(evidence);
  const written = expand(codes, evidence.call.variables, 'text');
  return {
    passed: listsStatus(readStatusList(written), status) !== not,
    expected: `${not ? 'not ' : ''}${written}`,
    actual: `${status} ${statusText}`.trim(),
    brief: { subject: 'HTTP status' },
  };
}

/** RFC 9110 section 5.1. No response can have a header of any other name. */
export function readHeaderName(written: string): string {
  const name = written.trim();
  if (/^[\w!#$%&'*+.^`|~-]+$/.test(name)) return name;
  const hint = 'Write the name alone, such as Content-Type.';
  throw new LatherError('invalid-value', `"${written}" is not the name of an HTTP header.`, hint);
}

export async function checkHeader(check: CheckOf<'header'>, evidence: Evidence): Promise<Verdict> {
  const { variables } = evidence.call;
  const header = readHeaderName(expand(check.header, variables, 'text'));
  const wanted = header.toLowerCase();
  const values = responseOf(evidence).headers.flatMap(([name, value]) => (name.toLowerCase() === wanted ? value : []));
  const subject =
    check.is === 'count'
      ? ({ kind: 'list', size: values.length } as const)
      : textSubject(values.length > 0 ? values.join(', ') : undefined);
  const verdict = await compare(subject, check, variables, controlOf(evidence));
  return { ...verdict, brief: { ...verdict.brief, subject: `Header ${header}` } };
}

export function checkTime({ milliseconds }: CheckOf<'time'>, evidence: Evidence): Verdict {
  responseOf(evidence);
  const { total } = evidence.http.timing;
  return {
    passed: total <= milliseconds,
    expected: `at most ${milliseconds} ms`,
    actual: `${Math.ceil(total)} ms`,
    brief: { subject: 'Response time' },
  };
}
