import { LatherError } from '#shared/errors';
import { parseUrl, headerValue, type HeaderList } from '#shared/http';
import { shorten } from '#shared/text';

/** A request with every header that will be sent, so that what is shown is what travels. */
export interface HttpRequest {
  method: 'GET' | 'POST';
  url: string;
  headers: HeaderList;
  body: Buffer;
}

export function parseAddress(address: string): URL {
  const url = parseUrl(address.trim());
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  const message =
    address.trim() === '' ? 'There is no endpoint to send to.' : `"${shorten(address)}" is not an HTTP address.`;
  throw new LatherError('usage', message, 'Give an address that starts with http:// or https://.');
}

/** `headers` replace the defaults of the same name. */
export function buildRequest(
  method: HttpRequest['method'],
  address: string,
  headers: HeaderList,
  body: Buffer = Buffer.alloc(0),
): HttpRequest {
  const url = parseAddress(address);
  for (const [name, value] of headers) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) {
      throw new LatherError(
        'invalid-value',
        `"${shorten(name)}" cannot be the name of an HTTP header.`,
        'A name has no spaces or colons.',
      );
    }
    if (/[^\t\x20-\x7e\x80-\uffff]/.test(value)) {
      const message = `The value of the HTTP header ${name} contains a line break or a control character.`;
      throw new LatherError('invalid-value', message, 'Remove it: it would end the header and start another.');
    }
  }
  const unless = (defaults: HeaderList): HeaderList =>
    defaults.filter(([name]) => headerValue(headers, name) === undefined);
  const all = [
    ...unless([
      ['Host', url.host],
      ['User-Agent', 'Lather'],
    ]),
    ...headers,
    // Always a length and never chunks, which the servers built into Axis and Spyne cannot read.
    ...unless(method === 'POST' ? [['Content-Length', String(body.length)]] : []),
    ...unless([['Connection', 'close']]),
  ];
  return { method, url: url.href, headers: all, body };
}

/** The bytes before the body. */
export function headOf({ method, url, headers }: HttpRequest): Buffer {
  const { pathname, search } = new URL(url);
  const lines = [`${method} ${pathname}${search} HTTP/1.1`, ...headers.map(([name, value]) => `${name}: ${value}`)];
  return Buffer.from(`${lines.join('\r\n')}\r\n\r\n`);
}
