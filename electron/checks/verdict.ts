import { LatherError } from '#shared/errors';
import type { DecodedMessage } from '../soap/message/decode-message';
import type { HttpExchange } from '../transport/options';
import type { Call } from '../exchange/call';
import { limitsOf } from '../settings/levels';
import type { Body } from '../exchange/read-body';
import type { SearchControl } from '../queries/search/limited';
import type { XmlElement } from '../soap/xml/element';

/** What checks look at. The variables are those from before the call's captures, or a check of one could not fail. */
export interface Evidence {
  call: Pick<Call, 'kind' | 'levels' | 'variables' | 'operation' | 'registry' | 'groovy'>;
  http: HttpExchange;
  body?: Body;
  /** The request says that its service answers with no message. */
  oneWay?: boolean;
  /** Ends a long search. */
  signal?: AbortSignal;
}

export interface Verdict {
  passed: boolean;
  expected: string;
  actual: string;
  /** The wording for the one line about a failure, where the check's name and the two sides would not do. */
  brief?: { subject?: string; expected?: string; actual?: string };
  /** For a Groovy script: where it failed. */
  line?: number;
  /** Why its passing proves nothing. */
  doubt?: string;
  /** It failed because it could not be evaluated. */
  isUnevaluated?: boolean;
}

export function controlOf({ call, signal }: Evidence): SearchControl {
  return { limits: limitsOf(call.levels), signal };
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

/** What an XPath looks at. A plain HTTP request or a callback may have any well-formed XML. */
export function wholeXml(evidence: Evidence): XmlElement {
  const { call, http, body } = evidence;
  if (!call.kind || body?.message || !http.response) return wholeMessage(evidence).envelope.root;
  if (body?.document.root && body.document.wellFormed) return body.document.root;
  throw new LatherError('not-xml', `The body is ${body?.description ?? 'empty'}, not well-formed XML.`, '');
}

export function responseOf({ http: { response } }: Evidence): NonNullable<HttpExchange['response']> {
  if (!response) throw new LatherError('not-soap', 'No answer came.', '');
  return response;
}

export function describeFault({ code, subcodes, reason, detailText }: NonNullable<DecodedMessage['fault']>): string {
  return `Fault ${[code, ...subcodes].join(' / ')}: ${reason}${detailText === reason ? '' : `\n${detailText}`}`;
}

/** Finds syntax of Java, .NET or grep that JavaScript would take as plain letters, and so would never match. */
function foreignSyntaxIn(pattern: string): string | undefined {
  const tokens = pattern.match(/\\[pP]\{\w*\}|\\.|\[\[:\w+:\]/gs) ?? [];
  return tokens.find((token) => /^(\\[AZzQRhH]|\\[pP]\{.*|\[\[.*)$/.test(token));
}

export function compilePattern(pattern: string, ignoreCase = false): RegExp {
  const foreign = foreignSyntaxIn(pattern);
  if (foreign)
    throw new LatherError(
      'invalid-value',
      `The pattern has ${foreign}, which JavaScript patterns lack.`,
      'Use ^ and $ for the start and the end, and list characters as in [A-Za-z].',
    );
  // A leading `.*` is dropped. It adds nothing to a search, and makes one that fails take quadratic time.
  const source = pattern.replace(/^(?:\.\*\??(?![*+?{])|\(\.\*\??\)(?![*+?{])(?!.*\\\d))+/s, '');
  try {
    return new RegExp(source, ignoreCase ? 'si' : 's');
  } catch (error) {
    const cause = error instanceof Error ? error.message.split(': ').at(-1) : '';
    throw new LatherError('invalid-value', `${pattern} is not a regular expression: ${cause}.`, '');
  }
}

/** A text in a line about a failure. It is quoted only where it could be misread. */
export function briefText(text: string): string {
  return /^$|[\s"]|,$|^(nil|absent|empty|present)$/.test(text) ? `"${text}"` : text;
}
