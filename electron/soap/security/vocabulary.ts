import { roleOf } from '../message/processing-model';
import { attributeIn, childrenNamed, lineage, type XmlElement } from '../xml/element';
import { qname, type QName } from '../xml/names';
import { withCharacterReferences } from '../xml/scan';

const oasis = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-';

export const uris = {
  wsse: `${oasis}wssecurity-secext-1.0.xsd`,
  wsu: `${oasis}wssecurity-utility-1.0.xsd`,
  ds: 'http://www.w3.org/2000/09/xmldsig#',
  xenc: 'http://www.w3.org/2001/04/xmlenc#',
  xenc11: 'http://www.w3.org/2009/xmlenc11#',
  base64: `${oasis}soap-message-security-1.0#Base64Binary`,
  x509: `${oasis}x509-token-profile-1.0#X509v3`,
  subjectKey: `${oasis}x509-token-profile-1.0#X509SubjectKeyIdentifier`,
  thumbprint: 'http://docs.oasis-open.org/wss/oasis-wss-soap-message-security-1.1#ThumbprintSHA1',
  passwordText: `${oasis}username-token-profile-1.0#PasswordText`,
  passwordDigest: `${oasis}username-token-profile-1.0#PasswordDigest`,
  exclusiveC14n: 'http://www.w3.org/2001/10/xml-exc-c14n#',
} as const;

export const securityPrefixes = new Map<string, string>([
  [uris.wsse, 'wsse'],
  [uris.wsu, 'wsu'],
  [uris.ds, 'ds'],
  [uris.xenc, 'xenc'],
]);

export const wsse = (local: string): QName => qname(uris.wsse, local);
export const wsu = (local: string): QName => qname(uris.wsu, local);
export const ds = (local: string): QName => qname(uris.ds, local);
export const xenc = (local: string): QName => qname(uris.xenc, local);

/** The Security headers, with the ultimate receiver's first. Each intermediary may have one of its own. */
export const securityHeaders = (header: XmlElement | undefined): XmlElement[] =>
  childrenNamed(header, 'Security', uris.wsse).sort((a, b) => Number(roleOf(a) !== '') - Number(roleOf(b) !== ''));
export const securityId = (element: XmlElement): string | undefined =>
  attributeIn(element, 'Id') ?? attributeIn(element, 'ID') ?? attributeIn(element, 'id');

/** An element's place below the Envelope, such as `Header/Security/Timestamp`. */
export const partName = (element: XmlElement): string =>
  lineage(element)
    .slice(1)
    .map(({ local }) => local)
    .join('/') || element.local;

/** The signature library reads these characters as line breaks, as XML 1.1 does. Character references preserve them. */
export function forSignatureLibrary(xml: string): string {
  return withCharacterReferences(xml, /[\u0085\u2028\u2029]/);
}
