import type { ErrorData } from './errors';
import type { Check } from './workspace/checks';
import type { Step } from './workspace/step';

export type Outcome = 'passed' | 'failed' | 'skipped';

export interface CheckResult {
  type: Check['type'];
  name: string;
  outcome: Outcome;
  expected: string;
  actual: string;
  /** What a script check logged. */
  log?: string[];
}

/** What came of one request or script. Secrets are masked in all of it. */
export interface StepResult {
  /** Its file in the workspace. */
  id: string;
  name: string;
  /** The names of the folders around it, outermost first. */
  folders: string[];
  /** Its row in each table around it, outermost first and counted from 1. */
  rows: number[];
  phase?: Step['phase'];
  outcome: Outcome;
  /** In milliseconds, of the last attempt. */
  duration: number;
  /** Why it was skipped. */
  reason?: string;
  /** Why nothing was sent, no usable answer came, or the script stopped. */
  error?: ErrorData;
  operation?: string;
  url?: string;
  status?: number;
  /** Only for a step that polls. */
  attempts?: number;
  checks: CheckResult[];
  /** What its scripts logged. */
  log?: string[];
  /** In the window: the id under which the inspector opens it. */
  exchange?: string;
}

export interface RunTotals {
  passed: number;
  failed: number;
  skipped: number;
  /** In milliseconds. */
  duration: number;
  cancelled: boolean;
}

/** A step's name, told apart from its other iterations. */
export function stepTitle({ name, rows }: StepResult): string {
  return rows.length > 0 ? `${name} [row ${rows.join('.')}]` : name;
}
