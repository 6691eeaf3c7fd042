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
  const { request, response, error } = await sendHttp(
    buildRequest(
      'GET',
      address,
      (options.headers ?? []).filter(([name]) => !/^(content-|soapaction)/i.test(name)),
    ),
    { ...options, followRedirects: true },
  );
  if (error || !response)
    throw error ? fromErrorData(error) : new LatherError('network', `${address} gave no answer.`, 'Try again.');
  return { ...response, url: request.url };
}
