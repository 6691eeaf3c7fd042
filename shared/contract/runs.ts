import * as z from 'zod';
import type { RunTotals, StepResult } from '../runs';
import { requestSchema } from '../workspace/files';
import { dataSchema } from '../workspace/step';
import { method, text } from './method';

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
  }).gives<RunTotals>(),
  /** The first call lets set-up and tear-down finish. A second stops those too. */
  'run.cancel': method({ run: text }).gives(),
  'run.report': method({ run: text, format: z.enum(['junit', 'html']), file: text }).gives(),
  'data.preview': method({ data: dataSchema }).gives<DataPreview>(),
};
