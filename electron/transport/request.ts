import { LatherError } from '#shared/errors';
import { parseUrl, headerValue, type HeaderList, withoutPassword } from '#shared/http';
import { shorten } from '#shared/text';

/** A request with every header that will be sent, so that what is shown is what travels. */
export interface HttpRequest {
  method: string;
  url: string;
  headers: HeaderList;
  body: Buffer;
  /** Handed to an HTTP proxy, which needs the whole address in the request line. */
  forwarded?: boolean;
  /** Each character of a header stands for one byte, as in a request that was received. Otherwise they go as UTF-8. */
  latin1Headers?: boolean;
  /** The same for Authorization alone. */
  latin1Authorization?: boolean;
  /** It is the reply to a callback, and starts with this line. `method` and `url` are those of the call that came. */
  statusLine?: string;
}

export function parseAddress(address: string): URL {
  const url = parseUrl(address.trim());
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  const message =
    address.trim() === ''
      ? 'There is no endpoint to send to.'
      : `"${shorten(withoutPassword(address))}" is not an HTTP address.`;
  throw new LatherError('usage', message, 'Give an endpoint: an address that starts with http:// or https://.');
}

function checkHeaders(headers: HeaderList): void {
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
}

/** `headers` replace the defaults of the same name. */
export function buildRequest(
  method: HttpRequest['method'],
  address: string,
  headers: HeaderList,
  body: Buffer = Buffer.alloc(0),
): HttpRequest {
  const url = parseAddress(address);
  checkHeaders(headers);
  const unlessGiven = (defaults: HeaderList): HeaderList =>
    defaults.filter(([name]) => headerValue(headers, name) === undefined);
  const needsLength = body.length > 0 || !/^(GET|HEAD|DELETE|OPTIONS|TRACE)$/.test(method);
  const all = [
    ...unlessGiven([
      ['Host', url.host],
      ['User-Agent', 'Lather'],
      ['Accept-Encoding', 'gzip, deflate, br'],
    ]),
    ...headers,
    // Always a length and never chunks, which the servers built into Axis and Spyne cannot read.
    ...unlessGiven(needsLength ? [['Content-Length', String(body.length)]] : []),
    ...unlessGiven([['Connection', 'close']]),
  ];
  return { method, url: url.href, headers: all, body };
}

/** The request with these headers, each in the place of the one of its name. */
export function withHeaders(request: HttpRequest, headers: HeaderList): HttpRequest {
  checkHeaders(headers);
  const replaced = request.headers.map(([name, value]): HeaderList[number] => [
    name,
    headerValue(headers, name) ?? value,
  ]);
  return {
    ...request,
    headers: [...replaced, ...headers.filter(([name]) => headerValue(replaced, name) === undefined)],
  };
}

export function targetOf({ url, forwarded }: HttpRequest): string {
  const address = parseUrl(url);
  // An address that is a secret cannot be parsed once it has been masked.
  if (!address) return url;
  return (forwarded ? address.origin : '') + address.pathname + address.search;
}

/** The headers with one character for each byte that travels, which is how Node takes them. */
export function wireHeaders({ headers, latin1Headers, latin1Authorization }: HttpRequest): HeaderList {
  return headers.map(([name, value]) => {
    const isLatin1 = latin1Headers || (latin1Authorization && /^authorization$/i.test(name));
    return [name, isLatin1 ? value : Buffer.from(value).toString('latin1')];
  });
}

/** The bytes before the body. */
export function headOf(request: HttpRequest): Buffer {
  const lines = [
    request.statusLine ?? `${request.method} ${targetOf(request)} HTTP/1.1`,
    ...wireHeaders(request).map(([name, value]) => `${name}: ${value}`),
  ];
  return Buffer.from(`${lines.join('\r\n')}\r\n\r\n`, 'latin1');
}
