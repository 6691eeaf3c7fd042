import { headerValue } from '#shared/http';
import { parseContentType } from '../soap/mime/content-type';
import { decodeXmlBytes } from '../soap/xml/charset';
import type { HttpExchange } from '../transport/send';
import { encodeEnvelope } from './encode-charset';
import type { Masker } from './secrets';

async function maskBody(body: Buffer, contentType: string | undefined, masker: Masker): Promise<Buffer> {
  const { mediaType, parameters } = parseContentType(contentType);
  // Latin-1 maps every byte to itself, which leaves attachments as they are.
  const multipart = mediaType.startsWith('multipart/');
  const { text, charset } = multipart
    ? { text: body.toString('latin1'), charset: 'latin1' }
    : decodeXmlBytes(body, parameters.get('charset'));
  const masked = masker.xml(text);
  if (masked === text) return body;
  return multipart ? Buffer.from(masked, 'latin1') : encodeEnvelope(masked, charset);
}

/** The exchange with no secret in it. It is the same object if there was none. */
export async function maskExchange(exchange: HttpExchange, masker: Masker): Promise<HttpExchange> {
  if (masker.isEmpty) return exchange;
  const maskPart = async <Part extends Pick<HttpExchange['request'], 'headers' | 'body'>>(
    part: Part,
  ): Promise<Part> => {
    const headers = masker.headers(part.headers);
    const body = await maskBody(part.body, headerValue(part.headers, 'Content-Type'), masker);
    return body === part.body && headers.join() === part.headers.join() ? part : { ...part, headers, body };
  };
  const request = await maskPart(exchange.request);
  const url = masker.text(request.url);
  const response = exchange.response && (await maskPart(exchange.response));
  if (request === exchange.request && url === request.url && response === exchange.response) return exchange;

  // Chunks or compression could hide a secret in the raw bytes, so these are written anew from their parts.
  const head =
    response &&
    [
      `HTTP/1.1 ${response.status} ${response.statusText}`,
      ...response.headers.map((header) => header.join(': ')),
      '',
      '',
    ].join('\r\n');
  const received =
    response && response !== exchange.response
      ? Buffer.concat([Buffer.from(head ?? '', 'latin1'), response.body])
      : exchange.received;
  const error = exchange.error && { ...exchange.error, message: masker.text(exchange.error.message) };
  return { ...exchange, request: { ...request, url }, response, received, error };
}
