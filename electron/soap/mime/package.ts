import { randomUUID } from 'node:crypto';
import { LatherError } from '#shared/errors';
import { quoted } from './content-type';

export interface OutgoingPart {
  contentId: string;
  contentType: string;
  size: number;
  /** Writes the part's bytes straight into the body, so that a large file is in memory once. */
  fill(into: Buffer): Promise<void>;
}

export interface PackageOptions {
  mtom: boolean;
  /** The envelope's media type, such as `text/xml`. */
  mediaType: string;
  charset: string;
  /** For SOAP 1.2. */
  action?: string;
}

const rootId = '<envelope@lather>';

function headOf(boundary: string, contentId: string, contentType: string): Buffer {
  if (/[\r\n]/.test(contentId + contentType))
    throw new LatherError('invalid-value', "An attachment's id or type contains a line break.", 'Remove it.');
  return Buffer.from(
    `--${boundary}\r\nContent-Type: ${contentType}\r\nContent-Transfer-Encoding: binary\r\nContent-ID: ${contentId}\r\n\r\n`,
  );
}

/** A multipart/related body: MTOM, or SOAP with Attachments. */
export async function packageMessage(
  envelope: Buffer,
  parts: readonly OutgoingPart[],
  { mtom, mediaType, charset, action }: PackageOptions,
): Promise<{ body: Buffer; contentType: string }> {
  const boundary = `lather-${randomUUID()}`;
  const withAction = action ? `; action=${quoted(action)}` : '';
  const rootType = mtom
    ? `application/xop+xml; charset=${charset}; type=${quoted(mediaType)}`
    : `${mediaType}; charset=${charset}${withAction}`;
  const lineBreak = Buffer.from('\r\n');
  const pieces = [
    headOf(boundary, rootId, rootType),
    envelope,
    lineBreak,
    ...parts.flatMap((part) => [headOf(boundary, `<${part.contentId}>`, part.contentType), part, lineBreak]),
    Buffer.from(`--${boundary}--\r\n`),
  ];
  const sizeOf = (piece: Buffer | OutgoingPart): number => (Buffer.isBuffer(piece) ? piece.length : piece.size);

  const body = Buffer.alloc(pieces.reduce((sum, piece) => sum + sizeOf(piece), 0));
  let at = 0;
  for (const piece of pieces) {
    const end = at + sizeOf(piece);
    const place = body.subarray(at, end);
    at = end;
    if (Buffer.isBuffer(piece)) piece.copy(place);
    else await piece.fill(place);
  }
  const type = mtom ? `type="application/xop+xml"; start-info=${quoted(mediaType)}` : `type=${quoted(mediaType)}`;
  return { body, contentType: `multipart/related; ${type}; start="${rootId}"; boundary="${boundary}"${withAction}` };
}
