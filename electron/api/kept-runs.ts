import { createHash } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { isRecord } from '#shared/collections';
import { LatherError } from '#shared/errors';
import type { RowTexts, RunMarks, RunSummary } from '#shared/kept-runs';
import { megabyte } from '#shared/limits';
import type { RunTotals, StepResult } from '#shared/runs';
import type { Trace } from '../runner/retry';
import { readData, writeData } from '../workspace/data-folder';
import { entriesOf } from '../workspace/file-names';
import { runHistoryFolder, timeOfRunExchange } from '../workspace/history';
import type { StoredTrail } from './variable-trail';

/** What is read of every run to list it. */
export interface RunHead extends RunMarks {
  summary: RunSummary;
  /** The room that its exchanges take. */
  bytes: number;
}

export interface RunBody {
  results: StepResult[];
  totals: RunTotals;
  rows: RowTexts;
  traces: Trace[];
  trail: StoredTrail;
}

export const keptRunBounds = { runs: 50, steps: 50_000, bytes: 500 * megabyte };

const headSchema = z.custom<RunHead>(
  (value) =>
    isRecord(value) &&
    isRecord(value.summary) &&
    [value.summary.totals, value.basis].every(isRecord) &&
    Array.isArray(value.outcomes),
);
const bodySchema = z.custom<RunBody>(
  (value) =>
    isRecord(value) &&
    [value.totals, value.trail].every(isRecord) &&
    [value.results, value.rows, value.traces].every(Array.isArray),
);

/** The runs that have ended. They lie beside their exchanges, so that clearing the history removes both. */
export class KeptRuns {
  private readonly exchanges: string;
  private readonly folder: string;

  constructor(
    dataFolder: string,
    private readonly bounds = keptRunBounds,
  ) {
    this.exchanges = runHistoryFolder(dataFolder);
    this.folder = join(this.exchanges, 'kept');
  }

  async add(head: RunHead, body: RunBody): Promise<void> {
    // The head is written last, so that every run that is listed can be opened.
    await writeData(this.pathOf(head.summary.id, 'body'), body);
    await writeData(this.pathOf(head.summary.id, 'head'), head);
    await this.trim();
  }

  /** Latest first. */
  async heads(): Promise<RunHead[]> {
    const heads: RunHead[] = [];
    for (const name of await entriesOf(this.folder)) {
      const head = name.endsWith('.head.json') && (await readData(join(this.folder, name), headSchema));
      if (head) heads.push(head);
    }
    return heads.sort((a, b) => b.summary.time - a.summary.time);
  }

  async body(id: string): Promise<RunBody> {
    const body = await readData(this.pathOf(id, 'body'), bodySchema);
    if (!body) throw new LatherError('not-found', 'The results of that run are no longer here.', 'Run it again.');
    return body;
  }

  /** The latest outcome of each step, with the run that it comes from. */
  async marks(): Promise<RunMarks[]> {
    const seen = new Set<string>();
    return (await this.heads()).flatMap(({ basis, outcomes: all, summary }) => {
      const outcomes = all.filter(([id]) => !seen.has(id));
      for (const [id] of outcomes) seen.add(id);
      return outcomes.length > 0 ? { basis, outcomes, runFailure: summary.totals.reason } : [];
    });
  }

  /** The oldest runs go first. The latest one stays, however large it is. */
  private async trim(): Promise<void> {
    let steps = 0;
    let bytes = 0;
    let oldestKept = 0;
    for (const [index, { summary, bytes: own }] of (await this.heads()).entries()) {
      steps += summary.totals.passed + summary.totals.failed + summary.totals.skipped;
      bytes += own;
      const fits = index < this.bounds.runs && steps <= this.bounds.steps && bytes <= this.bounds.bytes;
      if (fits || index === 0) oldestKept = summary.time;
      else for (const part of ['head', 'body'] as const) await rm(this.pathOf(summary.id, part), { force: true });
    }
    // Going by time also removes the exchanges of a run that never ended.
    for (const name of await entriesOf(this.exchanges))
      if (timeOfRunExchange(name) < oldestKept) await rm(join(this.exchanges, name), { force: true });
  }

  /** The page chooses a run's id, so it is not used as a file's name. */
  private pathOf(id: string, part: 'head' | 'body'): string {
    return join(this.folder, `${createHash('sha256').update(id).digest('hex').slice(0, 24)}.${part}.json`);
  }
}
