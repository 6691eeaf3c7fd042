import http, { type ClientRequest } from 'node:http';
import type { Socket } from 'node:net';
import { LatherError, messageOf, systemCodeOf, toErrorData } from '#shared/errors';
import { headerValue, type HeaderList, type Timing } from '#shared/http';
import { megabyte } from '#shared/limits';
import type { Connection, Marks } from './connection';
import { tooLarge } from './content-coding';
import { cancelled, explainNetworkError } from './errors';
import type { HttpExchange, HttpResponse, TransportOptions } from './options';
import { targetOf, wireHeaders, type HttpRequest } from './request';
import { Wire } from './wire';

const sliceLength = 256 * 1024;

/** One request and its answer. A failure is part of the result, because what arrived before it is worth keeping. */
export function transfer(
  request: HttpRequest,
  connection: Connection,
  { timeout, limits, signal, onProgress }: TransportOptions,
  deadline: number,
): Promise<HttpExchange> {
  const url = new URL(request.url);
  const started = performance.now();
  const marks: Marks = {};
  connection.marks = marks;
  const wire = new Wire(limits.messageMegabytes * megabyte + megabyte);
  let head: Omit<HttpResponse, 'body'> | undefined;
  let bodyLength = 0;
  let socket: Socket | undefined;

  return new Promise((resolve) => {
    let finished = false;
    const finish = (failure?: unknown): void => {
      if (finished) return;
      finished = true;
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      socket?.removeListener('data', record);
      if (failure !== undefined) outgoing.destroy();
      const isChunked = /chunked/i.test(headerValue(head?.headers ?? [], 'Transfer-Encoding') ?? '');
      const { received, body } = wire.split(isChunked, bodyLength);
      const exchange = {
        request,
        received,
        response: head && { ...head, body },
        timing: timingFrom(started, marks),
        route: connection.route.description,
        tls: connection.tls,
      };
      if (failure === undefined) {
        resolve(exchange);
        return;
      }
      const explained = explain(failure, connection, wire.length);
      resolve(explained.then((error) => ({ ...exchange, error: toErrorData(error) })));
    };
    const abort = (): void => finish(cancelled());
    const describeProgress = (): string => {
      if (wire.length > 0) return 'was still answering';
      if (socket) return 'had not answered';
      if (marks.connect) return 'had not finished the TLS handshake';
      return 'had not accepted the connection';
    };
    const expire = (): void => {
      finish(
        new LatherError(
          'timeout',
          `${url.host} ${describeProgress()} after ${timeout} s.`,
          'Raise the time-out, or set it to 0 to wait for ever.',
        ),
      );
    };
    const record = (chunk: Buffer): void => {
      marks.firstByte ??= performance.now();
      wire.add(chunk);
      onProgress?.(wire.length, 'received');
      if (wire.length > limits.messageMegabytes * megabyte) finish(tooLarge(limits.messageMegabytes));
    };

    const outgoing = http.request({
      agent: connection.agent,
      path: targetOf(request),
      method: request.method,
      headers: wireHeaders(request).flat(),
      // Old servers bend HTTP, and a tester needs to see what they said.
      insecureHTTPParser: true,
      maxHeaderSize: megabyte,
    });
    const timer = timeout > 0 ? setTimeout(expire, Math.min(deadline - started, 2 ** 31 - 1)) : undefined;

    outgoing.on('socket', (given) => {
      marks.connect ??= started;
      socket = given;
      socket.prependListener('data', record);
    });
    outgoing.on('response', (incoming) => {
      const headers = incoming.rawHeaders.flatMap((name, index, all): HeaderList =>
        index % 2 === 0 ? [[name, all[index + 1] ?? '']] : [],
      );
      head = { status: incoming.statusCode ?? 0, statusText: incoming.statusMessage ?? '', headers };
      incoming.on('data', (chunk: Buffer) => {
        bodyLength += chunk.length;
      });
      incoming.on('end', finish);
      incoming.on('error', finish);
    });
    // With no listener, Node drops the connection and reports neither a response nor an error.
    outgoing.on('upgrade', () =>
      finish(
        new LatherError(
          'network',
          `${url.host} answered 101, and switched to another protocol.`,
          'Check the address, and remove any Upgrade header.',
        ),
      ),
    );
    outgoing.on('error', finish);
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    else writeBody(outgoing, request.body, onProgress);
  });
}

function writeBody(outgoing: ClientRequest, body: Buffer, onProgress: TransportOptions['onProgress'], from = 0): void {
  if (body.length - from <= sliceLength) {
    outgoing.end(body.subarray(from));
    return;
  }
  outgoing.write(body.subarray(from, from + sliceLength), (error) => {
    // The request's own error event reports a failed write.
    if (error) return;
    onProgress?.(from + sliceLength, 'sent');
    writeBody(outgoing, body, onProgress, from + sliceLength);
  });
}

async function explain(
  failure: unknown,
  { url, tlsOptions: { identity }, tls }: Connection,
  received: number,
): Promise<LatherError> {
  const code = failure instanceof LatherError ? '' : (systemCodeOf(failure) ?? '');
  if (/SSL|TLS|EPROTO/.test(code))
    return (await import('./tls')).explainHandshake(`${code} ${messageOf(failure)}`, url.host, identity !== undefined);
  // Under TLS 1.3 a server judges the client's certificate after the handshake, and its alert can be lost in the reset.
  if (tls && received === 0 && /ECONNRESET|EPIPE/.test(code)) {
    const message =
      `${url.host} closed the connection after the TLS handshake, without answering. ` +
      `It may ${identity ? 'not accept the' : 'require a'} client certificate.`;
    return new LatherError(
      'connection-reset',
      message,
      "Check the client certificate under TLS (--cert), and the server's log.",
    );
  }
  return explainNetworkError(failure, url, received);
}

function timingFrom(started: number, marks: Marks): Timing {
  const ended = performance.now();
  const { lookup = started, connect = ended, secure = connect, firstByte = ended } = marks;
  return {
    dns: lookup - started,
    connect: connect - lookup,
    tls: secure - connect,
    wait: firstByte - secure,
    download: ended - firstByte,
    total: ended - started,
  };
}
