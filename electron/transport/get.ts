import { fromErrorData, LatherError } from '#shared/errors';
import type { HeaderList } from '#shared/http';
import type { HttpResponse, TransportOptions } from './options';
import { buildRequest } from './request';
import { sendHttp } from './send';

/** Fetches a document. `url` is where it was found in the end. */
export async function getDocument(
  address: string,
  options: TransportOptions & { headers?: HeaderList },
): Promise<HttpResponse & { url: string }> {
  const headers = (options.headers ?? []).filter(([name]) => !/^(content-|soapaction)/i.test(name));
  const { request, response, error } = await sendHttp(buildRequest('GET', address, headers), {
    ...options,
    followRedirects: true,
  });
  if (error) throw fromErrorData(error);
  if (!response) throw new LatherError('network', `${address} gave no answer.`, 'Try again.');
  return { ...response, url: request.url };
}
