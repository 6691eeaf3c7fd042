// A user's pattern or XPath can take any time. Each is first tried briefly on this thread, which is enough for nearly
// all. One that takes longer starts again in a worker thread, where a cancel or the time limit can end it.
import { Worker } from 'node:worker_threads';
import { fromErrorData, LatherError, systemCodeOf, type ErrorData } from '#shared/errors';
import { defaultLimits, raiseLimitHint, type Limits } from '#shared/limits';
import { plural } from '#shared/text';
import { endingAfter } from '../../sandbox/watchdog';
import type { XmlElement } from '../../soap/xml/element';
import { matchAll, prepareQuery, type Matches, type QueryItem, type QuerySearch, type ThreadSearch } from './searches';
import { searchThreadEntry } from './thread-entry';

export interface SearchControl {
  limits: Limits;
  signal?: AbortSignal;
}

const firstTryMilliseconds = 300;
const longestTimeout = 2 ** 31 - 1;

export function searchTexts(pattern: RegExp, texts: readonly string[], control: SearchControl): Promise<Matches> {
  const search = { kind: 'pattern', pattern, texts } as const;
  return withinLimit(() => matchAll(search), search, control);
}

export async function queryDocument(
  root: XmlElement,
  query: Omit<QuerySearch, 'kind'>,
  control: SearchControl,
): Promise<QueryItem[]> {
  const search = { ...query, kind: 'query', xml: root.source.text } as const;
  return withinLimit(await prepareQuery(search, root), search, control);
}

async function withinLimit<Result>(work: () => Result, search: ThreadSearch, control: SearchControl): Promise<Result> {
  const { checkSeconds = defaultLimits.checkSeconds } = control.limits;
  const entry = searchThreadEntry();
  const finished = endingAfter(entry ? firstTryMilliseconds : checkSeconds * 1000, work);
  if (finished) return finished.result;
  if (!entry) throw outOfTime(search, checkSeconds);
  return inThread(entry, search, checkSeconds, control.signal);
}

const nameOf = ({ kind }: ThreadSearch): string => (kind === 'pattern' ? 'The pattern' : 'The expression');

function outOfTime(search: ThreadSearch, seconds: number): LatherError {
  const message = `${nameOf(search)} took longer than its time limit of ${plural(seconds, 'second')}.`;
  return new LatherError('limit', message, `Make it simpler. ${raiseLimitHint('checkSeconds')}`);
}

function inThread<Result>(entry: URL, search: ThreadSearch, seconds: number, signal?: AbortSignal): Promise<Result> {
  const cancelled = new LatherError('cancelled', `${nameOf(search)} was cancelled before it ended.`, '');
  if (signal?.aborted) return Promise.reject(cancelled);
  const worker = new Worker(entry, { workerData: search });
  let timer: NodeJS.Timeout | undefined;
  let cancel = (): void => undefined;
  return new Promise<Result>((resolve, reject) => {
    timer = setTimeout(() => reject(outOfTime(search, seconds)), Math.min(seconds * 1000, longestTimeout));
    cancel = () => reject(cancelled);
    signal?.addEventListener('abort', cancel);
    worker.on('message', (answer: { result: Result } | { error: ErrorData }) => {
      if ('error' in answer) reject(fromErrorData(answer.error));
      else resolve(answer.result);
    });
    worker.on('error', (error) => {
      const isMemory = systemCodeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
      reject(isMemory ? new LatherError('limit', `${nameOf(search)} ran out of memory.`, 'Make it simpler.') : error);
    });
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', cancel);
    void worker.terminate();
  });
}
