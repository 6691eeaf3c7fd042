import type { ErrorData } from '#shared/errors';
import { plural } from '#shared/text';
import type { Attempt } from './step';

const longestTimeout = 2 ** 31 - 1;

/** The time that the ordinary steps of a folder may take. */
export class TimeLimit {
  readonly error: ErrorData;
  /** A step has failed with the error, so the folder need not report it again. */
  isReported = false;
  private readonly expiry = new AbortController();
  private timer: NodeJS.Timeout | undefined;
  private deadline: number | undefined;

  /** `uncounted` gives the milliseconds of the run so far that are not the steps' own, such as the start of Java. */
  constructor(
    name: string,
    private readonly seconds: number,
    private readonly uncounted: () => number,
  ) {
    const message = `${name} took longer than its time limit of ${plural(seconds, 'second')}.`;
    this.error = { code: 'limit', message, hint: 'Find out what is slow, or raise the limit.' };
  }

  get signal(): AbortSignal {
    return this.expiry.signal;
  }

  /** Starts the clock, unless it has been started. */
  start(): void {
    if (this.deadline !== undefined) return;
    this.deadline = performance.now() - this.uncounted() + this.seconds * 1000;
    this.watch();
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private watch(): void {
    const left = (this.deadline ?? 0) + this.uncounted() - performance.now();
    if (left <= 0) this.expiry.abort();
    else this.timer = setTimeout(() => this.watch(), Math.min(left, longestTimeout));
  }
}

export const expiredAmong = (limits: readonly TimeLimit[] = []): TimeLimit | undefined =>
  limits.find(({ signal }) => signal.aborted);

/** A step that a time limit has ended fails for that reason, and not as if the run had been cancelled. */
export function withTimeLimit(attempt: Attempt, limits: readonly TimeLimit[] | undefined): Attempt {
  const limit = attempt.error?.code === 'cancelled' ? expiredAmong(limits) : undefined;
  if (!limit) return attempt;
  limit.isReported = true;
  return { ...attempt, outcome: 'failed', error: limit.error, reason: undefined };
}
