import { headerValue, type HeaderList } from '#shared/http';
import type { Limits } from '#shared/limits';
import { parseHeaders, splitHead } from '../soap/mime/headers';

export interface SavedMessage {
  body: Buffer;
  contentType?: string;
  direction?: 'request' | 'response';
  /** These three only for an HTTP message. `head` is all that stands before the body. */
  status?: number;
  headers?: HeaderList;
  head?: string;
}

const startLine = /^(?:HTTP\/[\d.]+ (\d{3})|[A-Z]+ \S+ HTTP\/[\d.]+)/;
const headerLine = /^(?:content-[\w-]+|mime-version|message-id|date|server|soapaction|host):/i;

/** The body in a file: an envelope or MIME body by itself, or one behind HTTP headers as `curl -i` saves it. */
export async function readSavedMessage(bytes: Buffer, limits: Limits): Promise<SavedMessage> {
  let rest = withoutSavingArtefacts(bytes);
  const whole = rest;
  let saved: SavedMessage = { body: bytes };
  // A capture may hold several heads: 100 Continue, a proxy's answer, a redirect.
  for (let first = true; ; first = false) {
    const line = rest.toString('latin1', 0, 2048);
    const [start, status] = startLine.exec(line) ?? [];
    if (start === undefined && !(first && headerLine.test(line))) return saved;
    const { lines, body } = splitHead(rest);
    const headers = parseHeaders(start === undefined ? lines : lines.slice(1));
    // curl has usually undone both codings already, and left the headers that name them.
    const joined = (/chunked/i.test(headerValue(headers, 'Transfer-Encoding') ?? '') && joinChunks(body)) || body;
    const compressed = !/^[\s\xef\xbb\xbf]*(<|--)/.test(joined.toString('latin1', 0, 64));
    saved = {
      body: compressed
        ? await (
            await import('../transport/content-coding')
          ).decompress(joined, headerValue(headers, 'Content-Encoding'), limits.messageMegabytes)
        : joined,
      contentType: headerValue(headers, 'Content-Type'),
      direction: start === undefined ? undefined : status ? 'response' : 'request',
      status: status ? Number(status) : undefined,
      headers: start === undefined ? undefined : headers,
      head: whole.toString('latin1', 0, whole.length - body.length),
    };
    if (isUtf16(bytes)) saved.contentType = saved.contentType?.replace(/charset=[^;]*/i, 'charset=utf-8');
    rest = body;
  }
}

/** A message as a file again. Its body is whole and plain, so the head says that. */
export function writeSavedMessage({ head, status, headers, body }: SavedMessage): Buffer {
  if (head === undefined || !headers) return Buffer.concat([Buffer.from(head ?? '', 'latin1'), body]);
  const first = head.split(/\r?\n/).findLast((line) => startLine.test(line)) ?? '';
  const unchanged = status === undefined || first.includes(` ${status}`);
  const lines = headers
    .filter(([name]) => !/^(transfer-encoding|content-encoding)$/i.test(name))
    .map(([name, value]) => `${name}: ${/^content-length$/i.test(name) ? body.length : value}`);
  const start = unchanged ? first : `${first.split(' ')[0]} ${status} `;
  return Buffer.concat([
    Buffer.from([start, ...lines, '', ''].join(head.includes('\r\n') ? '\r\n' : '\n'), 'latin1'),
    body,
  ]);
}

const isUtf16 = (bytes: Buffer): boolean => bytes.length > 1 && [0xfffe, 0xfeff].includes(bytes.readUInt16BE(0));

/** PowerShell's `>` writes UTF-16, and editors add a byte order mark or blank lines. */
function withoutSavingArtefacts(bytes: Buffer): Buffer {
  const plain = isUtf16(bytes)
    ? Buffer.from(new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-16be').decode(bytes))
    : bytes;
  const trimmed = plain.subarray(/^(?:\xef\xbb\xbf)?\s*/.exec(plain.toString('latin1', 0, 256))?.[0].length);
  const endsLinesWithReturns = !trimmed.includes(0x0a) && startLine.test(trimmed.toString('latin1', 0, 2048));
  return endsLinesWithReturns ? Buffer.from(trimmed.map((byte) => (byte === 0x0d ? 0x0a : byte))) : trimmed;
}

function joinChunks(body: Buffer): Buffer | undefined {
  const chunks: Buffer[] = [];
  let position = 0;
  while (position < body.length) {
    const [line, size] =
      /^(?:\r?\n)?([\da-fA-F]{1,8})(?:;[^\r\n]*)?\r?(?:\n|$)/.exec(body.toString('latin1', position, position + 200)) ??
      [];
    if (line === undefined || size === undefined || parseInt(size, 16) === 0) break;
    position += line.length;
    chunks.push(body.subarray(position, (position += parseInt(size, 16))));
  }
  return chunks.length > 0 ? Buffer.concat(chunks) : undefined;
}
