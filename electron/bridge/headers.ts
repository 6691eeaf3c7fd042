import { headerValue, type HeaderList } from '#shared/http';

/** RFC 9110 section 7.6.1. The bridge answers Expect itself, and drops trailers along with the chunks. */
const hopByHop =
  /^(connection|keep-alive|proxy-(connection|authenticate|authorization)|te|trailer|transfer-encoding|upgrade|expect)$/i;

/** Headers that describe the bytes of a body, and become wrong when it changes. */
const describesBytes = /^(content-(encoding|md5|digest)|(repr-)?digest|etag)$/i;

export function pairsOf(raw: readonly string[]): HeaderList {
  return raw.flatMap((name, index): HeaderList => (index % 2 === 0 ? [[name, raw[index + 1] ?? '']] : []));
}

export function endToEnd(headers: HeaderList): HeaderList {
  const named = headers.flatMap(([name, value]) =>
    /^connection$/i.test(name) ? value.toLowerCase().split(/[\s,]+/) : [],
  );
  return headers.filter(([name]) => !hopByHop.test(name) && !named.includes(name.toLowerCase()));
}

/** Sets a header to a single value. An existing header keeps its position and the case of its name. */
export function withHeader(headers: HeaderList, name: string, value: string): HeaderList {
  const hasName = ([each]: HeaderList[number]): boolean => each.toLowerCase() === name.toLowerCase();
  const first = headers.findIndex(hasName);
  if (first < 0) return [...headers, [name, value]];
  return headers.flatMap((header, index): HeaderList => {
    if (index === first) return [[header[0], value]];
    return hasName(header) ? [] : [header];
  });
}

export const withLength = (headers: HeaderList, body: Buffer): HeaderList =>
  withHeader(headers, 'Content-Length', String(body.length));

/** The headers for a body that has been rewritten and is not compressed. */
export const forNewBody = (headers: HeaderList, body: Buffer): HeaderList =>
  withLength(
    headers.filter(([name]) => !describesBytes.test(name)),
    body,
  );

/** These schemes authenticate the connection that carries them, and not the request. */
export const bindsConnection = (headers: HeaderList): boolean =>
  /^(ntlm|negotiate|kerberos)\s/i.test(headerValue(headers, 'Authorization') ?? '');
