import http from 'node:http';
import https from 'node:https';
import { LatherError, toErrorData, type ErrorData } from '#shared/errors';
import { headerValue, type HeaderList, type Timing } from '#shared/http';
import { megabyte, type Limits } from '#shared/limits';
import { decompress, tooLarge } from './content-coding';
import { cancelled, explainNetworkError } from './errors';
import type { HttpRequest } from './request';

export interface TransportOptions {
  /** For the whole exchange, in seconds; 0 is none. */
  timeout: number;
  limits: Limits;
  signal?: AbortSignal;
  onProgress?: (bytesReceived: number) => void;
}

export interface HttpResponse {
  status: number;
  statusText: string;
  headers: HeaderList;
  /** With chunks joined and compression undone. */
  body: Buffer;
}

export interface HttpExchange {
  request: HttpRequest;
  /** Every byte that came back, as it came. */
  received: Buffer;
  /** Present, and partial, also when the exchange failed after the head had arrived. */
  response?: HttpResponse;
  timing: Timing;
  error?: ErrorData;
}

/** One request and its answer. A failure is part of the result, because what arrived before it is worth keeping. */
export async function sendHttp(request: HttpRequest, options: TransportOptions): Promise<HttpExchange> {
  const exchange = await transfer(request, options);
  const { response } = exchange;
  if (!response || exchange.error) return exchange;
  try {
    const body = await decompress(
      response.body,
      headerValue(response.headers, 'Content-Encoding'),
      options.limits.messageMegabytes,
    );
    return { ...exchange, response: { ...response, body } };
  } catch (error) {
    return { ...exchange, error: toErrorData(error) };
  }
}

function transfer(
  request: HttpRequest,
  { timeout, limits, signal, onProgress }: TransportOptions,
): Promise<HttpExchange> {
  const url = new URL(request.url);
  const started = performance.now();
  const marks: Partial<Record<'lookup' | 'connect' | 'secureConnect' | 'firstByte', number>> = {};
  const wire: Buffer[] = [];
  const body: Buffer[] = [];
  let received = 0;
  let head: Omit<HttpResponse, 'body'> | undefined;

  return new Promise((resolve) => {
    let finished = false;
    const finish = (failure?: unknown): void => {
      if (finished) return;
      finished = true;
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      outgoing.destroy();
      resolve({
        request,
        received: Buffer.concat(wire),
        response: head && { ...head, body: Buffer.concat(body) },
        timing: timingFrom(started, marks),
        error: failure === undefined ? undefined : toErrorData(explainNetworkError(failure, url, received)),
      });
    };
    const abort = (): void => finish(cancelled());
    const expire = (): void => {
      const what =
        received > 0 ? 'was still answering' : marks.connect ? 'had not answered' : 'had not accepted the connection';
      finish(
        new LatherError(
          'timeout',
          `${url.host} ${what} after ${timeout} s.`,
          'Raise the time-out, or set it to 0 to wait for ever.',
        ),
      );
    };

    const outgoing = (url.protocol === 'https:' ? https : http).request({
      hostname: url.hostname.replace(/^\[|\]$/g, ''),
      port: url.port,
      path: url.pathname + url.search,
      method: request.method,
      // Node writes a head as Latin-1, so this puts a value's UTF-8 bytes on the wire.
      headers: request.headers.flat().map((text) => Buffer.from(text).toString('latin1')),
      agent: false,
      // Old servers bend HTTP, and a tester needs to see what they said.
      insecureHTTPParser: true,
      maxHeaderSize: megabyte,
    });
    const timer = timeout > 0 ? setTimeout(expire, Math.min(timeout * 1000, 2 ** 31 - 1)) : undefined;

    outgoing.on('socket', (socket) => {
      for (const event of ['lookup', 'connect', 'secureConnect'] as const)
        socket.once(event, () => (marks[event] = performance.now()));
      socket.prependListener('data', (chunk: Buffer) => {
        marks.firstByte ??= performance.now();
        wire.push(chunk);
        received += chunk.length;
        onProgress?.(received);
        if (received > limits.messageMegabytes * megabyte) finish(tooLarge(limits.messageMegabytes));
      });
    });
    outgoing.on('response', (incoming) => {
      const headers = incoming.rawHeaders.flatMap((name, index, all): HeaderList =>
        index % 2 === 0 ? [[name, all[index + 1] ?? '']] : [],
      );
      head = { status: incoming.statusCode ?? 0, statusText: incoming.statusMessage ?? '', headers };
      incoming.on('data', (chunk: Buffer) => body.push(chunk));
      incoming.on('end', finish);
      incoming.on('error', finish);
    });
    outgoing.on('error', finish);
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    else outgoing.end(request.body);
  });
}

function timingFrom(started: number, marks: Partial<Record<string, number>>): Timing {
  const ended = performance.now();
  const { lookup = started, connect = ended, secureConnect = connect, firstByte = ended } = marks;
  return {
    dns: lookup - started,
    connect: connect - lookup,
    tls: secureConnect - connect,
    wait: firstByte - secureConnect,
    download: ended - firstByte,
    total: ended - started,
  };
}
