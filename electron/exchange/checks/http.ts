import { LatherError } from '#shared/errors';
import type { CheckOf } from '#shared/workspace/checks';
import { expand } from '../expand';
import { compare, textSubject } from './comparison';
import { responseOf, type Evidence, type Verdict } from './verdict';

export function checkStatus({ codes, not = false }: CheckOf<'status'>, evidence: Evidence): Verdict {
  const { status, statusText } = responseOf(evidence);
  const written = expand(codes, evidence.call.variables, 'text');
  const listed = written.toLowerCase().match(/[^\s,]+/g) ?? [''];
  if (!listed.every((code) => /^[1-9][\dx]{2}$/.test(code)))
    throw new LatherError('invalid-value', `"${written}" is not a list of statuses, such as 200, 202 or 2xx.`, '');
  const among = listed.some((code) =>
    Array.from(code).every((digit, at) => digit === 'x' || digit === String(status)[at]),
  );
  return {
    passed: among !== not,
    expected: `${not ? 'not ' : ''}${written}`,
    actual: `${status} ${statusText}`.trim(),
  };
}

export function checkHeader(check: CheckOf<'header'>, evidence: Evidence): Verdict {
  const wanted = check.header.trim().toLowerCase();
  const values = responseOf(evidence).headers.flatMap(([name, value]) => (name.toLowerCase() === wanted ? value : []));
  const subject =
    check.is === 'count'
      ? ({ kind: 'list', size: values.length } as const)
      : textSubject(values.length > 0 ? values.join(', ') : undefined);
  return compare(subject, check, evidence.call.variables);
}

export function checkTime({ milliseconds }: CheckOf<'time'>, evidence: Evidence): Verdict {
  responseOf(evidence);
  const { total } = evidence.http.timing;
  return { passed: total <= milliseconds, expected: `at most ${milliseconds} ms`, actual: `${Math.ceil(total)} ms` };
}
