import { STATUS_CODES } from 'node:http';
import { finished } from 'node:stream/promises';
import { LatherError, toErrorData, type ErrorData } from '#shared/errors';
import { headerValue, parseUrl, type HeaderList } from '#shared/http';
import { logAndContinue } from '#shared/log';
import { shorten } from '#shared/text';
import type { RequestFile } from '#shared/workspace/files';
import type { Callback } from '#shared/workspace/step-kinds';
import type { Call } from '../../exchange/call';
import { captureAll, evaluateCapture } from '../../exchange/capture';
import { loadSandboxAndReadAnswer, openResponse, type Answer, type Exchange } from '../../exchange/pipeline';
import { plainBody } from '../../exchange/plain-body';
import { readMethod } from '../../exchange/prepare-plain';
import { expand, type Variables } from '../../settings/expand';
import { limitsOf } from '../../settings/levels';
import { decompress } from '../../transport/content-coding';
import type { HttpExchange } from '../../transport/options';
import { wireHeaders, withHeaders, type HttpRequest } from '../../transport/request';
import type { Arrival, Receiver } from './callback-ports';

export function requireCallback({ callback }: RequestFile): Callback {
  if (callback) return callback;
  throw new LatherError('invalid-value', 'The callback has no port to listen on.', 'Give it one.');
}

export function readPort(text: string): number {
  if (/^\s*\d{1,5}\s*$/.test(text) && Number(text) > 0 && Number(text) < 65_536) return Number(text);
  throw new LatherError('invalid-value', `"${text}" is not a port.`, 'Give the callback a number from 1 to 65535.');
}

/** A slash at the end makes no difference. */
const pathOf = (target: string): string =>
  (parseUrl(target, 'http://host')?.pathname ?? target).replace(/(.)\/$/, '$1');

const mostTurnedAway = 3;

/** Waits for one call, and answers it at once: the service may not finish the step before until it has its answer. */
export class CallbackListener implements Receiver {
  readonly port: number;
  readonly path: string;
  readonly method: string;
  readonly mostMegabytes: number;
  /** The first few calls that it did not take, to explain a time-out. */
  readonly turnedAway: string[] = [];
  /** What came stands in the place of a response, so that checks, captures and the inspector work on it. */
  readonly exchange: Promise<Exchange>;
  private resolve: (exchange: Exchange) => void = () => undefined;
  private isTaken = false;
  private readonly started = performance.now();

  /** `currentCall` has the variables as they are at that moment. */
  constructor(
    private readonly callback: Callback,
    call: Call,
    private readonly currentCall: () => Promise<Call>,
  ) {
    const { port, path = '', method = 'POST' } = callback;
    this.port = readPort(expand(port, call.variables, 'text'));
    this.path = pathOf(`/${expand(path, call.variables, 'text').trim().replace(/^\/+/, '')}`);
    this.method = readMethod(method);
    this.mostMegabytes = limitsOf(call.levels).messageMegabytes;
    this.exchange = new Promise((resolve) => {
      this.resolve = resolve;
    });
  }

  async offer(arrival: Arrival): Promise<boolean> {
    const called = `${arrival.method} ${shorten(pathOf(arrival.target), 200)}`;
    if (arrival.method !== this.method || pathOf(arrival.target) !== this.path) return this.turnAway(called);
    const call = await this.currentCall();
    const http = await this.received(arrival);
    const opened = await openResponse(http, call);
    const answer = await loadSandboxAndReadAnswer(http, call, opened);
    const mismatch = await this.whyNotAwaited(answer, call).catch((error: unknown) => toErrorData(error).message);
    if (mismatch) return this.turnAway(`${called}, where ${mismatch}`);
    // Two calls may have been read side by side.
    if (this.isTaken) return false;
    this.isTaken = true;
    const captures = await captureAll(call, answer.body, arrival.headers);
    const variables = new Map(call.variables);
    for (const [name, value] of captures.captured) variables.set(name, { value });
    const { reply, status, error } = await this.reply(arrival, http.request, variables);
    const response = http.response && { ...http.response, status, statusText: STATUS_CODES[status] ?? '' };
    const whole = { ...http, request: reply, response, error: http.error ?? error };
    this.resolve({ ...answer, ...captures, opened, http: whole, error: answer.error ?? error });
    return true;
  }

  private turnAway(call: string): false {
    if (this.turnedAway.length < mostTurnedAway) this.turnedAway.push(call);
    return false;
  }

  private async received({ method, target, version, origin, headers, bytes }: Arrival): Promise<HttpExchange> {
    const head = [`${method} ${target} HTTP/${version}`, ...headers.map((header) => header.join(': ')), '', ''];
    const total = performance.now() - this.started;
    const { pathname = '', search = '' } = parseUrl(target, origin) ?? {};
    const response = { status: 0, statusText: '', headers, body: bytes };
    const http = {
      request: { method, url: origin + pathname + search, headers: [], body: Buffer.alloc(0) },
      received: [Buffer.from(head.join('\r\n'), 'latin1'), bytes],
      timing: { dns: 0, connect: 0, tls: 0, wait: total, download: 0, total },
    };
    try {
      const body = await decompress(bytes, headerValue(headers, 'Content-Encoding'), this.mostMegabytes);
      return { ...http, response: { ...response, body } };
    } catch (error) {
      return { ...http, response, error: toErrorData(error) };
    }
  }

  private async whyNotAwaited({ body }: Answer, { operation, variables, levels }: Call): Promise<string | undefined> {
    const { body: parts = [] } = operation?.messages().input ?? {};
    const allowed = parts.flatMap((part) => [part, ...(part.substitutes?.() ?? [])]);
    const first = body?.message?.envelope.body?.children[0]?.local;
    if (allowed.length > 0 && !allowed.some(({ name }) => name.local === first))
      return `the message was ${first ?? body?.description ?? 'empty'} and not a request of ${operation?.name}`;
    const { match } = this.callback;
    if (!match) return undefined;
    const capture = { variable: 'match', from: 'xpath', path: match.xpath } as const;
    const found = await evaluateCapture(capture, body, [], variables, { limits: limitsOf(levels) });
    if (found?.text === expand(match.equals, variables, 'text')) return undefined;
    return `the XPath gave ${found ? `"${shorten(found.text, 200)}"` : 'nothing'}`;
  }

  private async reply(
    { response }: Arrival,
    blank: HttpRequest,
    variables: Variables,
  ): Promise<{ reply: HttpRequest; status: number; error?: ErrorData }> {
    const { httpHeaders = [], body = '' } = this.callback.reply ?? {};
    let status = this.callback.reply?.status ?? (body === '' ? 202 : 200);
    let reply = blank;
    let error: ErrorData | undefined;
    try {
      const own = httpHeaders
        .filter(({ name, enabled }) => enabled !== false && name.trim() !== '')
        .map(({ name, value }): HeaderList[number] => [name.trim(), expand(value, variables, 'text')]);
      const { bytes, headers } = await plainBody(body, own, variables);
      reply = withHeaders({ ...blank, body: bytes }, headers);
    } catch (failure) {
      const cause = toErrorData(failure);
      error = { ...cause, message: `The call came, but its reply could not be written. ${cause.message}` };
      status = 500;
    }
    reply = withHeaders(reply, [
      ['Content-Length', String(reply.body.length)],
      ['Connection', 'close'],
    ]);
    response.sendDate = false;
    response.writeHead(status, wireHeaders(reply).flat()).end(reply.body);
    // The port may close as soon as the step ends, so the reply must have left by then.
    await finished(response).catch(logAndContinue('Replying to a callback'));
    return { reply: { ...reply, statusLine: `HTTP/1.1 ${status} ${response.statusMessage}` }, status, error };
  }
}
