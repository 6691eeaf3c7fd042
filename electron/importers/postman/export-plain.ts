import { headerValue } from '#shared/http';
import { placeholdersIn } from '#shared/templates';
import type { Call } from '../../exchange/call';
import { plainBody } from '../../exchange/plain-body';
import { replaceInAddress } from '../../secrets/addresses';
import { replaceCredentialsInData } from '../../secrets/data';
import { isCredentialHeader } from '../../secrets/names';
import { replacePasswordsInXml } from '../../secrets/places';
import { userHeadersOf } from '../../settings/connection-settings';
import { toPostman } from './templates';

/** Percent-encodes a text, but not its variables. */
function encoded(text: string): string {
  const placeholders = placeholdersIn(text);
  const leading = placeholders.map(
    ({ start, end }, index) =>
      encodeURIComponent(text.slice(placeholders[index - 1]?.end ?? 0, start)) + text.slice(start, end),
  );
  return leading.join('') + encodeURIComponent(text.slice(placeholders.at(-1)?.end ?? 0));
}

/** A plain HTTP request as Postman has it. `hadCredential` says that one was written out, and is left out. */
export async function plainPostmanRequest(call: Call): Promise<{ request: object; hadCredential: boolean }> {
  const { method = 'GET', query = [], body = '' } = call.plain ?? {};
  let hadCredential = false;
  const unlessWrittenOut = (value: string): string => {
    if (value === '' || value.includes('{{')) return value;
    hadCredential = true;
    return '';
  };
  const { text, headers } = await plainBody(body, userHeadersOf({ ...call, variables: undefined }), undefined);
  const pairs = query
    .filter(({ name, enabled }) => enabled !== false && name !== '')
    .map(({ name, value }) => `${encoded(name)}=${encoded(value)}`);
  const address =
    pairs.length > 0 ? `${call.endpoint}${call.endpoint.includes('?') ? '&' : '?'}${pairs.join('&')}` : call.endpoint;
  const raw = toPostman(
    replaceCredentialsInData(replacePasswordsInXml(text, unlessWrittenOut, true), unlessWrittenOut),
  );
  const language = /json|xml/.exec(headerValue(headers, 'Content-Type') ?? '')?.[0] ?? 'text';
  const request = {
    method: toPostman(method),
    url: toPostman(replaceInAddress(address, unlessWrittenOut)),
    header: headers.map(([key, value]) => ({
      key,
      value: toPostman(isCredentialHeader(key) ? unlessWrittenOut(value) : value),
    })),
    body: raw === '' ? undefined : { mode: 'raw', raw, options: { raw: { language } } },
  };
  return { request, hadCredential };
}
