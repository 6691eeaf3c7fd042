import { headerValue, type HeaderList } from '#shared/http';
import { parseContentType } from '../soap/mime/content-type';
import { decodeXmlBytes } from '../soap/xml/charset';
import type { HttpExchange } from '../transport/options';
import type { Surroundings } from './call';
import { expanded, securityOf } from './connection-settings';
import { encodeEnvelope } from './encode-charset';
import { inheritedSetting } from './levels';
import { Masker, secretsIn } from './secrets';

/** Masks the secret variables, and the credentials of the settings even if those were written out. */
export function maskerFor(surroundings: Surroundings, more: readonly string[] = []): Masker {
  const auth = expanded(inheritedSetting(surroundings.levels, 'auth')?.value, surroundings);
  const { usernameToken } = securityOf(surroundings);
  return new Masker([
    ...secretsIn(surroundings.variables),
    ...more,
    auth?.token ?? '',
    (!usernameToken?.digest && usernameToken?.password) || '',
  ]);
}

/** Of a MIME body, so much holds the envelope. The attachments after it stay byte for byte. */
function envelopeLength(body: Buffer, boundary: string): number {
  const second = body.indexOf(`--${boundary}`, body.indexOf(`--${boundary}`) + 1);
  return second < 0 ? Math.min(body.length, 1024 * 1024) : second;
}

async function maskBody(body: Buffer, headers: HeaderList, masker: Masker): Promise<Buffer> {
  if (masker.isEmpty) return body;
  const { parameters } = parseContentType(headerValue(headers, 'Content-Type'));
  const boundary = parameters.get('boundary');
  const length = boundary ? envelopeLength(body, boundary) : body.length;
  // Latin-1 maps every byte to itself.
  const { text, charset } = boundary
    ? { text: body.toString('latin1', 0, length), charset: 'latin1' }
    : decodeXmlBytes(body, parameters.get('charset'));
  const masked = masker.xml(text);
  if (masked === text) return body;
  return boundary
    ? Buffer.concat([Buffer.from(masked, 'latin1'), body.subarray(length)])
    : encodeEnvelope(masked, charset);
}

/** The exchange with no secret in it. It is the same object if there was none. */
export async function maskExchange(exchange: HttpExchange, masker: Masker): Promise<HttpExchange> {
  const maskPart = async <Part extends { headers: HeaderList; body: Buffer }>(part: Part): Promise<Part> => {
    const [headers, body] = [masker.headers(part.headers), await maskBody(part.body, part.headers, masker)];
    return body === part.body && headers.join() === part.headers.join() ? part : { ...part, headers, body };
  };
  const request = await maskPart(exchange.request);
  const url = masker.text(request.url);
  const answer = exchange.response && (await maskPart(exchange.response));
  const statusText = masker.text(answer?.statusText ?? '');
  const response = answer && answer.statusText !== statusText ? { ...answer, statusText } : answer;
  const hops = exchange.hops?.map((hop) => ({
    ...hop,
    url: masker.text(hop.url),
    requestHeaders: masker.headers(hop.requestHeaders),
    headers: masker.headers(hop.headers),
  }));
  if (
    request === exchange.request &&
    url === request.url &&
    response === exchange.response &&
    JSON.stringify(hops) === JSON.stringify(exchange.hops)
  )
    return exchange;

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
    response && response !== exchange.response ? [Buffer.from(head ?? '', 'latin1'), response.body] : exchange.received;
  const error = exchange.error && { ...exchange.error, message: masker.text(exchange.error.message) };
  return { ...exchange, request: { ...request, url }, response, received, hops, error };
}
