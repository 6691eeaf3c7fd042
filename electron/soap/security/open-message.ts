import { messageOf } from '#shared/errors';
import type { SecurityReport } from '#shared/security';
import { envelopeIn, type Envelope } from '../message/envelope';
import { contentIdOf } from '../message/instance';
import type { MimePart } from '../mime/multipart';
import { applyEdits, replaceElement, type TextEdit } from '../xml/edits';
import { attribute, child, childrenNamed, descendants, findingAt, type XmlElement } from '../xml/element';
import { readMessageXml } from '../xml/read-message';
import { decrypt } from './encrypt';
import type { Identity } from './keystore';
import { verifySignature, type Trust } from './verify';
import { partName, securityHeaders, securityId, uris } from './vocabulary';

export interface Opened {
  /** The envelope after decryption, if anything was decrypted. */
  text?: string;
  report: SecurityReport;
}

export interface OpenOptions {
  identity?: Identity;
  trust: Trust;
  attachments: readonly MimePart[];
  now: Date;
}

/** How far two clocks may differ. */
const skewMilliseconds = 60_000;

function envelopeOf(xml: string): Envelope | undefined {
  const envelope = envelopeIn(readMessageXml(xml));
  return envelope?.wellFormed ? envelope : undefined;
}

/** XOP section 3: each Include stands for base64, which is what gets signed. `within` limits it to some namespaces. */
function withAttachmentsInline(
  { root, source }: Envelope,
  attachments: readonly MimePart[],
  within?: readonly string[],
): string {
  const edits = (attachments.length > 0 ? [...descendants(root)] : []).flatMap((holder) => {
    const [include] = within?.includes(holder.namespace) === false ? [] : holder.children;
    const part = include && attachments.find(({ contentId }) => contentId === contentIdOf(holder));
    return include && part ? replaceElement(include, part.bytes.toString('base64')) : [];
  });
  return applyEdits(source.text, edits);
}

/** With MTOM, a stack may move certificates and ciphertext into parts like any other base64. */
function withSecurityInline(envelope: Envelope | undefined, attachments: readonly MimePart[]): Envelope | undefined {
  const xml = envelope && withAttachmentsInline(envelope, attachments, [uris.wsse, uris.ds, uris.xenc]);
  return xml === undefined || xml === envelope?.source.text ? envelope : envelopeOf(xml);
}

/** WS-Security's times are in UTC, but JavaScript reads a time with no zone as local time. */
const timeOf = (written = ''): number => Date.parse(/T[\d:.]+$/.test(written) ? `${written}Z` : written);

/** The key for encrypted data: the one inside it, one that it refers to or that refers to it, or else the first. */
function keyFor(data: XmlElement, keys: readonly XmlElement[]): XmlElement | undefined {
  const mentions = (holder: XmlElement, other: XmlElement): boolean =>
    [...descendants(holder)].some((each) => attribute(each, 'URI') === `#${securityId(other)}`);
  return (
    child(child(data, 'KeyInfo'), 'EncryptedKey') ??
    keys.find((key) => mentions(data, key) || mentions(key, data)) ??
    keys[0]
  );
}

async function decryptAll(
  { root, header, source }: Envelope,
  identity: Identity | undefined,
  report: SecurityReport,
): Promise<string | undefined> {
  const keys = securityHeaders(header).flatMap((security) => childrenNamed(security, 'EncryptedKey'));
  const edits: TextEdit[] = [];
  for (const data of [...descendants(root)].filter(
    ({ local, namespace }) => local === 'EncryptedData' && namespace === uris.xenc,
  )) {
    const key = keyFor(data, keys);
    const part = partName(data.parent ?? data);
    if (!key) continue;
    try {
      if (!identity) throw new Error('no key was given. Choose a keystore under WS-Security (--keystore)');
      edits.push(
        replaceElement(
          data.parent?.local === 'EncryptedHeader' ? data.parent : data,
          await decrypt(data, key, identity.key),
        ),
      );
      report.decrypted.push(part);
    } catch (error) {
      const cause = /oaep|decoding|padding|too large/i.test(messageOf(error))
        ? 'it was encrypted for another key, or with RSA 1.5'
        : messageOf(error);
      report.findings.push(
        findingAt(data, 'not-decrypted', 'error', `${part} is encrypted and cannot be read: ${cause}.`),
      );
    }
  }
  return edits.length > 0 ? applyEdits(source.text, edits) : undefined;
}

/** Decrypts a message and checks its signatures. Undefined if it has no Security header. */
export async function openMessage(
  xml: string,
  { identity, trust, attachments, now }: OpenOptions,
): Promise<Opened | undefined> {
  const received = withSecurityInline(envelopeOf(xml), attachments);
  const [security] = securityHeaders(received?.header);
  if (!received || !security) return undefined;
  const report: SecurityReport = { signatures: [], decrypted: [], findings: [] };
  const text = await decryptAll(received, identity, report);

  // The header lists steps in the order of undoing them, so a signature ahead of the key was made over the ciphertext.
  const signedLast =
    security.children.find(
      ({ local }) =>
        local === 'Signature' ||
        local === 'ReferenceList' ||
        (local === 'EncryptedKey' && child(security, 'ReferenceList') === undefined),
    )?.local === 'Signature';
  const signed = (!signedLast && text !== undefined && envelopeOf(text)) || received;
  for (const signature of securityHeaders(signed.header).flatMap((each) => childrenNamed(each, 'Signature', uris.ds))) {
    const checked = verifySignature(signed, withAttachmentsInline(signed, attachments), signature, trust, now);
    report.signatures.push(checked.report);
    report.findings.push(...checked.findings);
  }
  const bodyIsUnsigned =
    report.signatures.length > 0 &&
    report.signatures.every(({ valid, uncovered }) => valid && uncovered.includes('Body'));
  if (signed.body && bodyIsUnsigned) {
    report.findings.push(
      findingAt(
        signed.body,
        'body-not-signed',
        'warning',
        'The signature does not cover the Body. It could have been changed on the way.',
      ),
    );
  }

  const timestamp = child(security, 'Timestamp');
  const created = child(timestamp, 'Created')?.text.trim();
  const expires = child(timestamp, 'Expires')?.text.trim();
  if (timestamp && timeOf(expires) < now.getTime() - skewMilliseconds) {
    report.findings.push(
      findingAt(
        timestamp,
        'timestamp-expired',
        'warning',
        `The message expired at ${expires}. If it is new, one of the two clocks is wrong.`,
      ),
    );
  }
  return { text, report: { ...report, timestamp: timestamp && { created, expires } } };
}
