import type { AddressingSettings } from '#shared/workspace/connection';
import type { SoapHeader } from '#shared/workspace/scope';
import { child, type XmlElement } from '../../soap/xml/element';
import { namespaces, qname } from '../../soap/xml/names';
import { element, text, writeXml } from '../../soap/xml/writer';
import { attributeAt, flagAt } from './config';
import type { Translator } from './expansions';
import { render } from './template';

/** Converts a request's WS-Addressing. Values that Lather has no setting for become SOAP headers. */
export function addressingOf(
  call: XmlElement,
  translator: Translator,
): { addressing?: AddressingSettings; headers?: SoapHeader[] } {
  // Nearly every request has a wsaConfig, which alone means nothing.
  if (!flagAt(call, 'useWsAddressing')) return {};
  const config = child(call, 'wsaConfig');
  const old = attributeAt(config, 'version') === '200408';
  const namespace = old ? namespaces.addressing2004 : namespaces.addressing;
  const mustUnderstand = attributeAt(config, 'mustUnderstand') === 'TRUE' || undefined;
  const given = (name: string): string => attributeAt(config, name).trim();
  const values = {
    Action: flagAt(config, 'addDefaultAction') ? '' : given('action'),
    MessageID: flagAt(config, 'generateMessageId') ? '' : given('messageID'),
    RelatesTo: given('relatesTo'),
    From: given('from'),
    FaultTo: given('faultTo'),
  };
  const headers = Object.entries(values)
    .filter(([, value]) => value !== '')
    .map(([local, value]): SoapHeader => {
      const template = translator
        .template(value)
        .map((piece) => (typeof piece === 'string' ? piece : { ...piece, escaped: true }));
      const content = text(render(template, translator.site.reading, 'markup'));
      const isAddress = local === 'From' || local === 'FaultTo';
      const header = element(
        qname(namespace, local),
        { RelationshipType: (local === 'RelatesTo' && given('relationshipType')) || undefined },
        [isAddress ? element(qname(namespace, 'Address'), [], [content]) : content],
      );
      const xml = writeXml(header, { prefixes: new Map([[namespace, 'wsa']]), indent: '' });
      return { xml, mustUnderstand: local === 'Action' ? mustUnderstand : undefined };
    });
  if (given('replyToRefParams') || given('faultToRefParams'))
    translator.warnings.add('Its WS-Addressing reference parameters are left out.');
  return {
    addressing: {
      version: old ? '2004/08' : '2005/08',
      to: (!flagAt(config, 'addDefaultTo') && translator.text(given('to'))) || undefined,
      replyTo: translator.text(given('replyTo')) || undefined,
      mustUnderstand,
    },
    headers: headers.length > 0 ? headers : undefined,
  };
}
