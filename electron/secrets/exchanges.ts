import { headerValue, type HeaderList } from '#shared/http';
import { parseContentType } from '../soap/mime/content-type';
import { looksLikeDime } from '../soap/mime/dime-records';
import { readDime } from '../soap/mime/read-dime';
import { withDimeEnvelope } from '../soap/mime/write-dime';
import { decodeXmlBytes } from '../soap/xml/charset';
import type { HttpExchange, HttpResponse } from '../transport/options';
import { credentialsInAddress, credentialsInHeaders, credentialsInXml } from './found';
import type { Masker } from './masker';

/** A message's Header comes first, and is no longer than this. */
const headerBytes = 256 * 1024;

/** The credentials that an exchange has in its addresses, its headers and the Header of its request. */
export function credentialsInExchange({
  request,
  response,
  hops = [],
}: Pick<HttpExchange, 'request' | 'response' | 'hops'>): string[] {
  const headers = [
    request.headers,
    response?.headers ?? [],
    ...hops.flatMap((hop) => [hop.requestHeaders, hop.headers]),
  ];
  return [
    ...[request, ...hops].flatMap(({ url }) => credentialsInAddress(url)),
    ...headers.flatMap(credentialsInHeaders),
    ...credentialsInXml(request.body.toString('utf8', 0, headerBytes)),
  ];
}

/** Latin-1 maps every byte to itself, so all that is not a secret stays as it came, whatever its charset. */
function maskBytes(bytes: Buffer, length: number, mask: (text: string) => string): Buffer {
  const text = bytes.toString('latin1', 0, length);
  const masked = mask(text);
  return masked === text ? bytes : Buffer.concat([Buffer.from(masked, 'latin1'), bytes.subarray(length)]);
}

/** The length of a MIME body up to the end of its envelope. The attachments after it stay byte for byte. */
function envelopeLength(body: Buffer, boundary: string): number {
  const envelope = Math.max(body.indexOf(`--${boundary}`), body.subarray(0, 16 * headerBytes).indexOf('Envelope'));
  const next = body.indexOf(`--${boundary}`, envelope + 1);
  return next < 0 ? Math.min(body.length, 4 * headerBytes) : next;
}

/** A record states its length, so the envelope's record is written anew. */
async function maskDime(body: Buffer, masker: Masker): Promise<Buffer> {
  const [envelope] = readDime(body).payloads;
  if (envelope?.end === undefined) return maskBytes(body, body.length, (text) => masker.xml(text));
  const masked = await maskText(envelope.bytes, envelope.type, masker);
  return masked === envelope.bytes ? body : (withDimeEnvelope(body, masked) ?? masked);
}

function maskBody(body: Buffer, headers: HeaderList, masker: Masker): Promise<Buffer> {
  return looksLikeDime(body) ? maskDime(body, masker) : maskText(body, headerValue(headers, 'Content-Type'), masker);
}

async function maskText(body: Buffer, contentType: string | undefined, masker: Masker): Promise<Buffer> {
  const { mediaType, parameters } = parseContentType(contentType);
  // A form has no envelope, and any of its fields may hold a secret.
  const boundary = mediaType === 'multipart/form-data' ? undefined : parameters.get('boundary');
  const maskXml = (text: string): string => masker.xml(text);
  if (boundary) return maskBytes(body, envelopeLength(body, boundary), maskXml);
  const isWide = body.subarray(0, 4).includes(0);
  const bytes = isWide ? body : maskBytes(body, body.length, maskXml);
  if (!isWide && (masker.isEmpty || masker.knowsOnlyAscii)) return bytes;

  // In UTF-16, or with a secret that a code page spells in its own way, only the decoded text shows it.
  const { text, charset } = decodeXmlBytes(bytes, parameters.get('charset'));
  const masked = maskXml(text);
  if (masked === text) return bytes;
  const { default: iconv } = await import('iconv-lite');
  const isKnown: boolean = iconv.encodingExists(charset);
  return isKnown ? iconv.encode(masked, charset, { addBOM: isWide }) : Buffer.from(masked);
}

/** The heads of the response and of any 100 Continue before it. */
const heads = /^(?:HTTP\/\S+ 1\d\d.*?\r?\n\r?\n)*.*?(?:\r?\n\r?\n|$)/s;

function maskHead(head: string, masker: Masker): string {
  return head.replace(
    /^(?:([^\s:]+):([ \t]*))?(.*)$/gm,
    (line, name: string | undefined, space: string, value: string) =>
      name === undefined ? masker.address(line) : `${name}:${space}${masker.headers([[name, value]])[0]?.[1]}`,
  );
}

/** The bytes as they came, as far as that can be with no secret left in them. */
function maskReceived(
  { request, received, response, error }: HttpExchange,
  masked: HttpResponse | undefined,
  masker: Masker,
): Buffer[] {
  const isWhole = response !== undefined && !error;
  // The head of a callback has its address.
  if (isWhole && masked === response && request.statusLine === undefined) return received;
  const receivedLength = received.reduce((sum, piece) => sum + piece.length, 0);
  const start = Buffer.concat(received, Math.min(headerBytes, receivedLength));
  const [head = ''] = heads.exec(start.toString('latin1')) ?? [];
  const maskedHead = Buffer.from(maskHead(head, masker), 'latin1');
  // Chunks or compression could hide a secret in the raw body, so the decoded one takes its place.
  if (masked && masked.body !== response?.body) return [maskedHead, masked.body];
  let skipped = 0;
  const rest = received.map((piece) => {
    const from = Math.min(piece.length, head.length - skipped);
    skipped += from;
    return piece.subarray(from);
  });
  // The bytes of an incomplete response are not in any body, so they have not been searched yet.
  const searched = isWhole ? rest : rest.map((piece) => maskBytes(piece, piece.length, (text) => masker.xml(text)));
  const isUnchanged = maskedHead.toString('latin1') === head && searched.every((piece, index) => piece === rest[index]);
  return isUnchanged ? received : [maskedHead, ...searched];
}

/** The exchange with no credential in it. It is the same object if there was none. */
export async function maskExchange(exchange: HttpExchange, given: Masker): Promise<HttpExchange> {
  const masker = given.and(credentialsInExchange(exchange));
  const maskPart = async <Part extends { headers: HeaderList; body: Buffer }>(part: Part): Promise<Part> => {
    const headers = masker.headers(part.headers);
    const body = await maskBody(part.body, part.headers, masker);
    return body === part.body && headers.join() === part.headers.join() ? part : { ...part, headers, body };
  };
  const request = await maskPart(exchange.request);
  const url = masker.address(request.url);
  const answer = exchange.response && (await maskPart(exchange.response));
  const statusText = masker.text(answer?.statusText ?? '');
  const response = answer && answer.statusText !== statusText ? { ...answer, statusText } : answer;
  const hops = exchange.hops?.map((hop) => ({
    ...hop,
    url: masker.address(hop.url),
    statusText: masker.text(hop.statusText),
    requestHeaders: masker.headers(hop.requestHeaders),
    headers: masker.headers(hop.headers),
  }));
  const error = exchange.error && masker.error(exchange.error);
  const received = maskReceived(exchange, response, masker);
  const isUnchanged =
    request === exchange.request &&
    url === request.url &&
    response === exchange.response &&
    received === exchange.received &&
    JSON.stringify([hops, error]) === JSON.stringify([exchange.hops, exchange.error]);
  return isUnchanged ? exchange : { ...exchange, request: { ...request, url }, response, received, hops, error };
}
