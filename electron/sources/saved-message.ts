import { LatherError, toErrorData } from '#shared/errors';
import type { Finding } from '#shared/findings';
import { headerValue, type HeaderList } from '#shared/http';
import type { Limits } from '#shared/limits';
import { looksLikeDime } from '../soap/mime/dime-records';
import { parseHeaders, splitHead } from '../soap/mime/headers';
import { browserViewNote, isBrowserView, withoutBrowserView } from '../soap/xml/browser-view';
import { decodeXmlBytes } from '../soap/xml/charset';
import { withUtf8Declaration } from '../soap/xml/scan';

export interface SavedMessage {
  body: Buffer;
  contentType?: string;
  direction?: 'request' | 'response';
  /** `status`, `headers` and `head` are set only for an HTTP message. `head` is all the text before the body. */
  status?: number;
  headers?: HeaderList;
  head?: string;
  /** What had to be undone to get at the message. */
  findings?: Finding[];
}

const startLine = /^(?:HTTP\/[\d.]+ (\d{3})|[A-Z]+ \S+ HTTP\/[\d.]+)/;
const headerLine = /^(?:content-[\w-]+|mime-version|message-id|date|server|soapaction|host):/i;

/** The body in a file: an envelope or MIME body by itself, or one behind HTTP headers as `curl -i` saves it. */
export async function readSavedMessage(bytes: Buffer, limits: Limits): Promise<SavedMessage> {
  const whole = withoutSavingArtefacts(bytes);
  let body = whole;
  let last: { lines: string[]; isHttp: boolean; status?: string } | undefined;
  // A capture may hold several heads: 100 Continue, a proxy's answer, a redirect.
  for (;;) {
    const line = body.toString('latin1', 0, 2048);
    const [start, status] = startLine.exec(line) ?? [];
    if (start === undefined && (last || !headerLine.test(line))) break;
    const split = splitHead(body);
    last = { lines: split.lines, isHttp: start !== undefined, status };
    body = split.body;
  }
  if (!last) return bareMessage(bytes);

  const { lines, isHttp, status } = last;
  const httpDirection = status ? 'response' : 'request';
  const headers = parseHeaders(isHttp ? lines.slice(1) : lines);
  const contentType = headerValue(headers, 'Content-Type');
  return {
    body: await withoutCodings(body, headers, limits),
    contentType: isUtf16(bytes) ? contentType?.replace(/charset=[^;]*/i, 'charset=utf-8') : contentType,
    direction: isHttp ? httpDirection : undefined,
    status: status ? Number(status) : undefined,
    headers: isHttp ? headers : undefined,
    head: whole.toString('latin1', 0, whole.length - body.length),
  };
}

function bareMessage(bytes: Buffer): SavedMessage {
  if (!isBrowserView(decodeXmlBytes(bytes.subarray(0, 4096)).text)) return { body: bytes };
  const { text, finding } = decodeXmlBytes(bytes);
  const note: Finding = { rule: 'browser-view', severity: 'info', message: browserViewNote, line: 1 };
  const xml = withUtf8Declaration(withoutBrowserView(text));
  return { body: Buffer.from(xml), findings: finding ? [note, finding] : [note] };
}

/** Joins chunks and decompresses. curl has usually done both already, but leaves the headers that name the codings. */
async function withoutCodings(body: Buffer, headers: HeaderList, { messageMegabytes }: Limits): Promise<Buffer> {
  const isChunked = /chunked/i.test(headerValue(headers, 'Transfer-Encoding') ?? '');
  const joined = isChunked ? (joinChunks(body) ?? body) : body;
  if (looksLikeDime(joined) || /^[\s\xef\xbb\xbf]*(<|--)/.test(joined.toString('latin1', 0, 64))) return joined;
  const { decompress } = await import('../transport/content-coding');
  return decompress(joined, headerValue(headers, 'Content-Encoding'), messageMegabytes).catch((error: unknown) => {
    // The error is reworded, because it is about a file and not about a response from the network.
    const { code, message, hint } = toErrorData(error);
    throw code === 'response-too-large'
      ? new LatherError('limit', `The message unpacks to more than ${messageMegabytes} MB.`, hint)
      : new LatherError('invalid-file', message, 'Save it again, with curl --compressed if you use curl.');
  });
}

/** Turns a message back into a file. The head is adjusted to a body that is neither chunked nor compressed. */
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
    const end = position + parseInt(size, 16);
    chunks.push(body.subarray(position, end));
    position = end;
  }
  return chunks.length > 0 ? Buffer.concat(chunks) : undefined;
}
