/** Headers in the order and the spelling in which they were sent. A name may repeat. */
export type HeaderList = [name: string, value: string][];

export function headerValue(headers: HeaderList, name: string): string | undefined {
  return headers.find(([each]) => each.toLowerCase() === name.toLowerCase())?.[1];
}

/** Milliseconds spent in each phase of an exchange. */
export interface Timing {
  dns: number;
  connect: number;
  tls: number;
  wait: number;
  download: number;
  total: number;
}

/** `URL.parse`, which older runtimes lack. */
export function parseUrl(address: string, base?: string): URL | undefined {
  try {
    return new URL(address, base);
  } catch {
    // The text is not a URL, which is an expected answer.
    return undefined;
  }
}

/** A request that came before the last one of an exchange. */
export interface Hop {
  reason: 'redirect' | 'challenge' | 'token';
  method: string;
  url: string;
  requestHeaders: HeaderList;
  status: number;
  statusText: string;
  headers: HeaderList;
  duration: number;
}

export interface CookieInfo {
  name: string;
  value: string;
  domain: string;
  path: string;
  /** Milliseconds since 1970. Absent for a session cookie. */
  expires?: number;
}

/**
 * Masks the password in an address.
 * It works on text, because a password can be the reason why an address does not parse.
 */
export function withoutPassword(address: string): string {
  const url = parseUrl(address);
  if (url?.host && !url.password) return address;
  const userinfo = url?.host ? /^(\s*[\w+.-]+:\/\/[^:/]*:)[^/?#]*@/ : /^((?:\s*[\w+.-]+:\/\/)?[^:/]*:).*@/s;
  return address.replace(userinfo, '$1******@');
}
