import { randomUUID } from 'node:crypto';
import type { AddressingSettings } from '#shared/workspace/connection';
import { namespaces, qname } from '../xml/names';
import { element, text, writeXml, type XmlNode } from '../xml/writer';
import type { HeaderBlock } from './add-headers';
import type { Envelope } from './envelope';

const versions = {
  '2005/08': { namespace: namespaces.addressing, anonymous: `${namespaces.addressing}/anonymous` },
  '2004/08': { namespace: namespaces.addressing2004, anonymous: `${namespaces.addressing2004}/role/anonymous` },
};

/** The WS-Addressing headers of a request. Those that the user has already written in the envelope are left out. */
export function addressingHeaders(
  { header }: Envelope,
  { version, to, replyTo, mustUnderstand }: AddressingSettings,
  endpoint: string,
  action: string,
): HeaderBlock[] {
  if (version === 'none') return [];
  const { namespace, anonymous } = versions[version];
  const contents: Record<string, XmlNode> = {
    Action: text(action),
    MessageID: text(`urn:uuid:${randomUUID()}`),
    ReplyTo: element(qname(namespace, 'Address'), [], [text(replyTo || anonymous)]),
    To: text(to || endpoint),
  };
  return Object.entries(contents)
    .filter(([local]) => !header?.children.some((each) => each.local === local && each.namespace === namespace))
    .map(([local, content]) => ({
      xml: writeXml(element(qname(namespace, local), [], [content]), {
        prefixes: new Map([[namespace, 'wsa']]),
        indent: '',
      }),
      mustUnderstand: mustUnderstand && (local === 'Action' || local === 'To'),
    }));
}
