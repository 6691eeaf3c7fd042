import { headerValue, type HeaderList } from '#shared/http';
import { Connection } from '../transport/connection';
import type { HttpExchange, TransportOptions } from '../transport/options';
import type { HttpRequest } from '../transport/request';
import { routesTo } from '../transport/route';
import { transfer } from '../transport/transfer';
import { bindsConnection } from './headers';

/**
 * The connection to the target for one client. Each request gets a fresh connection, which cannot have gone stale. Once
 * the client starts NTLM or a similar scheme, one connection is kept, and no other client ever uses it.
 */
export class Upstream {
  private connection: Connection | undefined;
  private bound = false;

  /** Sends the request once, without following redirects or answering challenges. The response is not decompressed. */
  async send(request: HttpRequest, options: TransportOptions): Promise<HttpExchange> {
    const url = new URL(request.url);
    const routes = await routesTo(url, options);
    const deadline = performance.now() + options.timeout * 1000;
    this.bound ||= bindsConnection(request.headers);
    const [firstRoute, ...fallbacks] = routes;
    let route = firstRoute;
    for (;;) {
      if (!this.connection?.isOpen) this.close();
      this.connection ??= new Connection(url, route, options.tls ?? {});
      const { connection } = this;
      const added: HeaderList = [...connection.proxyHeaders, ['Connection', this.bound ? 'keep-alive' : 'close']];
      const sent = {
        ...request,
        headers: [...request.headers, ...added],
        forwarded: connection.forwarded || undefined,
      };
      const exchange = await transfer(sent, connection, options, deadline);
      const closes = /close/i.test(headerValue(exchange.response?.headers ?? [], 'Connection') ?? '');
      if (!this.bound || closes || exchange.error) this.close();
      const fallback = exchange.error?.code === 'proxy-unreachable' ? fallbacks.shift() : undefined;
      if (!fallback) return exchange;
      route = fallback;
    }
  }

  close(): void {
    this.connection?.close();
    this.connection = undefined;
  }
}
