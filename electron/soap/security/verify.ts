import type { X509Certificate } from 'node:crypto';
import { certificateInfo, distinguishedName } from '#shared/certificates';
import { messageOf } from '#shared/errors';
import type { Finding, Severity } from '#shared/findings';
import type { SignatureReport } from '#shared/security';
import { listOf } from '#shared/text';
import type { Envelope } from '../message/envelope';
import { attribute, child, childrenNamed, descendants, findingAt, placeOf, type XmlElement } from '../xml/element';
import { outerXml } from '../xml/fragment';
import { referencedCertificate } from './key-reference';
import { chainOf } from './keystore';
import { signedXml } from './signed-xml';
import { forSignatureLibrary, partName, securityId, uris } from './vocabulary';

export interface Trust {
  /** Signers, and the authorities that issue to them. */
  anchors: readonly X509Certificate[];
  /** Whether the user said whom to trust. If not, an unknown signer is a warning and not an error. */
  stated: boolean;
}

function whyUntrusted(signer: X509Certificate, { anchors }: Trust, now: Date): string | undefined {
  const chain = chainOf(signer, anchors);
  if (chain.length === 1 && !anchors.some(({ raw }) => raw.equals(signer.raw)))
    return 'is not trusted, and nor is its issuer';
  const lapsed = chain.find(({ validFrom, validTo }) => now < new Date(validFrom) || now > new Date(validTo));
  return lapsed && `has a certificate that is valid only from ${lapsed.validFrom} to ${lapsed.validTo}`;
}

/** Why the signature is not valid, or undefined if it is valid. */
function whyInvalid(
  xml: string,
  signature: XmlElement,
  signer: X509Certificate,
  nameOf: (uri: string) => string,
): string | undefined {
  // Only the certificate chosen here counts: the library must not take one from the message by itself.
  const verifier = signedXml({ publicCert: signer.toString(), getCertFromKeyInfo: () => null });
  try {
    verifier.loadSignature(forSignatureLibrary(outerXml(signature, true)));
    if (verifier.checkSignature(forSignatureLibrary(xml))) return undefined;
    const changed = verifier
      .getReferences()
      .filter(({ validationError }) => validationError)
      .map(({ uri }) => nameOf(uri ?? ''));
    return `${listOf(changed, 'and') || 'A signed part'} has changed since it was signed.`;
  } catch (error) {
    return /signature value/i.test(messageOf(error))
      ? "It was not made with the certificate's key, or it has been changed."
      : `It cannot be checked: ${messageOf(error)}`;
  }
}

/** `signedText` is the envelope as its signer saw it, which for MTOM has the attachments inline. */
export function verifySignature(
  { root, header, body }: Envelope,
  signedText: string,
  signature: XmlElement,
  trust: Trust,
  now: Date,
): { report: SignatureReport; findings: Finding[] } {
  const findings: Finding[] = [];
  const addFinding = (at: XmlElement, rule: string, message: string, severity: Severity = 'error'): void => {
    findings.push(findingAt(at, rule, severity, message));
  };
  const security = signature.parent ?? signature;
  const signedInfo = child(signature, 'SignedInfo');
  const identified = [...descendants(root)].filter(
    (each) => each.attributes.length > 0 && securityId(each) !== undefined,
  );
  const targetOf = (uri: string): XmlElement | undefined =>
    uri === '' ? root : identified.find((each) => `#${securityId(each)}` === uri);
  const covered = childrenNamed(signedInfo, 'Reference').flatMap(
    (reference) => targetOf(attribute(reference, 'URI') ?? '') ?? [],
  );

  const signer = referencedCertificate(child(signature, 'KeyInfo'), security, trust.anchors);
  const invalidReason =
    signer && whyInvalid(signedText, signature, signer, (uri) => partName(targetOf(uri) ?? signature));
  const untrusted = signer && whyUntrusted(signer, trust, now);
  const severity = trust.stated ? 'error' : 'warning';
  const advice = 'Add its certificate, or its authority, to those trusted under WS-Security (--trust).';
  if (!signer)
    addFinding(
      signature,
      'signer-unknown',
      `The signature names a certificate that is not in the message, so it cannot be checked. ${advice}`,
      severity,
    );
  if (invalidReason) addFinding(signature, 'signature-invalid', `The signature is not valid. ${invalidReason}`);
  if (signer && untrusted)
    addFinding(
      signature,
      'signer-untrusted',
      `The signer ${distinguishedName(signer.subject)} ${untrusted}. ${advice}`,
      severity,
    );

  // A valid signature over a Body that stands somewhere else says nothing about the Body that is read.
  const moved = covered.find((each) => each.local === 'Body' && each !== body) ?? childrenNamed(root, 'Body')[1];
  if (moved)
    addFinding(
      moved,
      'signed-body-moved',
      `The signed Body has been moved, or has a double, at ${partName(moved)}. What the message says is not what was signed.`,
    );
  const timestamp = child(security, 'Timestamp');
  const displaced = covered.find(
    (each) => each.local === 'Timestamp' && each.namespace === uris.wsu && each !== timestamp,
  );
  if (displaced)
    addFinding(
      displaced,
      'signed-timestamp-moved',
      `The signed Timestamp is at ${partName(displaced)}, and is not the one that is read.`,
    );
  const parts = [
    ...(body ? [body] : []),
    ...(header?.children ?? []).flatMap((each) => (each === security ? childrenNamed(each, 'Timestamp') : each)),
  ];
  const report = {
    valid: signer !== undefined && !invalidReason && !moved && !displaced,
    trusted: signer !== undefined && !untrusted,
    signer: signer && certificateInfo(signer),
    algorithm: attribute(child(signedInfo, 'SignatureMethod') ?? signature, 'Algorithm')?.replace(/^.*#/, '') ?? '',
    covered: covered.map((each) => ({ path: partName(each), line: placeOf(each).line, column: placeOf(each).column })),
    uncovered: covered.includes(root) ? [] : parts.filter((each) => !covered.includes(each)).map(partName),
  };
  return { report, findings };
}
