import { fileURLToPath } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import { isRecord } from '#shared/collections';
import { toErrorData } from '#shared/errors';
import { logError } from '#shared/log';
import { setSearchThreadEntry } from '../../queries/search/thread-entry';
import { hideFromLog } from '../../secrets/for-log';
import { startLog } from '../../workspace/start-log';
import { invoke } from '../invoke';
import { WorkerContext } from './context';
import { handlersFor } from './handlers';
import type { FromWorker, ToWorker } from './protocol';

setSearchThreadEntry(new URL('search.js', import.meta.url));
startLog({ source: String(workerData), dist: fileURLToPath(new URL('..', import.meta.url)) });
// A promise that nobody waits for would otherwise end the thread, and every call that is under way in it.
process.on('unhandledRejection', (error) => logError('Unhandled rejection', error));

const progressMilliseconds = 100;
/** The calls under way, each with its job if it has one. */
const calls = new Map<AbortController, string | undefined>();
const post = (message: FromWorker): void => parentPort?.postMessage(message);

const questions = new Map<number, (proxy: string | undefined) => void>();
let lastQuestion = 0;

function systemProxy(url: string): Promise<string | undefined> {
  lastQuestion++;
  const question = lastQuestion;
  post({ question, proxyFor: url });
  return new Promise<string | undefined>((resolve) => questions.set(question, resolve)).finally(() =>
    questions.delete(question),
  );
}

async function answer(message: ToWorker): Promise<void> {
  if ('question' in message) {
    questions.get(message.question)?.(message.proxy);
    return;
  }
  if ('cancel' in message) {
    for (const [call, job] of calls) if (job === message.cancel) call.abort();
    return;
  }
  if ('cancelAll' in message) {
    for (const call of calls.keys()) call.abort();
    return;
  }
  const { id, name, input, state } = message;
  hideFromLog(state.secrets.map(({ value }) => value));
  const job = isRecord(input) && typeof input.job === 'string' ? input.job : undefined;
  const controller = new AbortController();
  calls.set(controller, job);
  let reported = 0;
  const progress = (text: string): void => {
    if (!job || Date.now() - reported < progressMilliseconds) return;
    reported = Date.now();
    post({ event: { type: 'progress', job, text } });
  };
  const context = new WorkerContext(state, controller.signal, progress, systemProxy, (event) => post({ event }));
  const result = await handlersFor(name).then(
    (handlers) => invoke(handlers, name, input, context),
    (error: unknown) => ({ error: toErrorData(error) }),
  );
  post({ id, result });
  calls.delete(controller);
}

parentPort?.on('message', (message: ToWorker) => void answer(message));
