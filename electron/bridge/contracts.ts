import { fromErrorData, LatherError, toErrorData } from '#shared/errors';
import { headerValue, type HeaderList } from '#shared/http';
import { megabyte } from '#shared/limits';
import { parseContentType } from '../soap/mime/content-type';
import { loadDefinition } from '../soap/wsdl/definition';
import type { FetchedDocument } from '../soap/wsdl/documents';
import { allOperations, soapBindings } from '../soap/wsdl/find-operation';
import type { Operation } from '../soap/wsdl/model';
import type { SchemaSet } from '../soap/xsd/schema-set';
import type { TransportOptions } from '../transport/options';
import { buildRequest } from '../transport/request';
import { sendHttp } from '../transport/send';
import { pathKey, type BridgeTarget } from './target';

/** The documents that a contract was learned from, by address. The WSDL is the first. */
export type LearnedDocuments = ReadonlyMap<string, FetchedDocument>;

export interface KnownContract {
  operations?: readonly Operation[];
  schemas?: SchemaSet;
  documents?: LearnedDocuments;
  /** Why there is no contract. */
  lacking?: string;
  /** The target is not running, so the next call should ask it again. */
  isDown?: boolean;
}

/** The headers and credentials here are used only for the bridge's own requests, never for a client's. */
export type FetchOptions = TransportOptions & { headers?: HeaderList };

const maxServices = 32;
const retryMilliseconds = 30_000;
/** This is short because a client's call waits while the contract is fetched. */
const longestFetchSeconds = 10;

/** Servers treat `?WSDL` and `?wsdl` alike, so both get the same key. */
const documentKey = ({ pathname, search }: URL): string => pathname + search.replace(/^\?wsdl$/i, '?wsdl');

function setBounded<Value>(map: Map<string, Value>, key: string, value: Value): void {
  map.delete(key);
  map.set(key, value);
  for (const oldest of map.keys()) if (map.size > maxServices) map.delete(oldest);
}

/** The contracts of the target's services. They are learned from documents that clients fetch, or else from `?wsdl`. */
export class LearnedContracts {
  /** The documents that clients have fetched through the bridge, oldest first. */
  private readonly passed = new Map<string, FetchedDocument>();
  /** From the path of a port to the address of the WSDL that named it. */
  private readonly sources = new Map<string, string>();
  private readonly loaded = new Map<string, { contract: Promise<KnownContract>; asked: boolean; time: number }>();

  constructor(private readonly target: BridgeTarget) {}

  /** Keeps a WSDL or schema that a client has fetched. */
  notice(url: URL, document: FetchedDocument, ports: readonly URL[], { limits }: TransportOptions): void {
    const key = documentKey(url);
    const earlier = this.passed.get(key);
    for (const port of ports) setBounded(this.sources, pathKey(port), url.href);
    // Some clients fetch the WSDL before every call.
    if (earlier && Buffer.compare(earlier.bytes, document.bytes) === 0) return;
    this.passed.delete(key);
    this.passed.set(key, document);
    this.loaded.clear();
    let size = [...this.passed.values()].reduce((sum, { bytes }) => sum + bytes.length, 0);
    for (const [oldest, { bytes }] of this.passed) {
      if (size <= limits.definitionMegabytes * megabyte && this.passed.size <= limits.definitionDocuments) break;
      this.passed.delete(oldest);
      size -= bytes.length;
    }
  }

  /** The contract of the service at `url`. The bridge sends the target a request of its own only if `mayAsk` is set. */
  async of(url: URL, mayAsk: boolean, options: FetchOptions): Promise<KnownContract> {
    const key = pathKey(url);
    const known = this.loaded.get(key);
    if (known) {
      const contract = await known.contract;
      const isFresh = known.asked && !contract.isDown && Date.now() - known.time < retryMilliseconds;
      if (!mayAsk || isFresh || (known.asked && !contract.lacking)) return contract;
      if (this.loaded.get(key) !== known) return this.of(url, mayAsk, options);
    }
    const address = this.sources.get(key) ?? `${url.origin}${url.pathname}?wsdl`;
    const contract = this.load(address, mayAsk, options);
    setBounded(this.loaded, key, { contract, asked: mayAsk, time: Date.now() });
    return contract;
  }

  private async load(address: string, mayAsk: boolean, options: FetchOptions): Promise<KnownContract> {
    const documents = new Map<string, FetchedDocument>();
    const fetch = async (wanted: string): Promise<FetchedDocument> => {
      const document = await this.fetch(wanted, address, mayAsk, options);
      documents.set(wanted, document);
      return document;
    };
    try {
      const definition = await loadDefinition(address, { isChosen: () => false, fetch }, options.limits);
      soapBindings(definition);
      return { operations: allOperations(definition), schemas: definition.schemas, documents };
    } catch (error) {
      const { code, message } = toErrorData(error);
      return { lacking: `There is no contract at ${address}. ${message}`, isDown: code === 'connection-refused' };
    }
  }

  private async fetch(wanted: string, wsdl: string, mayAsk: boolean, options: FetchOptions): Promise<FetchedDocument> {
    const { target } = this;
    const hint = 'Give the bridge the WSDL.';
    target.recognize(wanted, new URL(wsdl));
    const own = target.through(target.url.origin, wanted, target.url);
    if (own === undefined) throw new LatherError('usage', "It is not on the target's origin.", hint);
    const passed = this.passed.get(documentKey(new URL(own)));
    if (passed) return passed;
    if (!mayAsk) throw new LatherError('not-found', 'It has not passed through the bridge.', hint);
    const { response, error } = await sendHttp(buildRequest('GET', own, options.headers ?? []), {
      ...options,
      timeout: Math.min(options.timeout || Infinity, longestFetchSeconds),
      limits: { ...options.limits, messageMegabytes: options.limits.definitionMegabytes },
      followRedirects: false,
    });
    if (error) throw fromErrorData(error);
    if (response?.status !== 200)
      throw new LatherError('http-status', `The server answered ${response?.status}.`, hint);
    const { parameters } = parseContentType(headerValue(response.headers, 'Content-Type'));
    return { bytes: response.body, charset: parameters.get('charset') };
  }
}
