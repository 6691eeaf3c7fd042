import { existsSync } from 'node:fs';
import { parse, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { withScheme } from '#shared/addresses';
import { getOwn } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { parseUrl } from '#shared/http';
import type { Limits } from '#shared/limits';
import { filesIgnoringCase, onlyFile } from '../base/find-file';
import { readUserFile } from '../base/read-file';
import { loadDefinition } from '../soap/wsdl/definition';
import { displayAddress, type DocumentSource, type FetchedDocument } from '../soap/wsdl/documents';
import { FaultAnswer } from '../soap/wsdl/fault-answer';
import type { Definition } from '../soap/wsdl/model';
import { fetchOverHttp, isWrongAnswer, type FetchOptions } from './fetch-document';

export interface OpenOptions extends FetchOptions {
  /** For an import's address: the path or address to read in its place. */
  substitutes?: Record<string, string>;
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

/** Loads a WSDL from wherever the user points. Given a bare service address, it tries the usual queries, and then WS-MetadataExchange. */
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
      return await loadDefinition(candidate, documentSource(options, candidate), options.limits);
    } catch (error) {
      // Trying another query can help only if the server answered, but not with a WSDL.
      if (!isWrongAnswer(error)) throw error;
      failures.push(error);
    }
  }
  const metadata = isHttp(address) ? await metadataAt(address, failures.at(-1), options) : undefined;
  if (metadata) return loadFetched(address, metadata, options);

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

async function metadataAt(
  address: string,
  answerToGet: LatherError | undefined,
  options: OpenOptions,
): Promise<FetchedDocument | undefined> {
  // Loaded late, so that reading a WSDL from disk does not pay for it.
  const { discoverMetadata } = await import('./metadata-exchange');
  return discoverMetadata(address, answerToGet, options);
}

/** Loads a WSDL from its text, which has no folder and no server to be relative to. */
export function openPastedDefinition(content: string | Uint8Array, options: OpenOptions): Promise<Definition> {
  const address = 'pasted:///pasted.wsdl';
  const pasted = typeof content === 'string' ? { bytes: Buffer.from(content), charset: 'utf-8' } : { bytes: content };
  return loadFetched(address, pasted, { credentialsOrigin: noOrigin, ...options });
}

function loadFetched(address: string, first: FetchedDocument, options: OpenOptions): Promise<Definition> {
  const source = documentSource(options, address);
  const fetch = async (wanted: string): Promise<FetchedDocument> => (wanted === address ? first : source.fetch(wanted));
  return loadDefinition(address, { ...source, fetch }, options.limits);
}

function documentSource(options: OpenOptions, start: string): DocumentSource {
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
      if (wanted !== start && substitute === undefined) return readImportedFile(address, options.limits);
      return {
        bytes: await readUserFile(fileURLToPath(address), options.limits, 'definitionMegabytes'),
        base: address,
      };
    },
    fetchMetadata: async (address, headers) =>
      (await import('./metadata-exchange')).requestMetadata(address, options, headers),
  };
}

/** Contracts are often written on Windows, where an import finds its file whatever the case. */
async function readImportedFile(address: string, limits: Limits): Promise<FetchedDocument> {
  const path = fileURLToPath(address);
  const { root } = parse(path);
  const alike = existsSync(path) ? undefined : onlyFile(path, await filesIgnoringCase(root, relative(root, path)));
  const bytes = await readUserFile(alike ?? path, limits, 'definitionMegabytes');
  return { bytes, base: alike ? pathToFileURL(alike).href : address };
}
