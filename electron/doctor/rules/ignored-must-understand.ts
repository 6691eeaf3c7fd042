import { undeclaredMandatoryBlocks } from '../../soap/message/processing-model';
import type { XmlElement } from '../../soap/xml/element';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

/** The mandatory blocks of a request that its contract does not declare. */
export function undeclaredMandatory({ direction, message: { envelope, operation } }: ExaminedMessage): XmlElement[] {
  return direction === 'request' && operation ? undeclaredMandatoryBlocks(envelope, operation) : [];
}

export const ignoredMustUnderstand: Rule = {
  name: 'ignored-must-understand',
  title: 'The service answered despite a mandatory header that it does not declare',
  breaks: ['clients of Spyne, which never checks'],
  reproducedOn: 'Spyne',
  inMessage: ({ request, message }) =>
    (request && !message.fault ? undeclaredMandatory(request) : []).map(({ local }) => ({
      at: message.values.element,
      message:
        `The service answered although ${local} has mustUnderstand and is not in its contract. ` +
        `It may have ignored the header, where SOAP requires a fault.`,
    })),
};
