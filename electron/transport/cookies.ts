import { CookieJar } from 'tough-cookie';
import type { CookieInfo } from '#shared/http';
import type { Cookies } from './options';

const settings = {
  version: 'tough-cookie@5',
  storeType: 'MemoryCookieStore',
  rejectPublicSuffixes: false,
  allowSpecialUseDomain: true,
};

/** Cookies as a browser keeps them, except that those for a session last until they are cleared. */
export class Jar implements Cookies {
  /** Each Set-Cookie header that it has been given, with its address. */
  readonly received: [url: string, header: string][] = [];
  private readonly jar: CookieJar;
  private isEmpty: boolean;

  /** `stored` is what `toJSON` gave. */
  constructor(stored: Record<string, unknown>[] = []) {
    this.jar = CookieJar.deserializeSync({ ...settings, cookies: stored });
    this.isEmpty = stored.length === 0;
  }

  headerFor(url: string): string {
    return this.isEmpty ? '' : this.jar.getCookieStringSync(url);
  }

  store(url: string, setCookie: string): void {
    this.isEmpty = false;
    this.received.push([url, setCookie]);
    this.jar.setCookieSync(setCookie, url, { ignoreError: true });
  }

  toJSON(): Record<string, unknown>[] {
    return this.jar.serializeSync()?.cookies ?? [];
  }

  list(): CookieInfo[] {
    const text = (value: unknown): string => (typeof value === 'string' ? value : '');
    const all = this.toJSON().map(({ key, value, domain, path, expires, maxAge, creation }) => {
      const until = typeof maxAge === 'number' ? Date.parse(text(creation)) + maxAge * 1000 : Date.parse(text(expires));
      return {
        name: text(key),
        value: text(value),
        domain: text(domain),
        path: text(path),
        expires: Number.isNaN(until) ? undefined : until,
      };
    });
    return all.filter(({ expires = Infinity }) => expires > Date.now());
  }
}
