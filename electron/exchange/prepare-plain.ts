import { LatherError } from '#shared/errors';
import { headerValue } from '#shared/http';
import { userHeadersOf } from '../settings/connection-settings';
import { expand } from '../settings/expand';
import { inheritedSetting } from '../settings/levels';
import { buildRequest, parseAddress } from '../transport/request';
import type { Call } from './call';
import { plainBody } from './plain-body';
import type { Prepared } from './prepare';

/** The method in capitals, as it travels. */
export function readMethod(written: string): string {
  const method = written.trim().toUpperCase();
  if (/^[\w!#$%&'*+.^`|~-]+$/.test(method) && method !== 'CONNECT') return method;
  throw new LatherError('invalid-value', `"${written}" is not a method that Lather can use.`, 'Write one such as GET.');
}

function addressOf({ endpoint, plain, variables }: Call): string {
  const url = parseAddress(expand(endpoint, variables, 'address'));
  const encoded = (text: string): string => encodeURIComponent(expand(text, variables, 'text'));
  const added = (plain?.query ?? [])
    .filter(({ name, enabled }) => enabled !== false && name !== '')
    .map(({ name, value }) => `${encoded(name)}=${encoded(value)}`);
  if (added.length > 0) url.search = [url.search.slice(1), ...added].filter(Boolean).join('&');
  if (plain?.server === undefined) return url.href;
  return parseAddress(expand(plain.server, variables, 'address')).origin + url.pathname + url.search;
}

/** A plain HTTP request gets nothing that belongs to SOAP: no header blocks, no WS-Security and no action. */
export async function preparePlain(call: Call): Promise<Prepared> {
  const { method = 'GET', body = '' } = call.plain ?? {};
  const { variables, levels, keptConnection } = call;
  const charset = inheritedSetting(levels, 'charset')?.value;
  const { text, bytes, headers } = await plainBody(body, userHeadersOf(call), variables, charset);
  if (headerValue(headers, 'Accept') === undefined) headers.push(['Accept', '*/*']);
  if (keptConnection && headerValue(headers, 'Connection') === undefined) headers.push(['Connection', 'keep-alive']);
  const request = buildRequest(readMethod(expand(method, variables, 'text')), addressOf(call), headers, bytes);
  return { request, envelope: text, parts: [] };
}
