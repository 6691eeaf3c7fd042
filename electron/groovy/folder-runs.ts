import { LatherError } from '#shared/errors';
import { referenceTo, type Item } from './project';
import type { Fields } from './wire';

/** How a step ended, as scripts see it. */
export interface StepOutcome {
  step: Item;
  status: 'OK' | 'FAILED' | 'CANCELED';
  messages: string[];
  duration: number;
  time: number;
  /** The number of its exchange. */
  exchange?: number;
}

/** Lists that grow with the rows of a table keep only their latest entries. */
const mostKept = 1000;

export function addBounded<Entry>(list: Entry[], entry: Entry): void {
  list.push(entry);
  if (list.length > mostKept) list.shift();
}

/** One run of a project, a suite or a case: what a script knows as `testRunner` or `runner`. */
export class FolderRun {
  readonly startTime = Date.now();
  readonly results: StepOutcome[] = [];
  readonly inner: FolderRun[] = [];
  /** Set once its ordinary steps are over. */
  endTime: number | undefined;
  stop: { how: 'fail' | 'cancel'; reason: string } | undefined;
  private firstFailure: string | undefined;

  constructor(
    readonly number: number,
    readonly item: Item,
    readonly outer: FolderRun | undefined,
  ) {
    if (outer) addBounded(outer.inner, this);
  }

  get reference(): Fields {
    return { number: this.number, item: referenceTo(this.item) };
  }

  noteFailure(reason: string): void {
    this.firstFailure ??= reason;
    this.outer?.noteFailure(reason);
  }

  state(): Fields {
    const { startTime, endTime, stop, firstFailure } = this;
    const times = { startTime: String(startTime), timeTaken: (endTime ?? Date.now()) - startTime };
    if (stop) return { ...times, status: stop.how === 'fail' ? 'FAILED' : 'CANCELED', reason: stop.reason };
    if (endTime === undefined) return { ...times, status: 'RUNNING' };
    return { ...times, status: firstFailure === undefined ? 'FINISHED' : 'FAILED', reason: firstFailure };
  }
}

export class FolderRuns {
  private readonly byNumber = new Map<number, FolderRun>();
  private count = 0;

  start(item: Item, outer?: FolderRun): FolderRun {
    this.count++;
    const run = new FolderRun(this.count, item, outer);
    this.byNumber.set(run.number, run);
    if (this.byNumber.size > 5 * mostKept)
      for (const [number, each] of this.byNumber)
        if (each.endTime !== undefined && this.byNumber.size > mostKept) this.byNumber.delete(number);
    return run;
  }

  get(number: unknown): FolderRun {
    const run = this.byNumber.get(Number(number));
    if (run) return run;
    throw new LatherError('limit', `That run is no longer kept: scripts see the last ${mostKept}.`, '');
  }
}
