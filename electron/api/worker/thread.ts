import { Worker } from 'node:worker_threads';
import { isRecord } from '#shared/collections';
import type { Result } from '#shared/contract/method';
import { messageOf, systemCodeOf, type ErrorData } from '#shared/errors';
import type { Host } from '../host';
import type { FromWorker, ToWorker, WorkerState } from './protocol';

/** How long work has to notice that it was cancelled, before its thread is ended. */
const patienceMilliseconds = 3000;

/** A worker that starts when first needed, and again after it has failed. */
export class WorkerThread {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, { job: unknown; settle: (result: Result) => void }>();
  private lastId = 0;

  constructor(private readonly host: Host) {}

  call(name: string, input: unknown, state: WorkerState): Promise<Result> {
    const id = ++this.lastId;
    return new Promise((settle) => {
      this.waiting.set(id, { job: isRecord(input) ? input.job : undefined, settle });
      (this.worker ??= this.start()).postMessage({ id, name, input, state } satisfies ToWorker);
    });
  }

  cancel(job: string): void {
    const isRunning = (): boolean => [...this.waiting.values()].some((each) => each.job === job);
    if (!isRunning()) return;
    this.worker?.postMessage({ cancel: job } satisfies ToWorker);
    setTimeout(() => isRunning() && void this.stop(), patienceMilliseconds).unref();
  }

  async stop(error: ErrorData = { code: 'cancelled', message: 'The work was cancelled.', hint: '' }): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    for (const { settle } of this.waiting.values()) settle({ error });
    this.waiting.clear();
    await worker?.terminate();
  }

  /** Only the main thread can ask Chromium for the system's proxy. */
  private async answerProxy(worker: Worker, question: number, url: string): Promise<void> {
    worker.postMessage({
      question,
      proxy: await this.host.native?.resolveProxy(url).catch(() => undefined),
    } satisfies ToWorker);
  }

  private start(): Worker {
    const worker = new Worker(this.host.workerPath);
    worker.on('message', (message: FromWorker) => {
      if ('event' in message) return this.host.emit(message.event);
      if ('proxyFor' in message) return void this.answerProxy(worker, message.question, message.proxyFor);
      this.waiting.get(message.id)?.settle(message.result);
      this.waiting.delete(message.id);
    });
    worker.on('error', (error) => {
      const cause =
        systemCodeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? 'ran out of memory' : `failed: ${messageOf(error)}`;
      if (this.worker === worker)
        void this.stop({
          code: 'internal',
          message: `The background work ${cause}.`,
          hint: 'Nothing is lost. Try again.',
        });
    });
    return worker;
  }
}
