import type { X509Certificate } from 'node:crypto';
import { LatherError } from '#shared/errors';
import type { SecuritySettings } from '#shared/workspace/connection';
import { addHeaders } from '../message/add-headers';
import type { Envelope } from '../message/envelope';
import { readFragment } from '../xml/fragment';
import { element, markup, writeXml, type XmlNode } from '../xml/writer';
import type { Identity } from './keystore';
import { timestampToken, usernameToken } from './tokens';
import { securityPrefixes, uris, wsse } from './vocabulary';

export interface SecurityKeys {
  identity?: Identity;
  recipient?: X509Certificate;
}

export function securesAnything({
  timestamp,
  usernameToken: token,
  saml,
  sign,
  encrypt,
}: SecuritySettings = {}): boolean {
  return Boolean(timestamp ?? token ?? sign ?? encrypt ?? saml?.trim());
}

/** An assertion is signed by its issuer, so not one character of it may change. */
function assertionIn(saml: string): XmlNode[] {
  const { children, source } = readFragment(saml.trim(), 'The SAML assertion');
  if (children.length === 0)
    throw new LatherError(
      'invalid-value',
      'The SAML assertion is not XML.',
      'Paste the Assertion element itself, not its base64.',
    );
  return children.map(({ start, end }) => markup(source.text.slice(start, end)));
}

/** Adds the Security header, then signs, then encrypts. The Timestamp stays first, where gSOAP needs it. */
export async function secure(
  envelope: Envelope,
  settings: SecuritySettings,
  keys: SecurityKeys,
  now = new Date(),
): Promise<string> {
  const tokens = [
    ...(settings.timestamp ? [timestampToken(now, settings.timestamp)] : []),
    ...(settings.usernameToken ? [usernameToken(settings.usernameToken, now)] : []),
    ...(settings.saml?.trim() ? assertionIn(settings.saml) : []),
  ];
  const header = writeXml(element(wsse('Security'), [], tokens), {
    prefixes: securityPrefixes,
    indent: '',
    declare: [uris.wsu],
  });
  let xml = addHeaders(envelope, [{ xml: header, mustUnderstand: settings.mustUnderstand ?? true }]);
  if (settings.sign) {
    if (!keys.identity)
      throw new LatherError(
        'usage',
        'Signing needs a certificate with its key.',
        'Choose a keystore under WS-Security.',
      );
    xml = (await import('./sign')).sign(xml, settings.sign, keys.identity);
  }
  if (settings.encrypt) {
    if (!keys.recipient)
      throw new LatherError('usage', "Encrypting needs the recipient's certificate.", 'Choose it under WS-Security.');
    xml = await (await import('./encrypt')).encryptBody(xml, settings.encrypt, keys.recipient);
  }
  return xml;
}
