import type { ErrorData } from './errors';
import type { Problem } from './problems';
import type { Check } from './workspace/checks';
import type { Step } from './workspace/step';

export type Outcome = 'passed' | 'failed' | 'skipped';

export interface CheckResult {
  type: Check['type'];
  name: string;
  outcome: Outcome;
  expected: string;
  actual: string;
  /** For one that did not pass: why, in one line, such as "total: expected 44.85, got 44.80". */
  message?: string;
  /** For an inherited one: the name of the folder, the service or the workspace that sets it. */
  from?: string;
  /** The check is in no file: Lather applies it to every response. */
  implied?: boolean;
  /** For a Groovy script that failed: the line of the script. */
  line?: number;
  /** What a script check logged. */
  log?: string[];
}

/** How an answer or a script was judged. */
export interface StepVerdict {
  outcome: Outcome;
  /** Why it was skipped, why it failed although it has no error and no failed check, or what a jump or a tester decided. */
  reason?: string;
  /** Why nothing was sent, no usable answer came, or the script stopped. */
  error?: ErrorData;
  checks: CheckResult[];
  warnings?: Problem[];
}

/** What came of one request or script. Secrets are masked in all of it. */
export interface StepResult extends StepVerdict {
  /** Its file in the workspace. */
  id: string;
  name: string;
  /** Its own notes and those above it, outermost first. A step that was not run has only its own. */
  notes?: { layer: 'workspace' | 'service' | 'folder' | 'request'; id?: string; name: string; text: string }[];
  /** The names of the folders around it, outermost first. */
  folders: string[];
  /** Its row in each table around it, outermost first and counted from 1. */
  rows: number[];
  phase?: Step['phase'];
  /** For a step that runs again: which time this is, after the same for each repeated folder around it. */
  round?: number[];
  /** The name of the step that had this one run. */
  calledBy?: string;
  /** In milliseconds, of the last attempt. */
  duration: number;
  operation?: string;
  url?: string;
  status?: number;
  /** Only for a step that polls. */
  attempts?: number;
  /** What its scripts logged. */
  log?: string[];
  /** In the window: the id under which the inspector opens it. */
  exchange?: string;
  /** In the window: for each of `rows`, the id of the folder that has the table. It is empty for the run's own table. */
  tables?: string[];
  /** In the window: it was skipped after the run had been cancelled. */
  cancelled?: boolean;
}

export interface RunTotals {
  passed: number;
  failed: number;
  skipped: number;
  /** In milliseconds. */
  duration: number;
  cancelled: boolean;
  /** Of the whole run. It can fail although no step did. */
  outcome?: 'passed' | 'failed';
  /** Why it failed, where no step did. */
  reason?: string;
  /** The warnings of the run and of its steps, without duplicates. */
  warnings?: Problem[];
  strict?: boolean;
  /** The environment's name. */
  environment?: string;
}

/** Why a check did not pass. Results that were stored with no message are described from their parts. */
export function checkMessage({ message, name, expected, actual }: CheckResult): string {
  return message ?? `${name}: expected ${expected}, got ${actual}`;
}

/** The first reason why a step did not pass. */
export function whyNotPassed({ error, checks, reason }: StepVerdict): string | undefined {
  const failed = checks.find((check) => check.outcome === 'failed');
  return error?.message ?? (failed && checkMessage(failed)) ?? reason;
}

/** A step's name, told apart from its other iterations. */
export function stepTitle({ name, rows, round, calledBy }: StepResult): string {
  const marks = [
    rows.length > 0 && `row ${rows.join('.')}`,
    calledBy !== undefined && `run by ${calledBy}`,
    round && `round ${round.join('.')}`,
  ].filter(Boolean);
  return marks.length > 0 ? `${name} [${marks.join(', ')}]` : name;
}

/** What a manual step asks. Its variables are filled in, and its secrets are masked. */
export interface ManualQuestion {
  /** The step's file. */
  id: string;
  name: string;
  instructions: string;
  expected: string;
}

export interface ManualAnswer {
  outcome: Outcome;
  note?: string;
}
