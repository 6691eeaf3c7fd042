// What fails a plain HTTP request or a callback although no check asks about it.
import type { ErrorData } from '#shared/errors';
import { headerValue } from '#shared/http';
import type { CheckResult } from '#shared/runs';
import type { Check } from '#shared/workspace/checks';
import { jsonIn } from '../exchange/body-json';
import { parseContentType } from '../soap/mime/content-type';
import { expectsRefusal } from './expectations';
import { runChecks } from './run-checks';
import type { Evidence } from './verdict';

/** A body that is not what its Content-Type says was probably cut short, and proves nothing. */
export function flawInPlainBody({ http, body }: Evidence): ErrorData | undefined {
  if (!body) return undefined;
  const { mediaType } = parseContentType(headerValue(http.response?.headers ?? [], 'Content-Type'));
  const broken = (what: string, why = ''): ErrorData => ({
    code: 'invalid-value',
    message: `The body is labelled ${mediaType}, but is not ${what}. ${why}`.trim(),
    hint: "Look in the server's log. If that is expected, let the step accept any answer.",
  });
  if (/[/+]json$/.test(mediaType)) {
    const read = jsonIn(body);
    return 'why' in read ? broken('valid JSON', read.why) : undefined;
  }
  const { root, wellFormed, source } = body.document;
  const isXml = /^(text\/|application\/(soap\+)?)xml$/.test(mediaType);
  const isRefusedDoctype = source.text.slice(0, 1024).includes('<!DOCTYPE');
  if (!isXml || (root && wellFormed) || isRefusedDoctype) return undefined;
  return broken('well-formed XML', source.findings[0]?.message);
}

/** The status must be one of success, unless a check of the status says what is expected. */
export async function impliedStatusCheck(
  results: readonly CheckResult[],
  passed: readonly Check[],
  evidence: Evidence,
): Promise<CheckResult | undefined> {
  const isRefusal = (evidence.http.response?.status ?? 0) >= 300;
  const isReported = results.some(({ type, outcome }) => type === 'status' && outcome === 'failed');
  if ((!isRefusal && results.length > 0) || isReported || expectsRefusal(passed, evidence)) return undefined;
  const [result] = (await runChecks([{ type: 'status', codes: '2xx' }], evidence)).results;
  const message = result?.message && `${result.message} (If that is expected, add a check of that status.)`;
  return result && { ...result, message, implied: true };
}
