import { headerValue } from '#shared/http';
import type { Limits } from '#shared/limits';
import { identify } from '../soap/message/decode-message';
import { envelopeIn } from '../soap/message/envelope';
import { unpack } from '../soap/mime/unpack';
import type { Operation } from '../soap/wsdl/model';
import { readMessageXml } from '../soap/xml/read-message';
import type { HttpRequest } from '../transport/request';

export interface IdentifiedCall {
  /** The contract's name for the operation, or else that of the Body's first child. */
  name?: string;
  operation?: Operation;
}

export function identifyCall(
  { body, headers }: HttpRequest,
  operations: readonly Operation[] | undefined,
  limits: Limits,
): IdentifiedCall {
  const { text } = unpack(body, headerValue(headers, 'Content-Type'));
  const envelope = envelopeIn(readMessageXml(text, { nestingLevels: limits.nestingLevels }));
  const operation = envelope && identify(envelope, { operations, direction: 'request' }, false)?.operation;
  return { name: operation?.name ?? envelope?.body?.children[0]?.local, operation };
}
