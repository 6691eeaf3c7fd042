import { Worker } from 'node:worker_threads';
import { isRecord } from '#shared/collections';
import type { Result } from '#shared/contract/method';
import { messageOf, systemCodeOf, type ErrorData } from '#shared/errors';
import { logAndContinue, logError } from '#shared/log';
import type { Host } from '../host';
import type { FromWorker, ToWorker, WorkerState } from './protocol';

/** How long work has to notice that it was cancelled. */
const cancelGraceMilliseconds = 3000;

export const cancelled: ErrorData = { code: 'cancelled', message: 'The work was cancelled.', hint: '' };

/** A worker that starts when first needed, and again after it has failed. */
export class WorkerThread {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, { job: unknown; settle: (result: Result) => void }>();
  private lastId = 0;

  private onIdle: (() => void) | undefined;

  /** A thread that sends requests is never ended to cancel one call, because the other calls would lose their answers. */
  constructor(
    private readonly host: Host,
    private readonly name: string,
    private readonly options: { sendsRequests?: boolean } = {},
  ) {}

  get isStarted(): boolean {
    return this.worker !== undefined;
  }

  call(name: string, input: unknown, state: WorkerState): Promise<Result> {
    this.lastId++;
    const id = this.lastId;
    return new Promise((settle) => {
      this.waiting.set(id, { job: isRecord(input) ? input.job : undefined, settle });
      this.worker ??= this.start();
      this.worker.postMessage({ id, name, input, state } satisfies ToWorker);
    });
  }

  cancel(job: string): void {
    const running = () => [...this.waiting.values()].filter((each) => each.job === job);
    if (running().length === 0) return;
    this.worker?.postMessage({ cancel: job } satisfies ToWorker);
    const giveUp = (): void => {
      if (this.options.sendsRequests) {
        for (const { settle } of running()) settle({ error: cancelled });
      } else if (running().length > 0) {
        void this.stop();
      }
    };
    setTimeout(giveUp, cancelGraceMilliseconds).unref();
  }

  /** Cancels all its work and waits for that to end, so that tear-down is done and what was sent is kept. */
  async windDown(milliseconds: number): Promise<void> {
    if (this.waiting.size === 0) return;
    this.worker?.postMessage({ cancelAll: true } satisfies ToWorker);
    await new Promise<void>((resolve) => {
      this.onIdle = resolve;
      setTimeout(resolve, milliseconds).unref();
    });
  }

  async stop(error = cancelled): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    for (const { settle } of this.waiting.values()) settle({ error });
    this.waiting.clear();
    this.onIdle?.();
    await worker?.terminate();
  }

  /** Only the main thread can ask Chromium for the system's proxy. */
  private async answerProxy(worker: Worker, question: number, url: string): Promise<void> {
    const proxy = await this.host.native?.resolveProxy(url).catch(logAndContinue("Asking for the system's proxy"));
    worker.postMessage({ question, proxy } satisfies ToWorker);
  }

  private start(): Worker {
    const worker = new Worker(this.host.workerPath, { workerData: this.name });
    worker.on('message', (message: FromWorker) => {
      if ('event' in message) {
        this.host.emit(message.event);
        return;
      }
      if ('proxyFor' in message) {
        void this.answerProxy(worker, message.question, message.proxyFor);
        return;
      }
      this.waiting.get(message.id)?.settle(message.result);
      this.waiting.delete(message.id);
      if (this.waiting.size === 0) this.onIdle?.();
    });
    worker.on('error', (error) => {
      logError(`The ${this.name} thread failed`, error);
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
