import { randomUUID } from 'node:crypto';
import { LatherError } from '#shared/errors';
import { readEnvelope, type Envelope } from '../message/envelope';
import type { XmlElement } from '../xml/element';
import { writeXml, type ElementNode } from '../xml/writer';
import { securityHeaders, securityPrefixes } from './vocabulary';

export const newId = (kind: string): string => `${kind}-${randomUUID()}`;

/** The envelope, read again after an edit, with its Body and the Security header that was added to it. */
export function reread(xml: string): Envelope & { body: XmlElement; security: XmlElement } {
  const envelope = readEnvelope(xml);
  const [security] = securityHeaders(envelope.header);
  if (envelope.wellFormed && envelope.body && security) return { ...envelope, body: envelope.body, security };
  throw new LatherError(
    'not-soap',
    'A request that is not a well-formed envelope cannot be signed or encrypted.',
    'Correct it, or turn WS-Security off to send it as it is.',
  );
}

export const writeCompactly = (node: ElementNode, inside?: XmlElement): string =>
  writeXml(node, { prefixes: securityPrefixes, indent: '', scope: inside?.scope });
