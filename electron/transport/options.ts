import type { ErrorData } from '#shared/errors';
import type { HeaderList, Hop, Timing } from '#shared/http';
import type { Limits } from '#shared/limits';
import type { TlsInfo } from '#shared/security';
import type { AuthSettings, ProxySettings } from '#shared/workspace/connection';
import type { KeptConnection } from './kept-connection';
import type { HttpRequest } from './request';

export interface TlsOptions {
  /** All in PEM. */
  identity?: { key: string; chain: string[] };
  authorities?: string[];
  systemAuthorities?: boolean;
  /** Endpoints as `host:port`. `*` is every one, which only the command line can ask for. */
  unverified?: string[];
  oldProtocols?: string[];
}

export interface Cookies {
  headerFor(url: string): string;
  store(url: string, setCookie: string): void;
}

export interface TransportOptions {
  /** For the whole exchange, in seconds; 0 is none. */
  timeout: number;
  limits: Limits;
  signal?: AbortSignal;
  onProgress?: (bytes: number, direction: 'sent' | 'received') => void;
  proxy?: ProxySettings;
  /** Gives the system's choice for an address, as `PROXY host:80; DIRECT`. */
  systemProxy?: (url: string) => Promise<string | undefined>;
  auth?: AuthSettings;
  tls?: TlsOptions;
  cookies?: Cookies;
  /** Without this, each exchange has a connection of its own. */
  keptConnection?: KeptConnection;
  /** The one origin that gets `auth`, the client certificate and the user's headers. By default, the request's own. */
  credentialsOrigin?: string;
  followRedirects?: boolean;
  /** After 301 or 302 a POST becomes a GET, as in a browser. A SOAP call is instead made again at the new address. */
  redirectsPostAsGet?: boolean;
  /** The body holds credentials too, so it must not go to another origin. */
  confidential?: boolean;
}

export interface HttpResponse {
  status: number;
  statusText: string;
  headers: HeaderList;
  /** With chunks joined and compression undone. */
  body: Buffer;
}

export interface HttpExchange {
  /** The last request, as it was sent. */
  request: HttpRequest;
  /** Every byte that came back for it, as it came. In pieces, which share their memory with the body. */
  received: Buffer[];
  /** Present, and partial, also when the exchange failed after the head had arrived. */
  response?: HttpResponse;
  timing: Timing;
  error?: ErrorData;
  /** Which way it went, and why. */
  route?: string;
  tls?: TlsInfo;
  /** The redirects and challenges before it. */
  hops?: Hop[];
}
