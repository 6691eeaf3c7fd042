import type { IncomingMessage, ServerResponse } from 'node:http';
import { isIPv6, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { remember } from '#shared/collections';
import { LatherError, toErrorData } from '#shared/errors';
import { headerValue } from '#shared/http';
import { megabyte, raiseLimitHint, type Limits } from '#shared/limits';
import { Queue } from '#shared/queue';
import { closeServer, createPatientServer, listenOnLoopback } from '../transport/listen';
import type { HttpResponse } from '../transport/options';
import type { HttpRequest } from '../transport/request';
import { hostOf, portOf, routesTo } from '../transport/route';
import { LearnedContracts } from './contracts';
import { endToEnd, pairsOf, withHeader, withLength } from './headers';
import { maskRelayedCall } from './mask-relayed-call';
import { ownFault } from './own-fault';
import type { RelayedCall } from './relayed-call';
import { relay, soapVersionOf, unsent, type BridgeSettings, type Relayed } from './relay';
import { BridgeTarget } from './target';
import { Upstream } from './upstream';
import { readBodyWithin } from '../base/read-stream';

export interface BridgeOptions {
  target: string;
  /** With 0, any free port is used. */
  port: number;
  /** The address to listen on. Loopback by default. */
  host?: string;
  settings: BridgeSettings;
  /** Receives each relayed call in order, with its secrets masked. The bridge itself keeps none. */
  onRelayedCall(relayedCall: RelayedCall & { masked: boolean }): void | Promise<void>;
  /** Called when an exchange was answered but could not be recorded. */
  onFailure(error: unknown): void;
}

export interface Bridge {
  url: string;
  port: number;
  target: string;
  adjust(settings: BridgeSettings): void;
  /** Ends the calls in progress, and resolves when they have been recorded. */
  close(): Promise<void>;
}

/** When more calls or bytes than this are waiting to be recorded, new calls are held back. */
const maxBacklog = { count: 64, bytes: 64 * megabyte };

const originAt = (host: string, port: number): string => `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;

/**
 * The bridge's origin under the host name that the client used. Only that name works through a tunnel or a container's
 * port.
 */
function originFor({ headers: { host = '' }, url = '', socket }: IncomingMessage): string {
  if (url.startsWith('/') && /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i.test(host)) return `http://${host}`;
  return originAt(socket.localAddress?.replace(/^::ffff:/, '') ?? '127.0.0.1', socket.localPort ?? 0);
}

function tooLarge({ messageMegabytes }: Limits): LatherError {
  return new LatherError(
    'limit',
    `The request is larger than ${messageMegabytes} MB.`,
    raiseLimitHint('messageMegabytes'),
  );
}

/** Reads the request's body, and throws if it is over the size limit. */
async function bodyOf(incoming: IncomingMessage, outgoing: ServerResponse, limits: Limits): Promise<Buffer> {
  const most = limits.messageMegabytes * megabyte;
  if (/100-continue/i.test(incoming.headers.expect ?? '')) {
    if (Number(incoming.headers['content-length']) > most) throw tooLarge(limits);
    outgoing.writeContinue();
  }
  // A client that is still sending would not read the refusal, so the rest is read and dropped.
  const body = await readBodyWithin(incoming, most, { drain: true });
  if (!body) throw tooLarge(limits);
  return body;
}

function requestFor(incoming: IncomingMessage, url: URL, body: Buffer): HttpRequest {
  const { method = 'GET' } = incoming;
  const given = pairsOf(incoming.rawHeaders);
  const headers = withHeader(endToEnd(given), 'Host', url.host);
  const hasBody = body.length > 0 || !/^(GET|HEAD)$/.test(method) || headerValue(given, 'Content-Length') !== undefined;
  return { method, url: url.href, headers: hasBody ? withLength(headers, body) : headers, body, latin1Headers: true };
}

function refused(request: HttpRequest, failure: unknown): Relayed {
  const reply = ownFault(toErrorData(failure), soapVersionOf(request.headers));
  const relayedCall = { status: reply.status, came: unsent(request, failure), findings: [], repairs: [], notes: [] };
  return { reply, describe: async () => relayedCall };
}

function write(outgoing: ServerResponse, { status, statusText, headers, body }: HttpResponse): void {
  outgoing.sendDate = false;
  // Old servers send headers that Node refuses to write. Those are dropped, and the rest is passed on.
  const validHeaders = headers.filter(
    ([name, value]) => /^[\w!#$%&'*+.^`|~-]+$/.test(name) && !/[^\t -~\x80-\xff]/.test(value),
  );
  outgoing
    .writeHead(status < 200 ? 502 : status, statusText.replace(/[^\t -~\x80-\xff]/g, ' '), validHeaders.flat())
    .end(body);
}

async function refuseLoop(target: URL, host: string, port: number, { transport }: BridgeSettings): Promise<void> {
  const [{ proxy }] = await routesTo(target, transport);
  for (const next of [{ host: hostOf(target), port: portOf(target) }, ...(proxy ? [proxy] : [])]) {
    if (next.port === port && [host, 'localhost', '127.0.0.1', '0.0.0.0'].includes(next.host))
      throw new LatherError(
        'usage',
        `The bridge would forward to itself, on port ${port}.`,
        'Give the bridge another port.',
      );
  }
}

/** Answers a CONNECT request. The bridge is not a forward proxy. */
function refuseTunnel(socket: Duplex): void {
  socket.on('error', () => {
    // The request is refused anyway, so it does not matter if the client has gone.
  });
  socket.end(
    'HTTP/1.1 405 Method Not Allowed\r\nAllow: GET, POST\r\nContent-Length: 0\r\nConnection: close\r\n\r\n',
    () => socket.destroy(),
  );
}
/** Starts a recording reverse proxy for one target. */
export async function startBridge({ host = '127.0.0.1', ...options }: BridgeOptions): Promise<Bridge> {
  const target = new BridgeTarget(options.target);
  const learned = new LearnedContracts(target);
  const clients = new WeakMap<Socket, { upstream: Upstream; turn: Promise<void> }>();
  const underWay = new Set<Promise<void>>();
  const closing = new AbortController();
  const waiting = { count: 0, bytes: 0 };
  let { settings } = options;
  const recording = new Queue();
  let lastNumber = 0;

  const record = (
    describe: () => Promise<Omit<RelayedCall, 'number'>>,
    bytes: number,
    secrets: readonly string[],
  ): void => {
    lastNumber++;
    const number = lastNumber;
    waiting.count++;
    waiting.bytes += bytes;
    void recording
      .run(async () => options.onRelayedCall(await maskRelayedCall({ ...(await describe()), number }, secrets)))
      .catch((error: unknown) => options.onFailure(error))
      .finally(() => {
        waiting.count--;
        waiting.bytes -= bytes;
      });
  };

  const serve = async (incoming: IncomingMessage, outgoing: ServerResponse, upstream: Upstream): Promise<void> => {
    const hangUp = new AbortController();
    const { socket } = incoming;
    const abort = (): void => hangUp.abort();
    socket.once('close', abort);
    if (waiting.count > maxBacklog.count || waiting.bytes > maxBacklog.bytes) await recording.drained();
    const time = Date.now();
    const callSettings = settings;
    const url = target.resolve(incoming.url ?? '/');
    const transport = { ...callSettings.transport, signal: closing.signal };
    const context = {
      target,
      learned,
      settings: { ...callSettings, transport },
      upstream,
      bridge: originFor(incoming),
      signal: hangUp.signal,
    };
    let request = requestFor(incoming, url, Buffer.alloc(0));
    let relayed: Relayed;
    try {
      request = requestFor(incoming, url, await bodyOf(incoming, outgoing, transport.limits));
      relayed = await relay(request, context);
    } catch (failure) {
      if (socket.destroyed) return;
      relayed = refused(request, failure);
    } finally {
      socket.off('close', abort);
    }
    const hungUp = socket.destroyed;
    if (!hungUp) write(outgoing, relayed.reply);
    const describe = async (): Promise<Omit<RelayedCall, 'number'>> => {
      const relayedCall = { ...(await relayed.describe()), time };
      if (!hungUp) return relayedCall;
      const message = `The ${closing.signal.aborted ? 'bridge stopped' : 'client hung up'} before the answer came.`;
      const error = relayedCall.came.error && { ...relayedCall.came.error, message };
      return {
        ...relayedCall,
        status: undefined,
        came: { ...relayedCall.came, error },
        repaired: relayedCall.repaired && { ...relayedCall.repaired, error },
      };
    };
    record(describe, request.body.length + relayed.reply.body.length, callSettings.secrets);
  };

  // A client's pipelined requests are served one at a time, because they share one connection to the target.
  const accept = (incoming: IncomingMessage, outgoing: ServerResponse): void => {
    const client = remember(clients, incoming.socket, () => {
      const upstream = new Upstream();
      incoming.socket.once('close', () => upstream.close());
      return { upstream, turn: Promise.resolve() };
    });
    const turn: Promise<void> = client.turn
      .then(() => serve(incoming, outgoing, client.upstream))
      .catch((error: unknown) => {
        outgoing.destroy();
        options.onFailure(error);
      })
      .finally(() => underWay.delete(turn));
    client.turn = turn;
    underWay.add(turn);
  };

  const server = createPatientServer(accept)
    .on('checkContinue', accept)
    .on('connect', (_request, socket) => refuseTunnel(socket));
  await refuseLoop(target.url, host, options.port, settings);
  const port = await listenOnLoopback(server, options.port, host);
  return {
    url: originAt(host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host, port),
    port,
    target: target.url.href,
    adjust: (changed) => {
      settings = changed;
    },
    close: async () => {
      closing.abort();
      await closeServer(server);
      await Promise.all(underWay);
      await recording.drained();
    },
  };
}
