import { plural } from '#shared/text';
import { looksLikeDime } from '../soap/mime/dime-records';
import { Authenticator } from '../transport/authentication/authenticator';
import { headOf, withHeaders } from '../transport/request';
import type { Call } from './call';
import { expanded } from '../settings/connection-settings';
import { inheritedSetting } from '../settings/levels';
import { maskerFor } from '../settings/call-masker';
import { prepare, type Prepared } from './prepare';

/** Writes a request as text, with one line in the place of each attachment's bytes. */
export function describePreview({ request, envelope, parts }: Prepared): string {
  const kind = looksLikeDime(request.body) ? 'DIME record' : 'MIME part';
  const attached = parts.map(
    ({ contentId, contentType, size }) => `\n\n[${kind} <${contentId}>: ${contentType}, ${plural(size, 'byte')}]`,
  );
  return headOf(request).toString() + envelope + attached.join('');
}

/** What would be sent first, for showing. Secrets are masked, and nothing is asked of the network. */
export async function maskedPreview(call: Call): Promise<Prepared> {
  const { request: plain, envelope, parts } = await prepare(call);
  const auth = expanded(inheritedSetting(call.levels, 'auth')?.value, call);
  const offline = auth?.type === 'oauth2' ? ({ type: 'bearer', token: 'token' } as const) : auth;
  const cookie = inheritedSetting(call.levels, 'cookies')?.value === false ? '' : call.cookies?.headerFor(plain.url);
  const refuseToSend = (): Promise<never> => Promise.reject(new Error('A preview sends nothing.'));
  const credentials = await new Authenticator(plain, offline, refuseToSend).first();
  const request = withHeaders(plain, cookie ? [...credentials, ['Cookie', cookie]] : credentials);
  const masker = maskerFor(call);
  return {
    request: { ...request, url: masker.address(request.url), headers: masker.headers(request.headers) },
    envelope: masker.xml(envelope),
    parts,
  };
}
