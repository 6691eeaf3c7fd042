import { plural, shorten } from '#shared/text';
import { contentIdFromUrl } from '../message/instance';
import { parseContentType } from './content-type';
import {
  dimeMediaType,
  hasKnownVersion,
  looksLikeDime,
  padded,
  readHeader,
  typeFormats,
  type RecordHeader,
} from './dime-records';
import type { MimePart } from './multipart';

/** What one record holds, or a run of chunked records. */
export interface Payload extends Pick<RecordHeader, 'typeFormat' | 'id' | 'type' | 'ends'> {
  bytes: Buffer;
  /** The offset after its last record. It is absent if the payload is not whole. */
  end?: number;
}

interface Damage {
  isCutShort: boolean;
  how: string;
}

export interface DimeMessage {
  /** The envelope comes first. */
  payloads: Payload[];
  /** Why reading stopped early. */
  damage?: Damage;
}

/** A body that is labelled as DIME but is plain XML, as some servers' faults are, is not DIME. */
export function isDime(body: Buffer, contentType?: string): boolean {
  if (looksLikeDime(body)) return true;
  if (body.length === 0 || parseContentType(contentType).mediaType !== dimeMediaType) return false;
  return !/^(?:\xef\xbb\xbf)?\s*</.test(body.toString('latin1', 0, 256));
}

const truncated = (how: string): Damage => ({ isCutShort: true, how });
const malformed = (how: string): Damage => ({ isCutShort: false, how });

/** Reads as far as it can, and never throws. */
export function readDime(body: Buffer): DimeMessage {
  const payloads: Payload[] = [];
  /** The payload whose last chunk has not come yet. */
  let open: { header: RecordHeader; chunks: Buffer[] } | undefined;
  const close = (end?: number, ends = false): void => {
    if (!open) return;
    const { header, chunks } = open;
    const { typeFormat, id, type } = header;
    const bytes = chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks);
    // A record of the format "none" only ends the message.
    if (typeFormat !== typeFormats.none || bytes.length > 0) payloads.push({ typeFormat, id, type, ends, bytes, end });
    open = undefined;
  };
  const stop = (damage: Damage): DimeMessage => {
    close();
    return { payloads, damage };
  };

  for (let at = 0, number = 1; ; number++) {
    const record = `record ${number}`;
    if (at >= body.length) return stop(truncated(`${record} should follow, but is missing`));
    if (!hasKnownVersion(body, at)) return stop(malformed(`${record}, at byte ${at}, is not of DIME version 1`));
    const header = readHeader(body, at);
    if (!header) return stop(truncated(`it ends inside the header of ${record}`));
    if (open && (header.id || header.type))
      return stop(malformed(`${record} should continue the one before it, but has its own id or type`));

    const { dataStart, dataLength, continues, ends } = header;
    open ??= { header, chunks: [] };
    const data = body.subarray(dataStart, dataStart + dataLength);
    if (data.length > 0) open.chunks.push(data);
    if (data.length < dataLength) {
      const name = open.header.id && ` (${shorten(open.header.id)})`;
      return stop(truncated(`${record}${name} has ${data.length} of its ${dataLength} bytes`));
    }
    if (continues && ends) return stop(malformed(`${record} is marked as the last, and also as continued`));
    at = dataStart + padded(dataLength);
    if (!continues) close(at, ends);
    if (!ends) continue;
    // Saving a message to a file often adds a line break.
    const hasMore = body.subarray(at).some((byte) => byte > 0x20);
    return hasMore
      ? stop(malformed(`its last record is followed by ${plural(body.length - at, 'more byte')}`))
      : { payloads };
  }
}

/** A record's id is a whole address. Without `cid:`, it is what a MIME part would have. */
export function toPart({ id, type, typeFormat, bytes }: Payload): MimePart {
  const isTyped = typeFormat === typeFormats.mediaType || typeFormat === typeFormats.uri;
  return {
    headers: [],
    contentId: /^cid:/i.test(id) ? contentIdFromUrl(id) : id,
    contentType: (isTyped && type) || 'application/octet-stream',
    bytes,
  };
}
