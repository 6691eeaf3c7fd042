import type { Finding } from './findings';

export interface CertificateInfo {
  subject: string;
  issuer: string;
  validFrom: string;
  validTo: string;
  /** SHA-256. */
  fingerprint: string;
  names?: string;
}

export interface TlsInfo {
  protocol: string;
  cipher: string;
  /** The server's own certificate first. */
  chain: CertificateInfo[];
  /** Why the certificate does not verify, if it does not. */
  problem?: string;
}

export interface SignatureReport {
  /** The signature matches the parts that it names. */
  valid: boolean;
  trusted: boolean;
  signer?: CertificateInfo;
  algorithm: string;
  /** The parts that it names, each by its place below the Envelope. */
  covered: { path: string; line: number; column: number }[];
  /** The Body and the headers that it leaves out. */
  uncovered: string[];
}

/** What came of processing a message's WS-Security header. */
export interface SecurityReport {
  signatures: SignatureReport[];
  decrypted: string[];
  timestamp?: { created?: string; expires?: string };
  findings: Finding[];
}
