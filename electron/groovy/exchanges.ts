import { LatherError } from '#shared/errors';
import { headerValue, type HeaderList } from '#shared/http';
import type { Exchange } from '../exchange/pipeline';
import { parseContentType } from '../soap/mime/content-type';
import type { MimePart } from '../soap/mime/multipart';
import { unpack } from '../soap/mime/unpack';
import { headOf } from '../transport/request';
import type { Item } from './project';
import type { Fields, Value } from './wire';

export type Received = Pick<Exchange, 'http' | 'body'>;

/** Beyond the latest of each step, which the run keeps. */
const mostKept = 50;

const unpacked = ({ body, headers }: { body: Buffer; headers: HeaderList }) =>
  unpack(body, headerValue(headers, 'Content-Type'));

export const requestText = ({ http }: Received): string => unpacked(http.request).text;

export function responseText({ http: { response }, body }: Received): string | undefined {
  return body?.document.source.text ?? (response?.body.length ? unpacked(response).text : undefined);
}

export function describePart({ headers, contentId, contentType, bytes }: MimePart): Fields {
  const disposition = parseContentType(headerValue(headers, 'Content-Disposition')).parameters;
  const name =
    disposition.get('name') ?? disposition.get('filename') ?? parseContentType(contentType).parameters.get('name');
  return {
    name: name ?? contentId,
    contentId: `<${contentId}>`,
    contentType,
    encoding: headerValue(headers, 'Content-Transfer-Encoding'),
    bytes,
  };
}

const details: Record<string, (received: Received, time: number) => Value> = {
  endpoint: ({ http }) => http.request.url,
  timestamp: (_received, time) => String(time),
  request: requestText,
  response: responseText,
  requestHeaders: ({ http }) => http.request.headers,
  responseHeaders: ({ http: { response } }) =>
    response ? [['#status#', `HTTP/1.1 ${response.status} ${response.statusText}`], ...response.headers] : [],
  requestAttachments: ({ http }) => unpacked(http.request).attachments.map(describePart),
  responseAttachments: ({ body }) => body?.attachments.map(describePart) ?? [],
  rawRequest: ({ http }) => Buffer.concat([headOf(http.request), http.request.body]),
  rawResponse: ({ http }) => Buffer.concat(http.received),
};

/** Lather judges the call that a callback step receives as its response. To SoapUI that call is the request. */
const reversed = (name: string): string =>
  name.replace(
    /(r)e(quest|sponse)/i,
    (_whole, first: string, rest: string) => first + (rest === 'quest' ? 'esponse' : 'equest'),
  );

/** The exchanges that scripts hold, by number. */
export class Exchanges {
  private readonly kept = new Map<number, { received: Received; time: number; isCallback: boolean }>();
  private count = 0;

  keep(received: Received, step: Item): number {
    this.count++;
    this.kept.set(this.count, {
      received,
      time: Math.round(Date.now() - received.http.timing.total),
      isCallback: step.type === 'mockresponse',
    });
    this.kept.delete(this.count - mostKept);
    return this.count;
  }

  /** What travels to the JVM before a script asks for more. */
  describe(number: number | undefined): Fields | undefined {
    const { received, isCallback } = this.kept.get(number ?? 0) ?? {};
    return (
      received && {
        number,
        status: received.http.response?.status,
        timeTaken: received.http.timing.total,
        response: isCallback ? requestText(received) : responseText(received),
      }
    );
  }

  detail(number: number, name: string): Value {
    const kept = this.kept.get(number);
    if (kept) return details[kept.isCallback ? reversed(name) : name]?.(kept.received, kept.time);
    throw new LatherError(
      'limit',
      `That exchange is no longer kept: scripts see the last ${mostKept}.`,
      'Ask its step for its response.',
    );
  }
}
