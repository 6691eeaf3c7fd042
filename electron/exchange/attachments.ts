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
