import { createHash, X509Certificate } from 'node:crypto';
import { distinguishedName } from '#shared/certificates';
import type { KeyIdentifier } from '#shared/workspace/connection';
import { attribute, child, descendants, type XmlElement } from '../xml/element';
import { element, text, type ElementNode } from '../xml/writer';
import { ds, securityId, uris, wsse, wsu } from './vocabulary';

const sha1 = (bytes: Buffer): Buffer => createHash('sha1').update(bytes).digest();
const serialOf = ({ serialNumber }: X509Certificate): string =>
  serialNumber.replace(/[\da-f]+/i, (digits) => BigInt(`0x${digits}`).toString());

/** Stacks differ on a name's order, spacing, case and keywords, so only its values are compared. */
const valuesIn = (name: string): string =>
  Array.from(name.toLowerCase().matchAll(/=([^,+]*)/g), ([, value = '']) => value.trim())
    .sort()
    .join();

/** A serial number is unique only for its issuer, and small authorities all count from 1. */
function issuedAs(serial: XmlElement, known: readonly X509Certificate[]): X509Certificate | undefined {
  const issuer = valuesIn(child(serial.parent, 'X509IssuerName')?.text ?? '');
  const numbered = known.filter((each) => serialOf(each) === serial.text.trim());
  return numbered.find((each) => valuesIn(distinguishedName(each.issuer)) === issuer) ?? numbered[0];
}

/** The subject key identifier: the certificate's extension 2.5.29.14, or else the hash of RFC 5280 section 4.2.1.2. */
function subjectKeyOf({ raw, publicKey }: X509Certificate): Buffer {
  const at = raw.indexOf(Buffer.from('0603551d0e04', 'hex'));
  if (at >= 0) return raw.subarray(at + 9, at + 9 + (raw[at + 8] ?? 0));
  return sha1(publicKey.export({ type: publicKey.asymmetricKeyType === 'rsa' ? 'pkcs1' : 'spki', format: 'der' }));
}

export function binaryToken(certificate: X509Certificate, id: string): ElementNode {
  const token = element(wsse('BinarySecurityToken'), { EncodingType: uris.base64, ValueType: uris.x509 }, [
    text(certificate.raw.toString('base64')),
  ]);
  token.attributes.push({ name: wsu('Id'), value: id });
  return token;
}

/** Names a certificate in one of the ways of the X.509 Token Profile. `tokenId` is that of its binary token. */
export function tokenReference(certificate: X509Certificate, how: KeyIdentifier, tokenId: string): ElementNode {
  const identifier = (ValueType: string, bytes: Buffer): ElementNode =>
    element(wsse('KeyIdentifier'), { EncodingType: uris.base64, ValueType }, [text(bytes.toString('base64'))]);
  const issuerSerial = (): ElementNode[] => [
    element(ds('X509IssuerName'), [], [text(distinguishedName(certificate.issuer))]),
    element(ds('X509SerialNumber'), [], [text(serialOf(certificate))]),
  ];
  const references: Record<KeyIdentifier, () => ElementNode> = {
    token: () => element(wsse('Reference'), { URI: `#${tokenId}`, ValueType: uris.x509 }),
    certificate: () => identifier(uris.x509, certificate.raw),
    'subject-key': () => identifier(uris.subjectKey, subjectKeyOf(certificate)),
    thumbprint: () => identifier(uris.thumbprint, sha1(certificate.raw)),
    'issuer-serial': () => element(ds('X509Data'), [], [element(ds('X509IssuerSerial'), [], issuerSerial())]),
  };
  return element(wsse('SecurityTokenReference'), [], [references[how]()]);
}

function certificateIn(base64: string): X509Certificate | undefined {
  try {
    return new X509Certificate(Buffer.from(base64, 'base64'));
  } catch {
    // The text comes from the message and may not be a certificate. The caller then reports the signer as unknown.
    return undefined;
  }
}

/** The certificate that a KeyInfo carries, points to in the message, or names among those `known`. */
export function referencedCertificate(
  keyInfo: XmlElement | undefined,
  security: XmlElement,
  known: readonly X509Certificate[],
): X509Certificate | undefined {
  for (const node of keyInfo ? descendants(keyInfo) : []) {
    const type = attribute(node, 'ValueType');
    const bytes = Buffer.from(node.text, 'base64');
    const holdsCertificate =
      node.local === 'X509Certificate' ||
      node.local === 'BinarySecurityToken' ||
      (node.local === 'KeyIdentifier' && type === uris.x509);
    if (holdsCertificate) return certificateIn(node.text);
    if (node.local === 'Reference')
      return certificateIn(
        security.children.find((each) => `#${securityId(each)}` === attribute(node, 'URI'))?.text ?? '',
      );
    if (node.local === 'KeyIdentifier' || node.local === 'X509SKI')
      return known.find((each) => (type === uris.thumbprint ? sha1(each.raw) : subjectKeyOf(each)).equals(bytes));
    if (node.local === 'X509SerialNumber') return issuedAs(node, known);
  }
  return undefined;
}
