import { parseUrl } from '#shared/http';
import { parseAddress } from '../transport/request';

const maxAliases = 32;

/** ASMX and IIS ignore the case of a path, and most servers a slash at its end. */
export const pathKey = ({ pathname }: URL): string => pathname.toLowerCase().replace(/(?<!\/)\/+$/, '');

/**
 * The one place that a bridge forwards to, and how addresses map between the two.
 * The bridge's `/` stands for the target's path. Every other path stands for itself, on the target's origin.
 */
export class BridgeTarget {
  /** The target's address without credentials, and without the `?wsdl` that a pasted WSDL address has. */
  readonly url: URL;
  /** Other origins that the target calls itself by. */
  private readonly aliases = new Set<string>();

  constructor(address: string) {
    this.url = parseAddress(address);
    this.url.hash = '';
    this.url.password = '';
    this.url.username = '';
    if (/^\?(single)?wsdl=?$/i.test(this.url.search)) this.url.search = '';
  }

  /** Where a request goes. Only the path and query of its request line count, so that it cannot choose a host. */
  resolve(requestTarget: string): URL {
    const written = requestTarget.replace(/^[a-z][a-z\d+.-]*:\/\/[^/?#]*/i, '');
    const url = new URL(`${this.url.origin}${written.startsWith('/') ? '' : '/'}${written}`);
    url.hash = '';
    if (url.pathname !== '/') return url;
    const own = this.url.search;
    url.pathname = this.url.pathname;
    if (own && !url.search.startsWith(own)) url.search = own + url.search.replace('?', '&');
    return url;
  }

  /** The same place as seen through the bridge. Undefined if the bridge does not lead there. */
  through(bridge: string, address: string, base: URL): string | undefined {
    const url = parseUrl(address, base.href);
    if (!url || !/^https?:$/.test(url.protocol)) return undefined;
    const isOwn = url.origin === this.url.origin || this.aliases.has(url.origin);
    const isHidden = url.pathname === '/' && this.url.pathname !== '/';
    return isOwn && !isHidden ? bridge + url.pathname + url.search + url.hash : undefined;
  }

  /**
   * Remembers the origin of an address as an alias of the target, if its path is that of the target or of the document.
   * A server that is behind a proxy, or has a configured name, reports an origin other than the one it was reached by.
   */
  recognize(address: string, document: URL): void {
    const url = parseUrl(address, document.href);
    if (url && /^https?:$/.test(url.protocol) && this.isServicePath(url, document) && this.aliases.size < maxAliases)
      this.aliases.add(url.origin);
  }

  /**
   * The bridge's address for a port. Every port leads to the bridge, so that no call goes to another server unrecorded.
   */
  portThrough(bridge: string, address: string, document: URL): string {
    const url = parseUrl(address, document.href);
    const isAddress = url !== undefined && /^https?:\/\//i.test(address.trim());
    const known = isAddress || address.startsWith('/') ? this.through(bridge, address, document) : undefined;
    const { pathname, search } = isAddress && this.url.pathname === '/' ? url : this.url;
    return known ?? bridge + pathname + search;
  }

  private isServicePath(url: URL, document: URL): boolean {
    const key = pathKey(url);
    return key === pathKey(document) || (key !== '' && key === pathKey(this.url));
  }
}
