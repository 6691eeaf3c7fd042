import { BlockList, isIP } from 'node:net';
import { LatherError } from '#shared/errors';
import { parseUrl, withoutPassword } from '#shared/http';
import type { TransportOptions } from './options';

export interface Route {
  /** Absent for a direct connection. */
  proxy?: {
    protocol: 'http' | 'https' | 'socks4' | 'socks5';
    host: string;
    port: number;
    user: string;
    password: string;
  };
  /** For the user: which way, and why. */
  description: string;
}

export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$/g, '');
export const portOf = (url: URL): number => Number(url.port) || (url.protocol === 'https:' ? 443 : 80);
export const endpointOf = (url: URL): string => `${url.hostname}:${portOf(url)}`;

export function decodeUserinfo(written: string): string {
  try {
    return decodeURIComponent(written);
  } catch {
    // A text that is not valid percent-encoding, such as a password with a bare %, is meant as it is written.
    return written;
  }
}

/**
 * The entry of a bypass list that matches, if one does. Java's `nonProxyHosts` is separated by `|` and matches whole
 * names with `*`; in `NO_PROXY` a name covers its subdomains too, and an entry may have a port or be a network.
 */
export function bypassEntry(list: string, url: URL): string | undefined {
  const host = hostOf(url).toLowerCase();
  const isJavaList = list.includes('|');
  return list
    .split(/[|,;\s]+/)
    .filter(Boolean)
    .find((entry) => {
      const [, network = '', bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
      if (bits !== undefined) return isInNetwork(host, network, Number(bits));
      const [, written = entry, port] = isIP(entry) ? [] : (/^\[?(.*?)\]?(?::(\d+))?$/.exec(entry) ?? []);
      const name = written.toLowerCase();
      if (port !== undefined && Number(port) !== portOf(url)) return false;
      if (name === '<local>') return !/[.:]/.test(host);
      if (name.includes('*'))
        return new RegExp(`^${name.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*')}$`).test(host);
      const domain = name.replace(/^\./, '');
      if (host === domain) return true;
      const coversSubdomains = !isJavaList || name.startsWith('.');
      return coversSubdomains && host.endsWith(`.${domain}`) && !isIP(host);
    });
}

function isInNetwork(host: string, network: string, bits: number): boolean {
  const version = isIP(network);
  if (version === 0 || isIP(host) !== version || bits > (version === 4 ? 32 : 128)) return false;
  const list = new BlockList();
  list.addSubnet(network, bits, version === 4 ? 'ipv4' : 'ipv6');
  return list.check(host, version === 4 ? 'ipv4' : 'ipv6');
}

const protocols: Record<string, NonNullable<Route['proxy']>['protocol']> = {
  http: 'http',
  https: 'https',
  socks: 'socks5',
  socks5: 'socks5',
  socks5h: 'socks5',
  socks4: 'socks4',
  socks4a: 'socks4',
};

function through(address: string, why: string, { user, password }: { user?: string; password?: string } = {}): Route {
  const url = parseUrl(address.includes('://') ? address.trim() : `http://${address.trim()}`);
  const protocol = url && protocols[url.protocol.slice(0, -1)];
  if (!url?.hostname || !protocol) {
    throw new LatherError(
      'usage',
      `The proxy "${withoutPassword(address)}", ${why}, is not an address.`,
      'Write it as http://host:port or socks5://host:port.',
    );
  }
  const port = protocol.startsWith('socks') ? Number(url.port) || 1080 : portOf(url);
  const proxy = {
    protocol,
    host: hostOf(url),
    port,
    user: user || decodeUserinfo(url.username),
    password: password || decodeUserinfo(url.password),
  };
  return { proxy, description: `Through the ${protocol.toUpperCase()} proxy ${url.hostname}:${port}, ${why}.` };
}

function environmentVariable(...names: string[]): { name: string; value: string } | undefined {
  const name = names.flatMap((each) => [each, each.toUpperCase()]).find((each) => process.env[each]);
  return name === undefined ? undefined : { name, value: process.env[name] ?? '' };
}

/** The routes to try, in order. Only the system's setting ever gives more than one. */
export async function routesTo(
  url: URL,
  { proxy, systemProxy }: Pick<TransportOptions, 'proxy' | 'systemProxy'>,
): Promise<[Route, ...Route[]]> {
  const direct = (why: string): [Route] => [{ description: `Direct, because ${why}.` }];
  if (proxy?.mode === 'none') return direct('the proxy is turned off');
  const bypassed = bypassEntry(proxy?.bypass ?? '', url);
  if (bypassed) return direct(`${hostOf(url)} matches ${bypassed} in the bypass list`);
  if (proxy?.mode === 'manual') return [through(proxy.url ?? '', 'as set in Lather', proxy)];

  const named = environmentVariable(`${url.protocol.slice(0, -1)}_proxy`, 'all_proxy');
  const exceptions = environmentVariable('no_proxy');
  const excepted = named && bypassEntry(exceptions?.value ?? '', url);
  if (excepted) return direct(`${hostOf(url)} matches ${excepted} in ${exceptions?.name}`);
  if (named) return [through(named.value, `from ${named.name}`, proxy)];

  const answer = await systemProxy?.(url.href);
  const [first, ...others] = (answer ?? '').split(';').flatMap((entry): Route[] => {
    const [kind = '', address] = entry.trim().toLowerCase().split(/\s+/);
    if (kind === 'direct') return direct("the system's setting says so");
    if (!address) return [];
    const scheme = { proxy: 'http', socks: 'socks4' }[kind] ?? kind;
    return [through(`${scheme}://${address}`, "from the system's setting", proxy)];
  });
  return first ? [first, ...others] : direct('no proxy is set');
}
