import { LatherError } from '#shared/errors';
import type { DecodedMessage } from '../../soap/message/decode-message';
import type { HttpExchange } from '../../transport/options';
import type { Call } from '../call';
import type { Body } from '../read-body';

/** What checks look at. The call's variables are those from before its own captures, or a check could not fail. */
export interface Evidence {
  call: Pick<Call, 'levels' | 'variables' | 'operation' | 'registry'>;
  http: HttpExchange;
  body?: Body;
}

export interface Verdict {
  passed: boolean;
  expected: string;
  actual: string;
}

/** The message, if it is whole. What could be read of a broken one proves nothing. */
export function wholeMessage({ http, body }: Evidence): DecodedMessage {
  if (body?.message && body.document.wellFormed) return body.message;
  const broken = body?.message && body.findings.find(({ severity }) => severity === 'error');
  const instead = http.response
    ? `The response is ${body?.description ?? 'empty'}, not a SOAP message.`
    : 'No answer came.';
  throw new LatherError('not-soap', broken ? `Line ${broken.line}: ${broken.message}` : instead, '');
}

export function responseOf({ http: { response } }: Evidence): NonNullable<HttpExchange['response']> {
  if (!response) throw new LatherError('not-soap', 'No answer came.', '');
  return response;
}

export function describeFault({ code, subcodes, reason, detailText }: NonNullable<DecodedMessage['fault']>): string {
  return `Fault ${[code, ...subcodes].join(' / ')}: ${reason}${detailText === reason ? '' : `\n${detailText}`}`;
}

export function compilePattern(pattern: string, ignoreCase = false): RegExp {
  try {
    return new RegExp(pattern, ignoreCase ? 'si' : 's');
  } catch (error) {
    const cause = error instanceof Error ? error.message.split(': ').at(-1) : '';
    throw new LatherError('invalid-value', `${pattern} is not a regular expression: ${cause}.`, '');
  }
}
