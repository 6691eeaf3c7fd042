import { toErrorData, type ErrorData } from '#shared/errors';
import { headerValue } from '#shared/http';
import { listOf } from '#shared/text';
import type { Opened } from '../soap/security/open-message';
import { challengesIn } from '../transport/authentication/challenges';
import type { HttpExchange, HttpResponse, TransportOptions } from '../transport/options';
import type { HttpRequest } from '../transport/request';
import { sendHttp } from '../transport/send';
import type { Call } from './call';
import { captureAll, type Captures } from './capture';
import { securityOf, transportOptionsOf } from '../settings/connection-settings';
import { limitsOf } from '../settings/levels';
import { maskerFor } from '../settings/call-masker';
import { openSecured } from './open-secured';
import { prepare } from './prepare';
import { readBody, type Body } from './read-body';
import { hasStartTag } from '../soap/xml/scan';

export interface Answer {
  /** Absent when no response came, or one with nothing in it. */
  body?: Body;
  /** Why there is no usable answer. A SOAP fault is a usable answer. */
  error?: ErrorData;
}

export interface Exchange extends Answer, Captures {
  http: HttpExchange;
  /** What WS-Security made of the response. */
  opened?: Opened;
}

/** The one way in which Lather calls a service. It throws only before anything is sent. */
export async function sendCall(
  call: Call,
  control: Pick<TransportOptions, 'signal' | 'onProgress'> = {},
): Promise<Exchange> {
  const { request, envelope } = await prepare(call);
  const { usernameToken, saml } = securityOf(call);
  const masker = maskerFor(call);
  // The transport does not follow a redirect to another origin with an envelope that may hold credentials.
  const confidential =
    Boolean(usernameToken ?? saml) ||
    hasStartTag(envelope, 'UsernameToken', 'Assertion', 'EncryptedAssertion') ||
    call.levels.some(({ scope }) => scope.soapHeaders?.length) ||
    (call.kind === 'http' ? masker.forSharing() : masker).xml(envelope) !== envelope;
  const http = await sendHttp(request, {
    ...(await transportOptionsOf(call)),
    ...control,
    confidential,
    redirectsPostAsGet: call.kind === 'http',
  });
  const opened = await openResponse(http, call);
  const answer = await loadSandboxAndReadAnswer(http, call, opened);
  const received = http.error ? undefined : http.response;
  const captures = await captureAll(call, received && answer.body, received?.headers ?? [], control.signal);
  return { ...answer, ...captures, http, opened };
}

/** The call has been made by now, so a key that cannot be read is a finding and not a refusal. */
export async function openResponse({ response, error }: HttpExchange, call: Call): Promise<Opened | undefined> {
  if (!response || error) return undefined;
  return openSecured(response.body, headerValue(response.headers, 'Content-Type'), call).catch((failure: unknown) => {
    const message = `The response's WS-Security could not be processed. ${toErrorData(failure).message}`;
    return {
      report: {
        signatures: [],
        decrypted: [],
        findings: [{ rule: 'security-unchecked', severity: 'error', message, line: 1 }],
      },
    };
  });
}

/**
 * Calls `readAnswer` after loading the sandbox again, since a script may have used it up after the call was prepared.
 */
export async function loadSandboxAndReadAnswer(
  http: HttpExchange,
  call: Call,
  opened: Opened | undefined,
): Promise<Answer> {
  try {
    await call.registry.loadSandbox();
    return readAnswer(http, call, opened);
  } catch (failure) {
    return { error: http.error ?? toErrorData(failure) };
  }
}

/** Decodes a response. It needs no network, so a change of mappings can be applied to one that is already here. */
export function readAnswer(
  { request, response, error }: HttpExchange,
  call: Pick<Call, 'kind' | 'registry' | 'operation' | 'levels' | 'reportLosses'>,
  opened?: Opened,
): Answer {
  if (!response || error?.code === 'response-too-large') return { error };
  const { registry, operation, levels } = call;
  try {
    const options = {
      registry,
      operations: operation && [operation],
      direction: 'response',
      limits: limitsOf(levels),
      opened,
      reportLosses: call.reportLosses,
    } as const;
    const hasBody = response.body.length > 0;
    const body = hasBody ? readBody(response.body, headerValue(response.headers, 'Content-Type'), options) : undefined;
    const expectsAnswer = operation?.messages().output !== undefined;
    const accepted = response.status < 300 && !body && (!expectsAnswer || response.status !== 200);
    if (error || body?.message || accepted || call.kind) return { body, error };
    return { body, error: notSoap(request, response, body) };
  } catch (failure) {
    return { error: error ?? toErrorData(failure) };
  }
}

function credentialsHint({ headers: sent }: HttpRequest, headers: HttpResponse['headers']): string {
  const offered = listOf([...new Set(challengesIn(headers).map(({ scheme }) => scheme))]);
  const used = headerValue(sent, 'Authorization')?.split(' ')[0];
  return used
    ? `It refused the ${used} credentials that were sent.${offered && ` It takes ${offered}.`}`
    : `It wants ${offered && `${offered} `}credentials. Give them under Auth, or with --user.`;
}

function notSoap(
  request: HttpRequest,
  { status, statusText, headers }: HttpResponse,
  body: Body | undefined,
): ErrorData {
  const location = headerValue(headers, 'Location');
  const hints: Record<number, string> = {
    401: credentialsHint(request, headers),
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
