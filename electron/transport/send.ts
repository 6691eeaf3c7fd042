import { LatherError, toErrorData } from '#shared/errors';
import { logInfo } from '#shared/log';
import { headerValue, parseUrl, type HeaderList, type Hop } from '#shared/http';
import { raiseLimitHint } from '#shared/limits';
import { Authenticator } from './authentication/authenticator';
import { Connection, proxyRefusal } from './connection';
import { decompress } from './content-coding';
import type { HttpExchange, HttpResponse, TransportOptions } from './options';
import { withHeaders, type HttpRequest } from './request';
import { decodeUserinfo, routesTo } from './route';
import { transfer } from './transfer';

/** Headers that say nothing about the user, and so may go to another origin. */
const harmless = /^(user-agent|accept(-\w+)?|content-(type|length)|soapaction|mime-version|connection)$/i;

function withHarmlessHeaders(request: HttpRequest): HttpRequest {
  return { ...request, headers: request.headers.filter(([name]) => harmless.test(name) || name === 'Host') };
}

/** The query is left out, since it may have a credential under any name. */
function describeForLog({ request, response, error, route, timing }: HttpExchange): string {
  const outcome = error?.message ?? `${response?.status} ${response?.statusText}`;
  const way = route ? `, ${route}` : '';
  return `${request.method} ${request.url.replace(/\?.*/s, '')}: ${outcome} (${Math.round(timing.total)} ms${way})`;
}

/** Sends a request by its route, answers challenges and follows redirects. Nothing else is ever sent twice. */
export async function sendHttp(given: HttpRequest, options: TransportOptions): Promise<HttpExchange> {
  const started = performance.now();
  const deadline = started + options.timeout * 1000;
  const address = new URL(given.url);
  const credentialsOrigin = options.credentialsOrigin ?? address.origin;
  const addressAuth = address.username
    ? ({ type: 'auto', user: decodeUserinfo(address.username), password: decodeUserinfo(address.password) } as const)
    : undefined;
  address.username = '';
  address.password = '';
  const hops: Hop[] = [];

  let request = { ...given, url: address.href };
  for (let redirects = 0; ; redirects++) {
    const { origin } = new URL(request.url);
    const getsCredentials = origin === credentialsOrigin;
    let auth = getsCredentials ? options.auth : undefined;
    if (addressAuth && origin === address.origin) auth = addressAuth;
    const tls = getsCredentials ? options.tls : { ...options.tls, identity: undefined };
    const outgoing = getsCredentials ? request : withHarmlessHeaders(request);
    const exchange = await sendAuthenticated(outgoing, { ...options, auth, tls }, deadline, hops);
    logInfo(describeForLog(exchange));
    const mayRedirect = options.followRedirects !== false && !exchange.error;
    const next = mayRedirect ? redirected(request, exchange.response, options) : undefined;
    const error = next && redirectRefusal(next, redirects, options, credentialsOrigin);
    if (!next || error) {
      const last: HttpExchange = {
        ...exchange,
        hops,
        timing: { ...exchange.timing, total: performance.now() - started },
      };
      if (error) last.error = toErrorData(error);
      return decompressed(last, options);
    }
    hops.push(hopOf(exchange, 'redirect'));
    request = next;
  }
}

function hopOf({ request: { method, url, headers }, response, timing }: HttpExchange, reason: Hop['reason']): Hop {
  return {
    reason,
    method,
    url,
    requestHeaders: headers,
    status: response?.status ?? 0,
    statusText: response?.statusText ?? '',
    headers: response?.headers ?? [],
    duration: timing.total,
  };
}

function redirected(
  request: HttpRequest,
  response: HttpResponse | undefined,
  { redirectsPostAsGet }: TransportOptions,
): HttpRequest | undefined {
  if (!response || ![301, 302, 303, 307, 308].includes(response.status)) return undefined;
  const location = headerValue(response.headers, 'Location');
  const url = location ? parseUrl(location, request.url) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  url.username = '';
  url.password = '';
  url.hash = '';
  const moved = withHeaders(
    { ...request, url: url.href },
    url.origin === new URL(request.url).origin ? [] : [['Host', url.host]],
  );
  // 303 says that the call has been made, and where its result is. The others say that it must be made elsewhere.
  const isDone = response.status === 303 || (redirectsPostAsGet && request.method === 'POST' && response.status < 303);
  if (!isDone || request.method === 'HEAD') return moved;
  return {
    ...moved,
    method: 'GET',
    body: Buffer.alloc(0),
    headers: moved.headers.filter(([name]) => !/^(content-|soapaction)/i.test(name)),
  };
}

function redirectRefusal(
  { url, body }: HttpRequest,
  redirects: number,
  { limits, confidential }: TransportOptions,
  credentialsOrigin: string,
): LatherError | undefined {
  if (redirects >= limits.redirects)
    return new LatherError(
      'http-status',
      `The server redirects more than ${limits.redirects} times.`,
      `It may redirect to itself. ${raiseLimitHint('redirects')}`,
    );
  if (!confidential || body.length === 0 || new URL(url).origin === credentialsOrigin) return undefined;
  return new LatherError(
    'http-status',
    `The server redirects to ${url}. Lather did not follow, because the message holds credentials and that is another origin.`,
    'If you trust it, use it as the endpoint.',
  );
}

async function sendAuthenticated(
  request: HttpRequest,
  options: TransportOptions,
  deadline: number,
  hops: Hop[],
): Promise<HttpExchange> {
  const url = new URL(request.url);
  const [route, ...fallbacks] = await routesTo(url, options);
  const sendTokenRequest = async (tokenRequest: HttpRequest): Promise<HttpExchange> => {
    const answer = await sendHttp(tokenRequest, {
      ...options,
      auth: undefined,
      cookies: undefined,
      keptConnection: undefined,
      onProgress: undefined,
      followRedirects: false,
      credentialsOrigin: undefined,
    });
    hops.push(hopOf(answer, 'token'));
    return answer;
  };
  const authenticator = new Authenticator(
    request,
    headerValue(request.headers, 'Authorization') === undefined ? options.auth : undefined,
    sendTokenRequest,
  );
  let headers = await authenticator.first();
  // NTLM authenticates the connection, and the next call may be another user's.
  const kept = options.auth?.type === 'ntlm' || options.auth?.type === 'auto' ? undefined : options.keptConnection;
  if (!kept) options.keptConnection?.close();
  let connection = (await kept?.take(url, route, options.tls ?? {})) ?? new Connection(url, route, options.tls ?? {});
  let reusable = false;
  try {
    for (;;) {
      const cookies = [headerValue(request.headers, 'Cookie'), options.cookies?.headerFor(request.url)]
        .filter(Boolean)
        .join('; ');
      const added: HeaderList = [...headers, ...connection.proxyHeaders];
      if (cookies) added.push(['Cookie', cookies]);
      const exchange = await transfer(
        {
          ...withHeaders(request, added),
          forwarded: connection.forwarded || undefined,
          latin1Authorization: authenticator.latin1 || undefined,
        },
        connection,
        options,
        deadline,
      );
      const { response, error } = exchange;
      const fallback = error?.code === 'proxy-unreachable' ? fallbacks.shift() : undefined;
      if (fallback) {
        connection.close();
        connection = new Connection(url, fallback, connection.tlsOptions);
        continue;
      }
      for (const [name, value] of response?.headers ?? [])
        if (/^set-cookie$/i.test(name)) options.cookies?.store(request.url, value);
      if (response && connection.forwarded && connection.route.proxy && isFromProxy(response)) {
        return {
          ...exchange,
          error: toErrorData(proxyRefusal(connection.route.proxy, response.status, response.statusText)),
        };
      }
      // A server may refuse a large request, and hang up, before it has all been sent.
      const isChallenge = response?.status === 401 && (!error || error.code === 'connection-reset');
      const answer = isChallenge ? await authenticator.answer(response) : undefined;
      reusable = !answer && !error;
      if (!answer) return exchange;
      hops.push(hopOf(exchange, 'challenge'));
      headers = answer;
    }
  } finally {
    if (kept && reusable) kept.keep(connection);
    else connection.close();
  }
}

/**
 * Whether a refusal is the proxy's own. What a proxy only passes on has a Via header, or names no proxy as its server.
 */
function isFromProxy({ status, headers }: HttpResponse): boolean {
  if (status === 407) return true;
  const isPassedOn = headerValue(headers, 'Via') !== undefined;
  return status >= 400 && !isPassedOn && /proxy|squid/i.test(headerValue(headers, 'Server') ?? '');
}

async function decompressed(exchange: HttpExchange, { limits }: TransportOptions): Promise<HttpExchange> {
  const { response } = exchange;
  if (!response || exchange.error) return exchange;
  try {
    const coding = headerValue(response.headers, 'Content-Encoding');
    const body = await decompress(response.body, coding, limits.messageMegabytes);
    return { ...exchange, response: { ...response, body } };
  } catch (error) {
    return { ...exchange, error: toErrorData(error) };
  }
}
