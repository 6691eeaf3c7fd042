import * as z from 'zod';
import type { RowTexts, RunBasis, RunLabel, RunMarks, RunSummary, StepChange, StepVariables } from '../kept-runs';
import type { ManualQuestion, RunTotals, StepResult } from '../runs';
import { requestSchema } from '../workspace/files';
import { dataSchema } from '../workspace/step';
import { index, method, text } from './method';
import { stopForGroovy } from '../groovy';

/** Sent a few times a second while a run goes on. */
export interface RunProgress {
  type: 'run';
  run: string;
  /** How many steps the run has in all. */
  total: number;
  /** Those that have ended since the last event. */
  results: StepResult[];
  /** The step that is under way. */
  current?: { id: string; text: string };
  /** The run waits for `run.step` before it starts `current`. */
  paused?: boolean;
  /** The run waits for `run.answer`. `number` tells one question from the next. */
  question?: ManualQuestion & { number: number };
  /** The rows that are new since the last event. */
  rows?: RowTexts;
  /** These two come with the first event only. */
  label?: RunLabel;
  basis?: RunBasis;
}

/** A part of a kept run. It comes in parts, so that a long run does not stall the page. */
export interface RunPart {
  results: StepResult[];
  rows: RowTexts;
  totals: RunTotals;
  /** The number of the next part, unless this is the last. */
  next?: number;
}

export interface DataPreview {
  columns: string[];
  /** The first few. */
  rows: string[][];
  total: number;
  /** How the file was read, such as "CSV in Windows-1252, with semicolons". */
  description: string;
  sheets?: string[];
}

export const runMethods = {
  /** Answers when the run has ended, which on the desktop may be before its last event has come. */
  'run.start': method({
    /** Names the run in events and in later calls. */
    run: text,
    /** Folders and requests. With none, every collection. */
    ids: z.array(text),
    /** Requests with edits that are in no file yet, by id. */
    unsaved: z.record(text, requestSchema).optional(),
    /** An earlier run: only its failures are run, with the steps that gave them values. */
    failuresOf: text.optional(),
    bail: z.boolean().optional(),
    stopForGroovy,
    /** Leaves out the ordinary steps before this one, and starts with the window's captured values and cookies. */
    from: text.optional(),
    /** The only row to run of each of these folders' tables, counted from 1. */
    rows: z.record(text, index.min(1)).optional(),
    /** Waits for `run.step` before each step. */
    stepping: z.boolean().optional(),
    /** The address on which callbacks listen, in place of loopback. */
    callbackHost: text.optional(),
    /** These five do what `--strict`, `--endpoint`, `--var`, `--data` and `--shard` do. */
    strict: z.boolean().optional(),
    endpoint: text.optional(),
    variables: z.record(text, text).optional(),
    data: dataSchema.optional(),
    shard: z
      .object({ index: index.min(1), count: index.min(1) })
      .refine((shard) => shard.index <= shard.count)
      .optional(),
  }).gives<RunTotals>(),
  /** The first call lets set-up and tear-down finish. A second stops those too. */
  'run.cancel': method({ run: text }).gives(),
  /** Lets a run that waits do one step, or with `toEnd` all the rest. */
  'run.step': method({ run: text, toEnd: z.boolean().optional() }).gives(),
  /** Gives a manual step its outcome. `question` is the question's number. */
  'run.answer': method({
    run: text,
    question: index,
    outcome: z.enum(['passed', 'failed', 'skipped']),
    note: text.optional(),
  }).gives(),
  /** The kept runs, latest first. */
  'run.list': method({}).gives<RunSummary[]>(),
  'run.marks': method({}).gives<RunMarks[]>(),
  'run.read': method({ run: text, part: index }).gives<RunPart>(),
  /** `step` is the index of a result. */
  'run.variables': method({ run: text, step: index }).gives<StepVariables>(),
  /** Gives the window the captured values that a step had. It names those that were not kept whole, and so stay as they are. */
  'run.restoreCaptured': method({ run: text, step: index }).gives<{ restored: string[]; notKept: string[] }>(),
  'run.compare': method({ run: text, earlier: text }).gives<StepChange[]>(),
  'run.report': method({ run: text, format: z.enum(['junit', 'html']), file: text }).gives(),
  'data.preview': method({ data: dataSchema }).gives<DataPreview>(),
};
