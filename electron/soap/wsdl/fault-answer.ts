import { LatherError, type ErrorCode } from '#shared/errors';
import { shorten } from '#shared/text';
import { child, type XmlElement } from '../xml/element';

/** The server sent a SOAP fault in place of a WSDL. Its text usually says what is wrong with the address. */
export class FaultAnswer extends LatherError {}

/** The error for a document that is a fault of either SOAP version, or undefined for any other. */
export function faultAnswer(root: XmlElement | undefined, code: ErrorCode, file: string): FaultAnswer | undefined {
  const fault = root?.local === 'Envelope' ? child(child(root, 'Body'), 'Fault') : undefined;
  const reason = child(fault, 'faultstring') ?? child(child(fault, 'Reason'), 'Text');
  const text = reason?.text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  if (!text) return undefined;
  return new FaultAnswer(
    code,
    `This is a SOAP fault, not a WSDL. It says: ${shorten(text, 500)}`,
    'Check the name of the service in the address.',
    { file },
  );
}
