import type { CertificateInfo } from './security';

/** The fields of Node's X509Certificate that are shown. */
interface Certificate {
  subject: string | undefined;
  issuer: string | undefined;
  validFrom: string;
  validTo: string;
  fingerprint256: string;
  subjectAltName?: string | undefined;
}

/** A name as RFC 2253 writes it, from Node's form of one part a line. */
export const distinguishedName = (lines = ''): string => lines.split('\n').reverse().join(',');

export function certificateInfo({
  subject,
  issuer,
  validFrom,
  validTo,
  fingerprint256,
  subjectAltName,
}: Certificate): CertificateInfo {
  return {
    subject: distinguishedName(subject),
    issuer: distinguishedName(issuer),
    validFrom: new Date(validFrom).toISOString(),
    validTo: new Date(validTo).toISOString(),
    fingerprint: fingerprint256,
    names: subjectAltName?.replace(/(DNS|IP Address):/g, ''),
  };
}
