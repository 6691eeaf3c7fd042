import { unpack } from '../soap/mime/unpack';
import type { Opened } from '../soap/security/open-message';
import type { Surroundings } from '../settings/surroundings';
import { certificatesAt, expanded, identityOf, securityOf } from '../settings/connection-settings';
import { tlsOf } from '../settings/levels';

/** Decrypts a message and checks its signatures. The code for that loads only if it has a Security header. */
export async function openSecured(
  body: Buffer,
  contentType: string | undefined,
  surroundings: Surroundings,
): Promise<Opened | undefined> {
  const opened = await processHeader(body, contentType, surroundings);
  const report = opened?.report ?? { signatures: [], decrypted: [], findings: [] };
  if (body.length === 0 || report.signatures.length > 0 || !securityOf(surroundings).trust?.length) return opened;
  // Without this warning, an attacker could get past the check by removing the signature.
  const message = 'Trusted signers are set, but the message is not signed.';
  const finding = { rule: 'not-signed', severity: 'warning', message, line: 1 } as const;
  return { ...opened, report: { ...report, findings: [...report.findings, finding] } };
}

async function processHeader(
  body: Buffer,
  contentType: string | undefined,
  surroundings: Surroundings,
): Promise<Opened | undefined> {
  const marker = 'wss-wssecurity-secext';
  const head = body.subarray(0, 1024 * 1024);
  // Searching with the utf16le encoding argument can loop for ever in Node 20, so the marker is given as bytes.
  if (!head.includes(marker) && !head.includes(Buffer.from(marker, 'utf16le'))) return undefined;
  const { text, attachments } = unpack(body, contentType);
  const settings = securityOf(surroundings);
  const { authorities = [], passphrase } = expanded(tlsOf(surroundings.levels), surroundings);
  const identity = await identityOf(settings, surroundings);
  const anchors = [
    ...(await certificatesAt(
      [...(settings.trust ?? []), settings.encrypt?.recipient ?? ''],
      settings.passphrase,
      surroundings,
    )),
    ...(await certificatesAt(authorities, passphrase, surroundings)),
    ...(identity?.chain.slice(1) ?? []),
  ];
  const trust = { anchors, stated: (settings.trust?.length ?? 0) + authorities.length > 0 };
  const { openMessage } = await import('../soap/security/open-message');
  return openMessage(text, { identity, trust, attachments, now: new Date() });
}
