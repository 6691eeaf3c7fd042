import { isRecord } from '#shared/collections';
import { LatherError } from '#shared/errors';
import type { HeaderList } from '#shared/http';
import { shorten } from '#shared/text';
import type { AuthSettings } from '#shared/workspace/connection';
import type { HttpExchange } from '../options';
import { buildRequest, type HttpRequest } from '../request';
import { basicCredentials } from './basic';

export type Send = (request: HttpRequest) => Promise<HttpExchange>;

const tokens = new Map<string, { token: string; expires: number }>();
const marginSeconds = 30;

const keyOf = ({ tokenUrl, user, password, scope }: AuthSettings): string =>
  JSON.stringify([tokenUrl, user, password, scope]);

export function keptToken(settings: AuthSettings): string | undefined {
  const kept = tokens.get(keyOf(settings));
  return kept && kept.expires > Date.now() ? kept.token : undefined;
}

function parseAnswer(body: Buffer | undefined): Record<string, unknown> {
  try {
    const answer: unknown = JSON.parse(String(body));
    return isRecord(answer) ? answer : {};
  } catch {
    // An answer that is not JSON has no token, which the caller reports.
    return {};
  }
}

/** RFC 6749 section 4.4. The token is kept in memory until shortly before it expires. */
export async function fetchToken(settings: AuthSettings, send: Send): Promise<string> {
  const { tokenUrl = '', user = '', password = '', scope, credentialsIn = 'header' } = settings;
  if (!tokenUrl)
    throw new LatherError(
      'usage',
      'OAuth 2 needs the address of the token endpoint.',
      'Give it under Auth, or with --token-url.',
    );
  const form = new URLSearchParams({
    grant_type: 'client_credentials',
    ...(scope && { scope }),
    ...(credentialsIn === 'body' && { client_id: user, client_secret: password }),
  });
  const headers: HeaderList = [
    ['Content-Type', 'application/x-www-form-urlencoded'],
    ['Accept', 'application/json'],
  ];
  if (credentialsIn === 'header')
    headers.push(['Authorization', basicCredentials(encodeURIComponent(user), encodeURIComponent(password))]);

  const { response, error } = await send(buildRequest('POST', tokenUrl, headers, Buffer.from(form.toString())));
  if (error) throw new LatherError(error.code, `No OAuth 2 token could be had. ${error.message}`, error.hint);
  const {
    access_token: token,
    expires_in: lifetime = 300,
    error: code,
    error_description: description,
  } = parseAnswer(response?.body);
  if (typeof token !== 'string' || response?.status !== 200) {
    const why = shorten([code, description].filter((each) => typeof each === 'string').join(': '), 300) || 'no token';
    throw new LatherError(
      'unauthorized',
      `The token endpoint answered ${response?.status} with ${why}.`,
      'Check the client id, the secret and the scope.',
    );
  }
  tokens.set(keyOf(settings), { token, expires: Date.now() + (Number(lifetime) - marginSeconds) * 1000 });
  return token;
}
