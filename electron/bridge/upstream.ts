import { headerValue, type HeaderList } from '#shared/http';
import { Connection } from '../transport/connection';
import type { HttpExchange, TransportOptions } from '../transport/options';
import type { HttpRequest } from '../transport/request';
import { routesTo } from '../transport/route';
import { transfer } from '../transport/transfer';
import { bindsConnection } from './headers';

/**
 * The way to the target for one client's connection. Each request gets a fresh connection, which cannot have gone stale,
 * until the client starts NTLM or its kin. From then on it keeps one, which no other client ever uses.
 */
export class Upstream {
  private connection: Connection | undefined;
  private bound = false;

  /** Sends once, follows nothing and answers no challenge. The response's body is still compressed. */
  async send(request: HttpRequest, options: TransportOptions): Promise<HttpExchange> {
    const url = new URL(request.url);
    const routes = await routesTo(url, options);
    const deadline = performance.now() + options.timeout * 1000;
    this.bound ||= bindsConnection(request.headers);
    for (let [route, ...fallbacks] = routes; ;) {
      if (!this.connection?.isOpen) this.close();
      const connection = (this.connection ??= new Connection(url, route, options.tls ?? {}));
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
