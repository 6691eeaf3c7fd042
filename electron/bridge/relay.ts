import { STATUS_CODES } from 'node:http';
import { messageOf, toErrorData } from '#shared/errors';
import { headerValue, type HeaderList } from '#shared/http';
import type { Limits } from '#shared/limits';
import type { SoapVersion } from '#shared/values';
import type { WireMessage } from '../doctor/examine';
import { registryOf, type Level } from '../settings/levels';
import { announcedVersion } from '../soap/mime/content-type';
import { decompress } from '../transport/content-coding';
import type { HttpExchange, HttpResponse } from '../transport/options';
import type { HttpRequest } from '../transport/request';
import type { FetchOptions, KnownContract, LearnedContracts } from './contracts';
import { endToEnd, forNewBody, withLength } from './headers';
import { identifyCall, type IdentifiedCall } from './identify-call';
import { ownFault } from './own-fault';
import type { RelayedCall } from './relayed-call';
import { relocateResponse } from './relocate-response';
import type { BridgeTarget } from './target';
import { ExchangeInspector } from './exchange-inspector';
import type { Upstream } from './upstream';

/** What may change while a bridge runs. An exchange keeps the settings that it began with. */
export interface BridgeSettings {
  repairs: readonly string[];
  /** Without one, contracts are learned from the target. */
  contract?: KnownContract;
  /** The settings levels that supply the type mappings. */
  levels: readonly Level[];
  transport: FetchOptions;
  /** Values to mask, in addition to the credentials that clients send. */
  secrets: readonly string[];
}

export interface RelayContext {
  target: BridgeTarget;
  learned: LearnedContracts;
  settings: BridgeSettings;
  upstream: Upstream;
  /** The origin by which this client knows the bridge. */
  bridge: string;
  signal: AbortSignal;
}

export interface Relayed {
  /** The response to send to the client. */
  reply: HttpResponse;
  /** Examines the exchange. This is a separate step so that the client does not have to wait for it. */
  describe(): Promise<Omit<RelayedCall, 'number' | 'time'>>;
}

export const soapVersionOf = (headers: HeaderList): SoapVersion =>
  announcedVersion(headerValue(headers, 'Content-Type'));

/** An exchange that never reached the target. */
export function unsent(request: HttpRequest, failure: unknown): HttpExchange {
  const timing = { dns: 0, connect: 0, tls: 0, wait: 0, download: 0, total: 0 };
  return { request, received: [], timing, error: toErrorData(failure) };
}

/** The message with its compression undone, or why that cannot be done. */
async function decompressed<Message extends { headers: HeaderList; body: Buffer }>(
  message: Message,
  limits: Limits,
): Promise<Message | string> {
  const coding = headerValue(message.headers, 'Content-Encoding');
  if (coding === undefined) return message;
  if (!/^((x-)?gzip|deflate|br|identity)?\s*,?$/i.test(coding.trim()))
    return `Lather cannot undo the coding ${coding}.`;
  return decompress(message.body, coding, limits.messageMegabytes).then(
    (body) => ({ ...message, body }),
    (error: unknown) => messageOf(error).replace('The response', 'It'),
  );
}

/** A body that a repair did not touch keeps its bytes, and so its compression. */
function withRepairs<Message extends { headers: HeaderList; body: Buffer }>(
  raw: Message,
  plain: Buffer,
  { headers = raw.headers, body }: WireMessage,
): Message {
  return body === plain ? { ...raw, headers } : { ...raw, headers: forNewBody(headers, body), body };
}

async function inspectorFor(
  request: HttpRequest,
  { learned, settings }: RelayContext,
): Promise<IdentifiedCall & Pick<RelayedCall, 'learned'> & { inspector: ExchangeInspector }> {
  const { repairs, levels, transport } = settings;
  const { limits } = transport;
  const isCall = request.body.length > 0;
  const { operations, schemas, documents, lacking } =
    settings.contract ?? (isCall ? await learned.of(new URL(request.url), repairs.length > 0, transport) : {});
  const call = isCall ? identifyCall(request, operations, limits) : {};
  const registry = registryOf(levels, schemas, call.name);
  await registry.loadSandbox();
  const inspector = new ExchangeInspector({ operations, registry, limits }, repairs);
  if (repairs.length > 0 && call.name !== undefined && !call.operation) {
    const why = lacking ?? `The contract has no operation ${call.name}.`;
    inspector.report.notes.push(`${why} Repairs have only the message and the mappings to go by.`);
  }
  return { ...call, learned: call.operation && documents, inspector };
}

/** Takes one request to the target, and gives what the client should get. Bodies that nothing changed keep their bytes. */
export async function relay(given: HttpRequest, context: RelayContext): Promise<Relayed> {
  const { settings, upstream, signal } = context;
  const { limits } = settings.transport;
  const notes: string[] = [];
  /** A string in place of a message says why it could not be read, and becomes a note. */
  const readable = <Message>(side: string, message: Message | string): Message | undefined => {
    if (typeof message !== 'string') return message;
    notes.push(`The ${side} passed unread. ${message}`);
    return undefined;
  };

  const request = readable('request', await decompressed(given, limits));
  // A call that cannot be read, such as one that is nested too deeply, is still passed on to the target.
  const call =
    request && readable('exchange', await inspectorFor(request, context).catch((error: unknown) => messageOf(error)));
  const inspector = given.body.length > 0 ? call?.inspector : undefined;
  const wireRequest = request && ({ direction: 'request', headers: request.headers, body: request.body } as const);
  const repairedRequest = wireRequest && (await inspector?.repair('request', wireRequest));
  const outgoing = repairedRequest ? withRepairs(given, wireRequest.body, repairedRequest) : given;

  const http = await upstream
    .send(outgoing, { ...settings.transport, signal })
    .catch((failure: unknown) => unsent(outgoing, failure));
  const raw = http.error ? undefined : http.response;
  const response = raw && readable('response', await decompressed(raw, limits));
  const wireResponse = response && ({ direction: 'response', ...response } as const);
  const repairedResponse =
    wireResponse && (await inspector?.repair('response', wireResponse, repairedRequest ?? wireRequest));
  const repaired = repairedResponse && response && withRepairs(raw, response.body, repairedResponse);
  if (repaired && repairedResponse.status !== undefined && repairedResponse.status !== repaired.status)
    Object.assign(repaired, {
      status: repairedResponse.status,
      statusText: STATUS_CODES[repairedResponse.status] ?? '',
    });

  const reply = raw
    ? framed(given, relocateResponse(given, repaired ?? raw, response, context))
    : ownFault(http.error ?? toErrorData('There was no response.'), soapVersionOf(given.headers));

  const describe: Relayed['describe'] = async () => {
    if (wireRequest) await inspector?.examine('request', wireRequest);
    if (wireResponse) await inspector?.examine('response', wireResponse, repairedRequest ?? wireRequest);
    const { findings = [], repairs = [], notes: more = [] } = inspector?.report ?? {};
    const plain = { ...http, response: response ?? http.response };
    const own = repairedRequest ? given : http.request;
    const came = { ...plain, request: { ...own, body: (request ?? given).body } };
    const passed = {
      ...plain,
      request: repairedRequest ? { ...http.request, body: repairedRequest.body } : came.request,
      ...(repaired && {
        response: { ...repaired, body: repairedResponse.body },
        received: [headOfResponse(repaired), repaired.body],
      }),
    };
    return {
      name: call?.name,
      operation: call?.operation,
      learned: call?.learned,
      status: reply.status,
      fault: wireResponse && inspector?.faultIn(wireResponse),
      came,
      repaired: repairedRequest || repaired ? passed : undefined,
      findings,
      repairs,
      notes: [...notes, ...more],
    };
  };
  return { reply, describe };
}

/**
 * Sets the framing headers for the client's connection, which has its own keep-alive. A complete body needs no chunks.
 */
function framed({ method }: HttpRequest, response: HttpResponse): HttpResponse {
  const headers = endToEnd(response.headers);
  const hasBody = method !== 'HEAD' && response.status !== 204 && response.status !== 304;
  return { ...response, headers: hasBody ? withLength(headers, response.body) : headers };
}

function headOfResponse({ status, statusText, headers }: HttpResponse): Buffer {
  const lines = [`HTTP/1.1 ${status} ${statusText}`, ...endToEnd(headers).map((header) => header.join(': '))];
  return Buffer.from(`${lines.join('\r\n')}\r\n\r\n`, 'latin1');
}
