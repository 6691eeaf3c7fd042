import { LatherError, toErrorData } from '#shared/errors';
import { headerValue, type HeaderList } from '#shared/http';
import { parseContentType } from '../soap/mime/content-type';
import { definitionTooLarge, displayAddress, type FetchedDocument } from '../soap/wsdl/documents';
import { faultAnswer } from '../soap/wsdl/fault-answer';
import { decodeXmlBytes } from '../soap/xml/charset';
import { readMessageXml } from '../soap/xml/read-message';
import { rootNameOf } from '../soap/xml/scan';
import type { HttpResponse, TransportOptions } from '../transport/options';

export interface FetchOptions extends TransportOptions {
  /** Leaves every import from the network unfetched. */
  offline?: boolean;
  /** The user's HTTP headers, which like credentials go only to the WSDL's own origin. */
  headers?: HeaderList;
}

/** The server answered with an error status and no SOAP fault. */
export class StatusAnswer extends LatherError {
  constructor(
    readonly status: number,
    answer: string,
    file: string,
  ) {
    const hint = status === 404 ? 'Check the path.' : 'Open the address in a browser to see what the server says.';
    super('http-status', `The server answered ${answer}.`, hint, { file });
  }
}

/** Whether there was an answer, but not the document that was wanted. */
export function isWrongAnswer(error: unknown): error is LatherError {
  return error instanceof LatherError && ['http-status', 'not-xml', 'not-wsdl'].includes(error.code);
}

type Send = (options: FetchOptions) => Promise<HttpResponse & { url: string }>;

/** Gets a document with a GET, or with the request that `send` makes. */
export async function fetchOverHttp(address: string, options: FetchOptions, send?: Send): Promise<FetchedDocument> {
  const file = displayAddress(address);
  if (options.offline)
    throw new LatherError(
      'usage',
      `${file} is on the network, and Lather was told to stay offline.`,
      'Use a local copy.',
    );
  // Loaded late, so that reading a WSDL from disk does not pay for HTTP and TLS.
  const { getDocument } = await import('../transport/get');
  const limited = { ...options, limits: { ...options.limits, messageMegabytes: options.limits.definitionMegabytes } };
  const sending = send ? send(limited) : getDocument(address, limited);
  const { status, statusText, headers, body, url } = await sending.catch((error: unknown) => {
    if (toErrorData(error).code !== 'response-too-large') throw error;
    throw definitionTooLarge(options.limits, file);
  });
  const answer = `${status} ${statusText}`.trim();
  if (status === 401 || status === 403 || status === 407) {
    const scheme = headerValue(headers, 'WWW-Authenticate')?.split(' ')[0];
    const sent =
      options.auth !== undefined && options.auth.type !== 'none' && new URL(url).origin === options.credentialsOrigin;
    const message = `The server answered ${answer}: it ${sent ? 'refused the' : 'wants'} ${scheme ? `${scheme} ` : ''}credentials for this document.`;
    throw new LatherError('unauthorized', message, 'Give a user name and password in the wizard, or with --user.', {
      file,
    });
  }
  const charset = parseContentType(headerValue(headers, 'Content-Type')).parameters.get('charset');
  if (status < 200 || status > 299) {
    const { text } = decodeXmlBytes(body, charset);
    const fault = rootNameOf(text) === 'Envelope' && faultAnswer(readMessageXml(text).root, 'http-status', file);
    throw fault || new StatusAnswer(status, answer, file);
  }
  return { bytes: body, base: url, charset };
}
