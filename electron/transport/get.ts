import { fromErrorData, LatherError } from '#shared/errors';
import { parseUrl, headerValue } from '#shared/http';
import { raiseLimitHint } from '#shared/limits';
import { buildRequest } from './request';
import { sendHttp, type HttpResponse, type TransportOptions } from './send';

/** Fetches a document, following redirects. `url` is where it was found in the end. */
export async function getDocument(address: string, options: TransportOptions): Promise<HttpResponse & { url: string }> {
  let url = address;
  for (let hop = 0; hop <= options.limits.redirects; hop++) {
    const request = buildRequest('GET', url, [
      ['Accept', '*/*'],
      ['Accept-Encoding', 'gzip, deflate'],
    ]);
    const { response, error } = await sendHttp(request, options);
    if (error) throw fromErrorData(error);
    if (!response) break;
    const location = [301, 302, 303, 307, 308].includes(response.status) && headerValue(response.headers, 'Location');
    if (!location || !parseUrl(location, url)) return { ...response, url };
    url = new URL(location, url).href;
  }
  throw new LatherError(
    'http-status',
    `${address} redirects more than ${options.limits.redirects} times.`,
    `It may redirect to itself. ${raiseLimitHint('redirects')}`,
  );
}
