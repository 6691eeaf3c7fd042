import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { withScheme } from '#shared/addresses';
import { getOwn } from '#shared/collections';
import { LatherError, toErrorData } from '#shared/errors';
import { parseUrl, headerValue, type HeaderList } from '#shared/http';
import { parseContentType } from '../soap/mime/content-type';
import { loadDefinition } from '../soap/wsdl/definition';
import { definitionTooLarge, displayAddress, type DocumentSource, type FetchedDocument } from '../soap/wsdl/documents';
import { faultAnswer, FaultAnswer } from '../soap/wsdl/fault-answer';
import type { Definition } from '../soap/wsdl/model';
import { decodeXmlBytes } from '../soap/xml/charset';
import { readMessageXml } from '../soap/xml/read-message';
import { rootNameOf } from '../soap/xml/scan';
import type { TransportOptions } from '../transport/options';
import { readUserFile } from '../base/read-file';

export interface OpenOptions extends TransportOptions {
  /** For an import's address: the path or address to read in its place. */
  substitutes?: Record<string, string>;
  /** Leaves every import from the network unfetched. */
  offline?: boolean;
  /** The user's HTTP headers, which like credentials go only to the WSDL's own origin. */
  headers?: HeaderList;
  onDocument?: (address: string) => void;
}

/** An origin that matches no address, so that the imports of a WSDL on disk are never sent the credentials. */
const noOrigin = 'null';

const isHttp = (address: string): boolean => /^https?:\/\//i.test(address);

/** A path, a `file:` URL or an HTTP address with or without its scheme, as a URL. */
export function toAddress(written: string): string {
  // Windows Explorer's "Copy as path" adds quotes.
  const unquoted = written.trim().replace(/^"(.*)"$/, '$1');
  // A folder may be named after a host, as a download tool does it, so a file that exists comes first.
  const text = existsSync(unquoted) ? unquoted : withScheme(unquoted);
  if (!isHttp(text) && !/^file:/i.test(text)) return pathToFileURL(resolve(text)).href;
  const url = parseUrl(text);
  if (url) return url.href;
  throw new LatherError('usage', `"${text}" is not a valid address.`, 'Check it for spaces and stray characters.');
}

/** Loads a WSDL from wherever the user points. Given a bare service address, it tries the usual queries. */
export async function openDefinition(written: string, given: OpenOptions): Promise<Definition> {
  const address = toAddress(written);
  const options = {
    ...given,
    credentialsOrigin: isHttp(address) ? new URL(address).origin : (given.credentialsOrigin ?? noOrigin),
  };
  const bare = isHttp(address) && !address.includes('?') && !/\.(wsdl|xml|xsd)$/i.test(address);
  const candidates = bare ? [`${address}?wsdl`, `${address}?WSDL`, `${address}?singleWsdl`, address] : [address];
  const failures: LatherError[] = [];
  for (const candidate of candidates) {
    try {
      return await loadDefinition(candidate, documentSource(options), options.limits);
    } catch (error) {
      // Trying another query can help only if the server answered, but not with a WSDL.
      if (!(error instanceof LatherError) || !['http-status', 'not-xml', 'not-wsdl'].includes(error.code)) throw error;
      failures.push(error);
    }
  }
  const clearestFailure =
    failures.find((failure) => failure instanceof FaultAnswer || failure.code !== 'http-status') ?? failures[0];
  if (!clearestFailure || !bare || clearestFailure instanceof FaultAnswer) throw clearestFailure;
  throw new LatherError(
    clearestFailure.code,
    clearestFailure.message,
    `${clearestFailure.hint} Lather tried the address as it is, and with ?wsdl, ?WSDL and ?singleWsdl.`,
    clearestFailure.place,
  );
}

/** Loads a WSDL from its text, which has no folder and no server to be relative to. */
export function openPastedDefinition(content: string | Uint8Array, options: OpenOptions): Promise<Definition> {
  const address = 'pasted:///pasted.wsdl';
  const pasted = typeof content === 'string' ? { bytes: Buffer.from(content), charset: 'utf-8' } : { bytes: content };
  const source = documentSource({ credentialsOrigin: noOrigin, ...options });
  const fetch = async (wanted: string): Promise<FetchedDocument> =>
    wanted === address ? pasted : source.fetch(wanted);
  return loadDefinition(address, { ...source, fetch }, options.limits);
}

function documentSource(options: OpenOptions): DocumentSource {
  const { substitutes = {} } = options;
  const substituteFor = (address: string): string | undefined =>
    getOwn(substitutes, address) ?? getOwn(substitutes, displayAddress(address));
  return {
    isChosen: (address) => substituteFor(address) !== undefined,
    fetch: async (wanted) => {
      const substitute = substituteFor(wanted);
      const address = substitute === undefined ? wanted : toAddress(substitute);
      options.onDocument?.(displayAddress(address));
      if (isHttp(address)) return fetchOverHttp(address, options);
      return {
        bytes: await readUserFile(fileURLToPath(address), options.limits, 'definitionMegabytes'),
        base: address,
      };
    },
  };
}

async function fetchOverHttp(address: string, options: OpenOptions): Promise<FetchedDocument> {
  const file = displayAddress(address);
  if (options.offline)
    throw new LatherError(
      'usage',
      `${file} is on the network, and Lather was told to stay offline.`,
      'Use a local copy.',
    );
  // Loaded late, so that reading a WSDL from disk does not pay for HTTP and TLS.
  const { getDocument } = await import('../transport/get');
  const limits = { ...options.limits, messageMegabytes: options.limits.definitionMegabytes };
  const { status, statusText, headers, body, url } = await getDocument(address, { ...options, limits }).catch(
    (error: unknown) => {
      if (toErrorData(error).code !== 'response-too-large') throw error;
      throw definitionTooLarge(options.limits, file);
    },
  );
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
    if (fault) throw fault;
    const hint = status === 404 ? 'Check the path.' : 'Open the address in a browser to see what the server says.';
    throw new LatherError('http-status', `The server answered ${answer}.`, hint, { file });
  }
  return { bytes: body, base: url, charset };
}
