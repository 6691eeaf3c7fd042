import type { ErrorData } from '#shared/errors';
import { shorten } from '#shared/text';
import type { Operation } from '../soap/wsdl/model';
import type { Evidence } from './verdict';

/** Whether a WSDL says that the operation has no response. */
export function isOneWay(operation: Operation | undefined): boolean {
  const { output, broken, responseUnknown } = operation?.messages() ?? {};
  return operation !== undefined && !output && !broken && !responseUnknown;
}

/** With no contract, only 202 and 204 say that nothing more was meant to come. An empty 200 may be a lost answer. */
export function isAcceptedWithNoMessage({ call: { operation }, http, body, oneWay }: Evidence): boolean {
  const status = http.response?.status ?? 0;
  if (body || http.response?.body?.length || status < 200 || status >= 300) return false;
  if (oneWay || isOneWay(operation)) return true;
  return !operation?.messages().output && (status === 202 || status === 204);
}

/** Findings which mean that a part of the message did not arrive, or could not be read. */
export const breakingRules = new Set([
  'not-well-formed',
  'undeclared-prefix',
  'missing-body',
  'truncated',
  'malformed-dime',
  'dangling-reference',
  'missing-attachment',
]);

function emptyAnswer({ call: { operation }, http }: Evidence, what: string): ErrorData {
  const status = `${http.response?.status} ${http.response?.statusText}`.trim();
  const answered = `The server answered ${status} with ${what}`;
  return operation?.messages().output
    ? {
        code: 'not-soap',
        message: `${answered}, but the contract gives ${operation.name} a response.`,
        hint: 'A gateway may have swallowed the call. If no response is right, mark the request as one-way.',
      }
    : {
        code: 'not-soap',
        message: `${answered}, not a SOAP message.`,
        hint: 'If the service is meant to send no response, mark the request as one-way.',
      };
}

/** Why an answer that the transport delivered proves nothing: it is empty, or its message is not whole. */
export function flawIn(evidence: Evidence): ErrorData | undefined {
  const { body, call, oneWay } = evidence;
  if (!body) return isAcceptedWithNoMessage(evidence) ? undefined : emptyAnswer(evidence, 'an empty body');
  const broken = body.findings.find(({ rule }) => breakingRules.has(rule));
  if (broken)
    return {
      code: 'not-soap',
      message: `The response is broken on line ${broken.line}. ${broken.message}`,
      hint: "What could be read of it proves nothing. Look in the server's log.",
    };
  const expectsContent = !oneWay && (call.operation?.messages().output?.body.length ?? 0) > 0;
  const content = body.message?.envelope.body;
  const hasNoElement = content?.children.length === 0;
  if (hasNoElement && content.text.trim() !== '')
    return {
      code: 'not-soap',
      message: `The response's Body holds no element, only the text "${shorten(content.text.trim(), 200)}".`,
      hint: "Look in the server's log.",
    };
  return expectsContent && hasNoElement ? emptyAnswer(evidence, 'a Body that holds nothing') : undefined;
}

/** Says so if the Body holds another message than the contract's. SOAP encoding lets a response have any name. */
export function describeWrongMessage({ body, call: { operation } }: Evidence): string | undefined {
  const { output } = operation?.messages() ?? {};
  const [first] = body?.message?.envelope.body?.children ?? [];
  const [declared] = output?.body ?? [];
  if (!first || !declared || !output || output.encoded || body?.message?.fault) return undefined;
  const allowed = output.body.flatMap((each) => [each, ...(each.substitutes?.() ?? [])]);
  if (allowed.some(({ name }) => name.local === first.local)) return undefined;
  return `The response is ${first.local}, but the contract answers ${operation?.name} with ${declared.name.local}.`;
}
