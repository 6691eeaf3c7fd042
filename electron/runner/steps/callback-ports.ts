import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { remember } from '#shared/collections';
import { LatherError, toErrorData } from '#shared/errors';
import type { HeaderList } from '#shared/http';
import { megabyte } from '#shared/limits';
import { logWarning } from '#shared/log';
import { closeServer, createPatientServer, listenOnLoopback, readRequestBody } from '../../transport/listen';

/** A call that has come in whole, and has not been answered. */
export interface Arrival {
  method: string;
  /** The path with the query. */
  target: string;
  version: string;
  origin: string;
  headers: HeaderList;
  bytes: Buffer;
  response: ServerResponse;
}

export interface Receiver {
  mostMegabytes: number;
  /** Gives false if the call is not the one that it waits for. Otherwise it answers the call. */
  offer(arrival: Arrival): Promise<boolean>;
}

interface Port {
  server: Server;
  listening: Promise<unknown>;
  receivers: Set<Receiver>;
}

/** The ports on which a run listens. Several callbacks may share one, and it is open only while one of them waits. */
export class CallbackPorts {
  private readonly ports = new Map<number, Port>();

  /** Only the user can name a `host` other than loopback. A workspace cannot. */
  constructor(readonly host = '127.0.0.1') {}

  async add(port: number, receiver: Receiver): Promise<void> {
    const { listening, receivers } = remember(this.ports, port, () => this.open(port));
    receivers.add(receiver);
    try {
      await listening;
    } catch (error) {
      this.ports.delete(port);
      const { message, hint } = toErrorData(error);
      const next = message.startsWith('Port') ? 'Stop what uses it, or give the callback another port.' : hint;
      throw new LatherError('usage', `The callback cannot listen. ${message}`, next);
    }
  }

  async remove(receiver: Receiver): Promise<void> {
    for (const [port, { server, receivers }] of this.ports) {
      if (!receivers.delete(receiver) || receivers.size > 0) continue;
      this.ports.delete(port);
      await closeServer(server);
    }
  }

  private open(port: number): Port {
    const receivers = new Set<Receiver>();
    const origin = `http://${this.host.includes(':') ? `[${this.host}]` : this.host}:${port}`;
    const server = createPatientServer((request, response) => {
      dispatch(request, response, origin, receivers).catch((error: unknown) => {
        logWarning('Receiving a callback', error);
        refuse(response, toErrorData(error).code === 'limit' ? 413 : 400, 'Lather could not read this call.');
      });
    });
    return { server, receivers, listening: listenOnLoopback(server, port, this.host) };
  }
}

function refuse(response: ServerResponse, status: number, text: string): void {
  if (!response.headersSent) response.writeHead(status, { 'Content-Type': 'text/plain', Connection: 'close' });
  response.end(text);
}

async function dispatch(
  request: IncomingMessage,
  response: ServerResponse,
  origin: string,
  receivers: ReadonlySet<Receiver>,
): Promise<void> {
  const { method = '', url: target = '/', httpVersion: version, rawHeaders } = request;
  const headers = rawHeaders.flatMap((name, index, all): HeaderList =>
    index % 2 ? [] : [[name, all[index + 1] ?? '']],
  );
  const most = Math.max(0, ...Array.from(receivers, ({ mostMegabytes }) => mostMegabytes));
  const bytes = await readRequestBody(request, most * megabyte);
  for (const receiver of receivers)
    if (await receiver.offer({ method, target, version, origin, headers, bytes, response })) return;
  refuse(response, 404, 'No step of the run waits for this call.');
}
