import { attributeIn, isTrue, type XmlElement } from '../../soap/xml/element';
import { isEnvelopeNamespace, sameName } from '../../soap/xml/names';
import type { Rule } from '../rule';
import type { Specimen } from '../specimen';

/** The WS-* headers, which a service may take with no word of them in its WSDL. */
const standards =
  /^http:\/\/(docs\.oasis-open\.org\/ws|schemas\.xmlsoap\.org\/ws\/|www\.w3\.org\/2005\/08\/addressing)/;

/** The mandatory blocks of a request that its contract does not declare. */
export function undeclaredMandatory({ direction, message: { envelope, operation } }: Specimen): XmlElement[] {
  if (direction !== 'request' || !operation) return [];
  const declared = operation.messages().input.headers;
  const soap = (block: XmlElement, local: string): string | undefined => attributeIn(block, local, isEnvelopeNamespace);
  return (envelope.header?.children ?? []).filter(
    (block) =>
      isTrue(soap(block, 'mustUnderstand')) &&
      /^$|\/(next|ultimateReceiver)$/.test(soap(block, 'actor') ?? soap(block, 'role') ?? '') &&
      !standards.test(block.namespace) &&
      !declared.some(({ element }) => sameName(element.name, block)),
  );
}

export const ignoredMustUnderstand: Rule = {
  name: 'ignored-must-understand',
  title: 'The service answered despite a mandatory header that it does not declare',
  breaks: ['clients of Spyne, which never checks'],
  reproducedOn: 'Spyne',
  inMessage: ({ request, message }) =>
    (request && !message.fault ? undeclaredMandatory(request) : []).map(({ local }) => ({
      at: message.values.element,
      message: `The service answered although ${local} has mustUnderstand and is not in its contract. It may have ignored the header, where SOAP requires a fault.`,
    })),
};
