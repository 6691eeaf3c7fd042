import type { RunTotals, StepResult } from '#shared/runs';

/** A step's exchange as HTTP text, with its secrets already masked. */
export interface Messages {
  request: string;
  response: string;
}

export interface Reporter {
  /** Never throws, so that a full disk cannot keep tear-down from running: `finish` reports it. */
  add(result: StepResult, messages?: Messages): void;
  finish(totals: RunTotals): Promise<void>;
}
