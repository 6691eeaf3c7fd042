import type { ErrorData } from '#shared/errors';
import type { StepResult } from '#shared/runs';
import type { Variables } from '../settings/expand';
import type { Course } from './course';
import type { TimeLimit } from './time-limit';

/** A row that a step runs on. */
export interface TableRow {
  /** The id of the folder that has the table. */
  folder: string;
  cells: [string, string][];
}

/** Why a step is not run. It is `blocked` if it would have run but for a failure. */
export interface SkipReason {
  reason?: string;
  error?: ErrorData;
  blocked?: boolean;
}

/** Where in the plan a step stands. */
export interface Position extends Pick<StepResult, 'folders' | 'rows' | 'phase' | 'round' | 'calledBy'> {
  /** The run's variables, overlaid with those of the folders around the step. */
  variables: Variables;
  /** The cells of its rows, which outrank any folder's variables. */
  cells: [string, string][];
  tableRows: TableRow[];
  /** The way through each folder around the step, outermost first. */
  courses: Course[];
  /** Those of the folders around the step. */
  timeLimits?: TimeLimit[];
  skip?: SkipReason;
  /** For each step that had this one run, outermost first: where the results go. */
  callers: { results: StepResult[]; isReported: boolean }[];
}

/** The round of a child that has its `count`th turn in a folder. There is none until something is repeated. */
export const roundOf = ({ round }: Position, count: number): Position['round'] =>
  round || count > 1 ? [...(round ?? []), count] : undefined;

/** Set-up, tear-down and what a step asks for take part in a run even if the run repeats only failures. */
export function isAlwaysRun({ phase, callers }: Position): boolean {
  return phase !== undefined || callers.length > 0;
}
