import { LatherError } from '#shared/errors';
import { plural } from '#shared/text';
import type { CheckOf } from '#shared/workspace/checks';
import type { Operation } from '../soap/wsdl/model';
import { localPart } from '../soap/xml/names';
import { expand } from '../settings/expand';
import { limitsOf } from '../settings/levels';
import { isAcceptedWithNoMessage, isOneWay } from './answer';
import { describeFault, responseOf, wholeMessage, type Evidence, type Verdict } from './verdict';

export function checkNoFault(evidence: Evidence): Verdict {
  const { status, statusText } = responseOf(evidence);
  const expected = 'no fault';
  const fault = isAcceptedWithNoMessage(evidence) ? undefined : wholeMessage(evidence).fault;
  const brief = { subject: 'The response' };
  if (fault) return { passed: false, expected, actual: describeFault(fault), brief };
  if (status < 300 || evidence.call.kind === 'callback') return { passed: true, expected, actual: expected };
  return { passed: false, expected, actual: `HTTP ${status} ${statusText}`.trim(), brief };
}

export function checkFault(check: CheckOf<'fault'>, evidence: Evidence): Verdict {
  const code = expand(check.code ?? '', evidence.call.variables, 'text');
  const text = expand(check.text ?? '', evidence.call.variables, 'text');
  const expected = `a fault${code && ` ${code}`}${text && ` that says "${text}"`}`;
  const { fault } = wholeMessage(evidence);
  const brief = { subject: 'The response' };
  if (!fault) return { passed: false, expected, actual: 'no fault', brief };
  const wanted = localPart(code.trim());
  // SOAP 1.1 section 4.4.1: Client.Authentication is a kind of Client.
  const hasCode = !wanted || [fault.code, ...fault.subcodes].some((each) => `${each}.`.startsWith(`${wanted}.`));
  return {
    passed: hasCode && (fault.reason.includes(text) || fault.detailText.includes(text)),
    expected,
    actual: describeFault(fault),
    brief,
    doubt: (check.code || check.text) && !code && !text ? 'Its variables are empty, so any fault passes.' : undefined,
  };
}

const mostProblems = 10;

/** The operation, if its contract describes a response. */
export function requireContract(operation: Operation | undefined): Operation {
  const { output, broken } = operation?.messages() ?? {};
  if (operation && output && !broken) return operation;
  const message = `No contract describes the response to this request.${broken ? ` ${broken.message}` : ''}`;
  throw new LatherError('not-found', message, 'Choose an operation of a service that has a WSDL.');
}

export const missingSchemaHint = 'Update the service from a WSDL whose imports can all be loaded.';

export async function checkValid(evidence: Evidence): Promise<Verdict> {
  const { registry, levels } = evidence.call;
  if (isOneWay(evidence.call.operation) && isAcceptedWithNoMessage(evidence))
    return { passed: true, expected: 'valid', actual: 'valid' };
  const { envelope } = wholeMessage(evidence);
  const operation = requireContract(evidence.call.operation);
  const { validateMessage } = await import('../soap/validation/validate-message');
  const { valid, problems } = await validateMessage(envelope.source.text, {
    registry,
    operations: [operation],
    direction: 'response',
    nestingLevels: limitsOf(levels).nestingLevels,
  });
  const unchecked = problems.find(({ rule }) => rule === 'missing-type');
  if (valid && unchecked) throw new LatherError('missing-import', unchecked.message, missingSchemaHint);
  const pattern = problems.find(({ rule }) => rule === 'unchecked-pattern');
  if (valid && pattern) throw new LatherError('invalid-value', pattern.message, 'Correct the pattern in the WSDL.');
  const errors = problems.filter(({ severity }) => severity === 'error');
  const lines = errors.slice(0, mostProblems).map(({ line, message }) => `Line ${line}: ${message}`);
  if (errors.length > mostProblems) lines.push(`And ${errors.length - mostProblems} more.`);
  const brief = { subject: 'The response', actual: `${plural(errors.length, 'error')}. ${lines[0]}` };
  return { passed: valid, expected: 'valid', actual: valid ? 'valid' : lines.join('\n'), brief };
}

export function checkSignature({ trusted = false }: CheckOf<'signature'>, evidence: Evidence): Verdict {
  wholeMessage(evidence);
  const { signatures = [], findings = [] } = evidence.body?.security ?? {};
  const expected = `a valid signature over the Body${trusted ? ', by a trusted signer' : ''}`;
  const failed = (actual: string): Verdict => ({ passed: false, expected, actual, brief: { subject: 'The response' } });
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
