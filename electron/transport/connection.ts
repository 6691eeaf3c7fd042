import { once } from 'node:events';
import http from 'node:http';
import net, { type Socket } from 'node:net';
import { LatherError, messageOf, systemCodeOf } from '#shared/errors';
import type { HeaderList } from '#shared/http';
import type { TlsInfo } from '#shared/security';
import { basicCredentials } from './authentication/basic';
import { explainNetworkError } from './errors';
import type { TlsOptions } from './options';
import { endpointOf, hostOf, portOf, type Route } from './route';

type Proxy = NonNullable<Route['proxy']>;
export type Marks = Partial<Record<'lookup' | 'connect' | 'secure' | 'firstByte', number>>;

/**
 * Node abandons each of a host's addresses but the last after this long. Its 250 ms is too little for a distant one.
 */
const autoSelectFamilyAttemptTimeout = 2000;

export function proxyRefusal({ host, port, user }: Proxy, status: number, statusText: string): LatherError {
  const answer = `The proxy ${host}:${port} answered ${`${status} ${statusText}`.trim()}`;
  // tinyproxy answers wrong credentials with 401.
  if (status !== 407 && status !== 401)
    return new LatherError(
      'proxy',
      `${answer}, and did not pass the request on.`,
      'It may not allow this host or port. If the host is inside the network, add it to the bypass list.',
    );
  return new LatherError(
    'proxy',
    `${answer}: it ${user ? 'refused the' : 'wants'} credentials.`,
    "Check the proxy's user name and password. Lather offers them with Basic authentication.",
  );
}

const authorizationFor = ({ user, password }: Proxy): HeaderList =>
  user ? [['Proxy-Authorization', basicCredentials(user, password)]] : [];

/** A connection to one origin. It keeps its socket for as long as the server does, which is what NTLM needs. */
export class Connection {
  readonly agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
  marks: Marks = {};
  tls: TlsInfo | undefined;
  private readonly sockets = new Set<Socket>();

  constructor(
    readonly url: URL,
    readonly route: Route,
    readonly tlsOptions: TlsOptions,
  ) {
    const createConnection = (_options: unknown, done: (error: unknown, socket?: Socket) => void): void => {
      void this.open().then((socket) => done(null, socket), done);
    };
    Object.assign(this.agent, { createConnection });
  }

  /** Plain HTTP through an HTTP proxy is handed to it. All else goes through a tunnel. */
  get forwarded(): boolean {
    return this.url.protocol === 'http:' && this.route.proxy?.protocol.startsWith('http') === true;
  }

  get proxyHeaders(): HeaderList {
    return this.forwarded && this.route.proxy ? authorizationFor(this.route.proxy) : [];
  }

  get isOpen(): boolean {
    return [...this.sockets].some((socket) => socket.readable && socket.writable);
  }

  close(): void {
    this.agent.destroy();
    for (const socket of this.sockets) socket.destroy();
  }

  private async open(): Promise<Socket> {
    const { url } = this;
    const { proxy } = this.route;
    // These modules are loaded before connecting, because a socket that closed during an import would go unnoticed.
    if (url.protocol === 'https:' || proxy?.protocol === 'https') await import('./tls');
    if (proxy?.protocol.startsWith('socks')) await import('socks');
    let socket = proxy ? await this.reachProxy(proxy) : await this.connect(hostOf(url), portOf(url));
    if (proxy && !this.forwarded)
      socket = await (proxy.protocol.startsWith('socks') ? this.socks(socket, proxy) : this.tunnel(socket, proxy));
    this.marks.connect = performance.now();
    if (url.protocol !== 'https:') return socket;
    socket = await this.secure(socket, hostOf(url), endpointOf(url), this.tlsOptions);
    this.marks.secure = performance.now();
    return socket;
  }

  private async connect(host: string, port: number): Promise<Socket> {
    const socket = this.track(
      net.connect({ host, port, noDelay: true, autoSelectFamily: true, autoSelectFamilyAttemptTimeout }),
    );
    socket.once('lookup', () => {
      this.marks.lookup = performance.now();
    });
    await once(socket, 'connect');
    return socket;
  }

  private async secure(plain: Socket, host: string, endpoint: string, options: TlsOptions): Promise<Socket> {
    const { inspectTls, startTls } = await import('./tls');
    const socket = this.track(startTls(plain, host, endpoint, options));
    // The TLS socket now closes the plain one. Closing that first, under a handshake, crashes Node.
    this.sockets.delete(plain);
    await once(socket, 'secureConnect');
    const { info, refusal } = inspectTls(socket, host, endpoint, options);
    this.tls = info;
    if (refusal) throw refusal;
    return socket;
  }

  private async reachProxy({ protocol, host, port }: Proxy): Promise<Socket> {
    try {
      const socket = await this.connect(host, port);
      return protocol === 'https'
        ? await this.secure(socket, host, `${host}:${port}`, { ...this.tlsOptions, identity: undefined })
        : socket;
    } catch (error) {
      const authority = net.isIPv6(host) ? `[${host}]:${port}` : `${host}:${port}`;
      const { message } = explainNetworkError(error, new URL(`http://${authority}`), 0);
      throw new LatherError(
        'proxy-unreachable',
        `The proxy cannot be used. ${message}`,
        `Check its address. The route was: ${this.route.description}`,
      );
    }
  }

  private tunnel(socket: Socket, proxy: Proxy): Promise<Socket> {
    const target = endpointOf(this.url);
    return new Promise((resolve, reject) => {
      const headers = Object.fromEntries([['Host', target], ...authorizationFor(proxy)]);
      const request = http.request({ method: 'CONNECT', path: target, headers, createConnection: () => socket });
      request.on('connect', ({ statusCode = 0, statusMessage = '' }) => {
        if (statusCode >= 200 && statusCode < 300) resolve(socket);
        else reject(proxyRefusal(proxy, statusCode, statusMessage));
      });
      request.on('error', (error) =>
        reject(
          new LatherError(
            'proxy',
            `The proxy ${proxy.host}:${proxy.port} broke off the tunnel (${systemCodeOf(error) ?? error.message}).`,
            'Check that it is an HTTP proxy, and not a SOCKS one.',
          ),
        ),
      );
      request.end();
    });
  }

  private async socks(socket: Socket, { protocol, host, port, user, password }: Proxy): Promise<Socket> {
    const { SocksClient } = (await import('socks')).default;
    try {
      const proxy = {
        host,
        port,
        type: protocol === 'socks4' ? 4 : 5,
        userId: user || undefined,
        password: password || undefined,
      } as const;
      const established = await SocksClient.createConnection({
        command: 'connect',
        existing_socket: socket,
        proxy,
        destination: { host: hostOf(this.url), port: portOf(this.url) },
      });
      return established.socket;
    } catch (error) {
      throw new LatherError(
        'proxy',
        `The SOCKS proxy ${host}:${port} did not connect to ${this.url.host}: ${messageOf(error)}.`,
        "Check the proxy's credentials, and that it can reach the host.",
      );
    }
  }

  /** Remembers a socket, so that `close` can destroy it. */
  private track<Tracked extends Socket>(socket: Tracked): Tracked {
    // An error between requests affects none of them, but with no listener it would end the process.
    socket.on('error', () => undefined);
    this.sockets.add(socket);
    return socket;
  }
}
