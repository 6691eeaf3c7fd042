import { LatherError } from '#shared/errors';
import type { CheckOf } from '#shared/workspace/checks';
import { localPart } from '../../soap/xml/names';
import { expand } from '../expand';
import { limitsOf } from '../levels';
import { describeFault, responseOf, wholeMessage, type Evidence, type Verdict } from './verdict';

export function checkNoFault(evidence: Evidence): Verdict {
  const { status, statusText } = responseOf(evidence);
  const expected = 'no fault';
  // A one-way operation is answered with nothing.
  const accepted = !evidence.body && status < 300 && (status !== 200 || !evidence.call.operation?.messages().output);
  const fault = accepted ? undefined : wholeMessage(evidence).fault;
  if (fault) return { passed: false, expected, actual: describeFault(fault) };
  return { passed: status < 400, expected, actual: status < 400 ? expected : `HTTP ${status} ${statusText}`.trim() };
}

export function checkFault(check: CheckOf<'fault'>, evidence: Evidence): Verdict {
  const [code = '', text = ''] = [check.code, check.text].map((each) =>
    expand(each ?? '', evidence.call.variables, 'text'),
  );
  const expected = `a fault${code && ` ${code}`}${text && ` that says "${text}"`}`;
  const { fault } = wholeMessage(evidence);
  if (!fault) return { passed: false, expected, actual: 'no fault' };
  const wanted = localPart(code.trim());
  // SOAP 1.1 section 4.4.1: Client.Authentication is a kind of Client.
  const hasCode = !wanted || [fault.code, ...fault.subcodes].some((each) => `${each}.`.startsWith(`${wanted}.`));
  return {
    passed: hasCode && (fault.reason.includes(text) || fault.detailText.includes(text)),
    expected,
    actual: describeFault(fault),
  };
}

const mostProblems = 10;

export async function checkValid(evidence: Evidence): Promise<Verdict> {
  const { operation, registry, levels } = evidence.call;
  const { envelope } = wholeMessage(evidence);
  if (!operation?.messages().output || operation.messages().broken)
    throw new LatherError('not-found', 'No contract describes the response to this request.', '');
  const { validateMessage } = await import('../../soap/validation/validate-message');
  const { valid, problems } = await validateMessage(envelope.source.text, {
    registry,
    operations: [operation],
    direction: 'response',
    nestingLevels: limitsOf(levels).nestingLevels,
  });
  const errors = problems.filter(({ severity }) => severity === 'error');
  const lines = errors.slice(0, mostProblems).map(({ line, message }) => `Line ${line}: ${message}`);
  if (errors.length > mostProblems) lines.push(`And ${errors.length - mostProblems} more.`);
  return { passed: valid, expected: 'valid', actual: valid ? 'valid' : lines.join('\n') };
}

export function checkSignature({ trusted = false }: CheckOf<'signature'>, evidence: Evidence): Verdict {
  wholeMessage(evidence);
  const { signatures = [], findings = [] } = evidence.body?.security ?? {};
  const expected = `a valid signature over the Body${trusted ? ', by a trusted signer' : ''}`;
  const failed = (actual: string): Verdict => ({ passed: false, expected, actual });
  const error = findings.find(({ severity }) => severity === 'error');
  if (error) return failed(error.message);
  if (signatures.length === 0) return failed('no signature');
  if (!signatures.every(({ valid }) => valid)) return failed('a signature that does not match the message');
  const overBody = signatures.filter(({ uncovered }) => !uncovered.includes('Body'));
  const best = overBody.find((each) => each.trusted) ?? overBody[0];
  if (!best) return failed('a signature that leaves the Body out');
  return {
    passed: best.trusted || !trusted,
    expected,
    actual: `a valid signature by ${best.signer?.subject ?? 'an unknown signer'}, ${best.trusted ? 'trusted' : 'not trusted'}`,
  };
}
