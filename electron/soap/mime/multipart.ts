import { headerValue, type HeaderList } from '#shared/http';
import { parseHeaders, splitHead } from './headers';

export interface MimePart {
  headers: HeaderList;
  /** Without its angle brackets. */
  contentId: string;
  contentType: string;
  /** With the transfer encoding undone. */
  bytes: Buffer;
}

export interface Multipart {
  parts: MimePart[];
  /** Whether the closing boundary was there. */
  complete: boolean;
}

export function bareContentId(written: string): string {
  return written.trim().replace(/^<(.*)>$/s, '$1');
}

/** The boundary of a body that was saved without its Content-Type. */
export function guessBoundary(body: Buffer): string | undefined {
  const head = body.toString('latin1', 0, 4096);
  return /^(?:[^<]*?[\r\n])??--([^\r\n]+?)[ \t]*\r?\n[\w-]+:/.exec(head)?.[1];
}

/** RFC 2046 section 5.1.1. The line break before a boundary belongs to the boundary, not to the part. */
export function parseMultipart(body: Buffer, boundary: string): Multipart {
  const delimiter = Buffer.from(`--${boundary}`, 'latin1');
  const parts: MimePart[] = [];
  let partStart: number | undefined;
  let lineBreakLength = 2;
  for (let at = body.indexOf(delimiter); at >= 0; at = body.indexOf(delimiter, at + delimiter.length)) {
    const after = at + delimiter.length;
    const [rest, closing, lineBreak] = /^(?:(--)|[ \t]*(\r?\n))/.exec(body.toString('latin1', after, after + 80)) ?? [];
    if (rest === undefined || (at > 0 && body[at - 1] !== 0x0a)) continue;
    if (partStart !== undefined) {
      const end = at - (lineBreakLength === 2 && body[at - 2] === 0x0d ? 2 : 1);
      parts.push(readPart(body.subarray(partStart, Math.max(partStart, end))));
    }
    if (closing) return { parts, complete: true };
    lineBreakLength = lineBreak?.length ?? 2;
    partStart = after + rest.length;
  }
  if (partStart !== undefined && partStart < body.length) parts.push(readPart(body.subarray(partStart)));
  return { parts, complete: false };
}

function readPart(bytes: Buffer): MimePart {
  const { lines, body } = splitHead(bytes);
  const headers = parseHeaders(lines);
  return {
    headers,
    contentId: bareContentId(headerValue(headers, 'Content-ID') ?? headerValue(headers, 'Content-Location') ?? ''),
    contentType: headerValue(headers, 'Content-Type') ?? 'text/plain',
    bytes: undoTransferEncoding(body, headerValue(headers, 'Content-Transfer-Encoding')?.toLowerCase()),
  };
}

function undoTransferEncoding(body: Buffer, encoding: string | undefined): Buffer {
  if (encoding === 'base64') return Buffer.from(body.toString('latin1'), 'base64');
  if (encoding !== 'quoted-printable') return body;
  const decoded = body
    .toString('latin1')
    .replace(/=(?:[ \t]*\r?\n|([\da-fA-F]{2}))/g, (_escape, code?: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : '',
    );
  return Buffer.from(decoded, 'latin1');
}
