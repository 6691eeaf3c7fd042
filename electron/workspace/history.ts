import { randomBytes } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { isRecord } from '#shared/collections';
import type { BridgeReport } from '#shared/contract/bridge';
import type { HistoryEntry } from '#shared/contract/history';
import { LatherError } from '#shared/errors';
import { megabyte } from '#shared/limits';
import { logAndContinue } from '#shared/log';
import type { CheckResult, StepVerdict } from '#shared/runs';
import type { PathStep } from '#shared/values';
import type { RequestFile } from '#shared/workspace/files';
import type { Opened } from '../soap/security/open-message';
import { lengthOf } from '../transport/wire';
import type { HttpExchange, HttpResponse } from '../transport/options';
import { writeAtomically } from '../base/atomic-write';
import { readData, readIfPresent, writeData } from './data-folder';
import { entriesOf } from './file-names';

/** An exchange as it is kept, secrets already masked. */
export interface Recorded {
  entry: HistoryEntry;
  request: RequestFile;
  /** The places in the request where a credential was written out, and is masked. */
  hidden?: PathStep[][];
  requestId?: string;
  masked: boolean;
  /** Kept, because a masked message could not be verified again, and the keys may change. */
  opened?: Opened;
  /** Judged when it came, before anything was masked. */
  checks?: CheckResult[];
  /** The whole verdict of that time, and a stamp of the rules that it was reached by. */
  verdict?: StepVerdict & { rules: string };
  bridge?: BridgeReport;
  /** The id of a contract that the bridge learned, which is in no service. */
  learned?: string;
  http: HttpExchange;
}

/** `<id>.json`. The bytes are in `<id>.bin`: the request's body, all that was received, and the response's body. */
interface StoredRecord extends Omit<Recorded, 'http'> {
  http: Omit<HttpExchange, 'request' | 'response' | 'received'> & {
    request: Omit<HttpExchange['request'], 'body'>;
    response?: Omit<HttpResponse, 'body'>;
  };
  /** With `bodyIsTail`, the body is the end of what was received, and is not stored again. */
  sizes: { sent: number; received: number; body: number; bodyIsTail: boolean };
}

interface Listed {
  entry: HistoryEntry;
  bytes: number;
}

const recordSchema = z.custom<StoredRecord>(
  (value) => isRecord(value) && [value.entry, value.request, value.http, value.sizes].every(isRecord),
);

export const historyBounds = { entries: 500, bytes: 200 * megabyte };
const largestSearched = megabyte;

const bytesOf = ({ sizes }: StoredRecord): number => sizes.sent + sizes.received + (sizes.bodyIsTail ? 0 : sizes.body);

/** The exchanges of runs are kept apart, under ids that start with this. */
export const runExchangePrefix = 'run-';
export const runHistoryFolder = (dataFolder: string): string => join(dataFolder, 'runs');

/** The exchanges of the bridge are also kept apart, under ids that start with this. */
export const bridgeExchangePrefix = 'bridge-';
export const bridgeHistoryFolder = (dataFolder: string): string => join(dataFolder, 'bridge');

export function newExchangeId(): string {
  return `${Date.now().toString(36)}-${randomBytes(4).toString('hex')}`;
}

/** When a run's exchange was recorded, by its id or the name of its file. For any other name it is NaN. */
export function timeOfRunExchange(name: string): number {
  return name.startsWith(runExchangePrefix) ? Number.parseInt(name.slice(runExchangePrefix.length), 36) : Number.NaN;
}

/** One workspace's past exchanges. The oldest go when there are too many or they take too much room. */
export class History {
  /** Latest first. */
  private listing: Promise<Listed[]> | undefined;

  constructor(
    readonly folder: string,
    private readonly bounds = historyBounds,
  ) {}

  /** For exchanges that are not kept from one start to the next. Files that cannot be removed are trimmed later. */
  static async emptied(folder: string, bounds: typeof historyBounds): Promise<History> {
    await rm(folder, { recursive: true, force: true }).catch(logAndContinue(`Emptying ${folder}`));
    return new History(folder, bounds);
  }

  /** For one run's exchanges. Those that are in the folder already are neither counted nor removed. */
  static addingTo(folder: string, bounds: typeof historyBounds): History {
    const history = new History(folder, bounds);
    history.listing = Promise.resolve([]);
    return history;
  }

  /** The room that the messages take, in bytes. */
  async size(): Promise<number> {
    return (await this.listed()).reduce((sum, { bytes }) => sum + bytes, 0);
  }

  async add({ http: { request, response, received, ...rest }, ...about }: Recorded): Promise<void> {
    const { body: sent, ...requestHead } = request;
    const body = response?.body ?? Buffer.alloc(0);
    const tail = received.at(-1) ?? Buffer.alloc(0);
    const bodyIsTail = tail.subarray(tail.length - body.length).equals(body);
    const record: StoredRecord = {
      ...about,
      http: {
        ...rest,
        request: requestHead,
        response: response && { status: response.status, statusText: response.statusText, headers: response.headers },
      },
      sizes: { sent: sent.length, received: lengthOf(received), body: body.length, bodyIsTail },
    };
    await writeAtomically(
      this.pathOf(about.entry.id, 'bin'),
      [sent, ...received, ...(bodyIsTail ? [] : [body])],
      0o600,
    );
    await writeData(this.pathOf(about.entry.id, 'json'), record);
    // The exchange is already stored. If an older one cannot be read just now, trimming waits for the next time.
    const listing = (await this.listed().catch(logAndContinue('Trimming the history'))) ?? [];
    if (!listing.some(({ entry }) => entry.id === about.entry.id))
      listing.unshift({ entry: about.entry, bytes: bytesOf(record) });

    let total = 0;
    const firstExcess = listing.findIndex(({ bytes }, index) => {
      total += bytes;
      return index >= this.bounds.entries || (index > 0 && total > this.bounds.bytes);
    });
    if (firstExcess < 0) return;
    const removed = listing.splice(firstExcess);
    for (const { entry } of removed) {
      for (const extension of ['json', 'bin']) await rm(this.pathOf(entry.id, extension), { force: true });
    }
  }

  /** Every word must occur: in the name, operation, address or status, or in a message of up to a megabyte. */
  async list(search = ''): Promise<HistoryEntry[]> {
    const words = search.toLowerCase().match(/\S+/g) ?? [];
    const found: HistoryEntry[] = [];
    for (const { entry, bytes } of Array.from(await this.listed())) {
      const about = `${entry.name} ${entry.operation} ${entry.url} ${entry.status}`.toLowerCase();
      const missing = words.filter((word) => !about.includes(word));
      const content =
        missing.length > 0 && bytes <= largestSearched
          ? String((await readIfPresent(this.pathOf(entry.id, 'bin'))) ?? '').toLowerCase()
          : '';
      if (missing.every((word) => content.includes(word))) found.push(entry);
    }
    return found;
  }

  async read(id: string): Promise<Recorded> {
    const record = /^[\w-]+$/.test(id) ? await readData(this.pathOf(id, 'json'), recordSchema) : undefined;
    const bytes = record && (await readIfPresent(this.pathOf(id, 'bin')));
    if (!record || !bytes)
      throw new LatherError('not-found', 'This exchange is no longer in the history.', 'Send the request again.');
    const { http, sizes, ...about } = record;
    const request = { ...http.request, body: bytes.subarray(0, sizes.sent) };
    const response = http.response && { ...http.response, body: bytes.subarray(bytes.length - sizes.body) };
    return {
      ...about,
      http: { ...http, request, response, received: [bytes.subarray(sizes.sent, sizes.sent + sizes.received)] },
    };
  }

  async clear(): Promise<void> {
    const listing = await this.listed();
    listing.length = 0;
    await rm(this.folder, { recursive: true, force: true });
  }

  private listed(): Promise<Listed[]> {
    this.listing ??= this.readListing().catch((error: unknown) => {
      this.listing = undefined;
      throw error;
    });
    return this.listing;
  }

  private async readListing(): Promise<Listed[]> {
    const listing = [];
    for (const name of (await entriesOf(this.folder)).filter((each) => each.endsWith('.json'))) {
      const record = await readData(join(this.folder, name), recordSchema);
      if (record) listing.push({ entry: record.entry, bytes: bytesOf(record) });
    }
    return listing.sort((a, b) => b.entry.time - a.entry.time);
  }

  private pathOf(id: string, extension: string): string {
    return join(this.folder, `${id}.${extension}`);
  }
}
