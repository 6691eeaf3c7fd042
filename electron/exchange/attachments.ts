import { open, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { LatherError } from '#shared/errors';
import { megabyte, raiseLimitHint, type Limits } from '#shared/limits';
import type { Attachment } from '#shared/workspace/connection';
import type { OutgoingPart } from '../soap/mime/package';
import { namespaces, qname } from '../soap/xml/names';
import { element, writeXml } from '../soap/xml/writer';
import { explainFileError } from '../base/read-file';

const mediaTypes: Record<string, string> = {
  '.pdf': 'application/pdf',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.zip': 'application/zip',
  '.xml': 'application/xml',
  '.json': 'application/json',
  '.txt': 'text/plain',
  '.csv': 'text/csv',
};

export type FilePart = OutgoingPart & Pick<Attachment, 'swa'>;

/** `path` is where the attachment's file is. Nothing of it is read yet. */
export async function filePart(
  { contentId, contentType, swa }: Attachment,
  path: string,
  limits: Limits,
): Promise<FilePart> {
  const fail = (error: unknown): never => {
    throw explainFileError(error, 'read', path);
  };
  const stats = await stat(path).catch(fail);
  if (!stats.isFile()) throw new LatherError('file', `${path} is not a file.`, 'Choose another for the attachment.');
  if (stats.size > limits.messageMegabytes * megabyte)
    throw new LatherError(
      'limit',
      `${path} is larger than ${limits.messageMegabytes} MB.`,
      raiseLimitHint('messageMegabytes'),
    );
  const fill = async (into: Buffer): Promise<void> => {
    const file = await open(path).catch(fail);
    try {
      for (let at = 0; at < into.length;) {
        const { bytesRead } = await file.read(into, at, into.length - at, at);
        if (bytesRead === 0)
          throw new LatherError('file', `${path} became shorter while it was being read.`, 'Send again.');
        at += bytesRead;
      }
    } finally {
      await file.close();
    }
  };
  return {
    contentId,
    contentType: contentType || (mediaTypes[extname(path).toLowerCase()] ?? 'application/octet-stream'),
    size: stats.size,
    swa,
    fill,
  };
}

export function unusedPartId(parts: readonly { contentId: string }[]): string {
  const used = new Set(parts.map(({ contentId }) => contentId));
  let number = parts.length + 1;
  while (used.has(`part${number}@lather`)) number++;
  return `part${number}@lather`;
}

/** A part whose bytes are already in memory. */
export function bytesPart(
  contentId: string,
  contentType: string | undefined,
  bytes: Uint8Array,
  swa: boolean,
): FilePart {
  const fill = async (into: Buffer): Promise<void> => into.set(bytes);
  return { contentId, contentType: contentType ?? 'application/octet-stream', swa, size: bytes.length, fill };
}

/** The part that `{"$attachment", "$contentType", "$base64"}` of the exact form gives. Undefined without `$base64`. */
export function carriedPart(
  contentId: string,
  { $base64, $contentType }: Record<string, unknown>,
): FilePart | undefined {
  if ($base64 === undefined) return undefined;
  const packed = typeof $base64 === 'string' ? $base64.replace(/\s+/g, '') : undefined;
  const bytes = Buffer.from(packed ?? '', 'base64');
  if (bytes.toString('base64') !== packed)
    throw new LatherError(
      'invalid-value',
      `The "$base64" of ${contentId} is not base64.`,
      'Correct it, or attach a file.',
    );
  return bytesPart(contentId, typeof $contentType === 'string' ? $contentType : undefined, bytes, false);
}

export async function base64Of(part: OutgoingPart): Promise<string> {
  const bytes = Buffer.alloc(part.size);
  await part.fill(bytes);
  return bytes.toString('base64');
}

export function includeOf({ contentId }: OutgoingPart): string {
  return writeXml(
    element(qname(namespaces.xop, 'Include'), { href: `cid:${encodeURIComponent(contentId).replaceAll('%40', '@')}` }),
  );
}
