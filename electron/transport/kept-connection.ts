import { setTimeout as sleep } from 'node:timers/promises';
import { Connection } from './connection';
import type { TlsOptions } from './options';
import type { Route } from './route';

/** This is well below any server's idle time-out, so that a server does not hang up just as a request goes out. */
const idleMilliseconds = 500;
/** Some servers hang up after each answer without saying that they will. Waiting this long shows whether one does. */
const hangUpMilliseconds = 30;

const keyOf = (url: URL, route: Route, tls: TlsOptions): string => JSON.stringify([url.origin, route.proxy, tls]);

/**
 * Keeps the connection of a run's last call for its next call. A call is never sent twice, so a connection is reused
 * only when it is almost certainly open. Only one is kept, because old servers serve one connection at a time.
 */
export class KeptConnection {
  private kept: { key: string; connection: Connection; timer: NodeJS.Timeout; since: number } | undefined;
  private readonly persistent = new Set<string>();

  async take(url: URL, route: Route, tls: TlsOptions): Promise<Connection> {
    const key = keyOf(url, route, tls);
    if (this.kept?.key === key && this.kept.connection.isOpen && !this.persistent.has(key))
      await sleep(hangUpMilliseconds);
    const { kept } = this;
    // The timer may be late, if a script kept the thread busy.
    if (kept?.key !== key || !kept.connection.isOpen || performance.now() - kept.since > idleMilliseconds) {
      this.close();
      return new Connection(url, route, tls);
    }
    this.persistent.add(key);
    clearTimeout(kept.timer);
    this.kept = undefined;
    return kept.connection;
  }

  keep(connection: Connection): void {
    this.close();
    const timer = setTimeout(() => this.close(), idleMilliseconds).unref();
    this.kept = {
      key: keyOf(connection.url, connection.route, connection.tlsOptions),
      connection,
      timer,
      since: performance.now(),
    };
  }

  close(): void {
    clearTimeout(this.kept?.timer);
    this.kept?.connection.close();
    this.kept = undefined;
  }
}
