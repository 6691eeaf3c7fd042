import { toErrorData, type ErrorData } from '#shared/errors';
import { headerValue } from '#shared/http';
import { sendHttp, type HttpExchange, type HttpResponse, type TransportOptions } from '../transport/send';
import { capturedText } from './capture';
import { capturesOf, limitsOf, timeoutOf } from './levels';
import { prepare, type Call } from './prepare';
import { readBody, type Body } from './read-body';

export interface Answer {
  /** Absent when no response came, or one with nothing in it. */
  body?: Body;
  /** Why there is no usable answer. A SOAP fault is a usable answer. */
  error?: ErrorData;
}

export interface Exchange extends Answer {
  http: HttpExchange;
  captured: Map<string, string>;
}

/** The one way in which Lather calls a service. It throws only before anything is sent. */
export async function sendCall(
  call: Call,
  control: Pick<TransportOptions, 'signal' | 'onProgress'> = {},
): Promise<Exchange> {
  const { request } = await prepare(call);
  const http = await sendHttp(request, { ...control, timeout: timeoutOf(call.levels), limits: limitsOf(call.levels) });
  const answer = readAnswer(http, call);

  const captured = new Map<string, string>();
  for (const { value: capture } of http.error ? [] : capturesOf(call.levels)) {
    const text = capturedText(capture, answer.body?.message, http.response?.headers ?? []);
    if (text !== undefined) captured.set(capture.variable, text);
  }
  return { ...answer, http, captured };
}

/** Decodes a response. It needs no network, so a change of mappings can be applied to one that is already here. */
export function readAnswer(
  { response, error }: Pick<HttpExchange, 'response' | 'error'>,
  call: Pick<Call, 'registry' | 'operation' | 'levels'>,
): Answer {
  if (!response || error?.code === 'response-too-large') return { error };
  const { registry, operation, levels } = call;
  try {
    const options = {
      registry,
      operations: operation && [operation],
      direction: 'response',
      limits: limitsOf(levels),
    } as const;
    const body =
      response.body.length > 0
        ? readBody(response.body, headerValue(response.headers, 'Content-Type'), options)
        : undefined;
    const expectsAnswer = operation?.messages().output !== undefined;
    const accepted = response.status < 300 && !body && (!expectsAnswer || response.status !== 200);
    return { body, error: error ?? (body?.message || accepted ? undefined : notSoap(response, body)) };
  } catch (failure) {
    return { error: error ?? toErrorData(failure) };
  }
}

function notSoap({ status, statusText, headers }: HttpResponse, body: Body | undefined): ErrorData {
  const location = headerValue(headers, 'Location');
  const hints: Record<number, string> = {
    401: 'The server wants credentials, or refused those that were sent.',
    403: 'The server does not allow this call from here or for this user.',
    404: 'Check the path of the endpoint.',
    405: 'This address does not take POST. It may be that of the WSDL and not of the service.',
    407: 'A proxy on the way wants credentials.',
    415: 'The server does not take this Content-Type. It may speak the other version of SOAP.',
  };
  const general =
    status >= 500
      ? "The service failed before it could write a fault. Look in the server's log."
      : 'Check that the endpoint is that of the service.';
  return {
    code: status === 401 || status === 407 ? 'unauthorized' : 'no-soap-answer',
    message: `The server answered ${`${status} ${statusText}`.trim()} with ${body?.description ?? 'an empty body'}, not a SOAP message.`,
    hint:
      location && status >= 300 && status < 400
        ? `It redirects to ${location}. Use that as the endpoint.`
        : (hints[status] ?? general),
  };
}
