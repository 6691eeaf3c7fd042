import type { Outcome, RunTotals, StepResult } from './runs';

/** Which steps a run covers. */
export interface RunScope {
  /** Folders and requests. With none, every collection. */
  ids: string[];
  /** The ordinary steps before this one are left out. */
  from?: string;
  /** The only row to run of each of these folders' tables, counted from 1. */
  rows?: Record<string, number>;
}

/** What a run is known by. */
export interface RunLabel extends RunScope {
  id: string;
  /** When it began, in milliseconds since 1970. */
  time: number;
  /** The environment's name. */
  environment?: string;
  /** It took every `count`th collection, starting at `index`. */
  shard?: { index: number; count: number };
  /** Whether it repeats only the failures of an earlier run. */
  ofFailures: boolean;
  /** The requests that ran with edits that were in no file. */
  unsaved: { id: string; name: string }[];
  /** The options that changed what was sent or how it was judged, in words. */
  options: string[];
}

export interface RunSummary extends RunLabel {
  totals: Omit<RunTotals, 'warnings'>;
}

/** What a run's outcomes depend on. They are out of date when any of it changes. */
export interface RunBasis {
  /** The id of the environment's file. */
  environment?: string;
  /** The revision of each file that took part. A request that ran with unsaved edits has none. */
  revisions: Record<string, string>;
  hasOptions: boolean;
  /** The stamps of the tables, by the ids of their folders. */
  tables?: Record<string, string>;
}

export interface RunMarks {
  basis: RunBasis;
  outcomes: [id: string, outcome: Outcome][];
  /** Why the run failed, where no step did. */
  runFailure?: string;
}

/** A variable as a step saw it. Its value is masked, and a long one is shortened. */
export interface StepVariable {
  name: string;
  value?: string;
  /** `set` is a value that the step itself captured or set. */
  source: 'set' | 'captured' | 'table' | 'option' | 'defined';
  /** Nothing of the value was masked or cut off. */
  isWhole: boolean;
}

export interface StepVariables {
  variables: StepVariable[];
  /** How many more there were than are kept. */
  leftOut: number;
}

/** The first few cells of a table's row, on one line, by the row's `rowKey`. */
export type RowTexts = [key: string, text: string][];

/** Names the row of the table at `depth` among those around a step. */
export function rowKey({ tables = [], rows }: Pick<StepResult, 'tables' | 'rows'>, depth: number): string {
  return `${rows.slice(0, depth + 1).join('.')} ${tables[depth]}`;
}

const outcomeRanks: Record<Outcome, number> = { skipped: 0, passed: 1, failed: 2 };

/**
 * A step that ran once for each row of a table gets the outcome of its worst row. A run of one row cannot tell that the
 * other rows pass, so only its failures count.
 */
export function recordOutcomes(outcomes: Map<string, Outcome>, results: readonly StepResult[], scope: RunScope): void {
  for (const { id, outcome, cancelled, tables = [] } of results) {
    const isPartial = tables.some((table) => scope.rows?.[table] !== undefined);
    if (isPartial && outcome !== 'failed') continue;
    // The rows that a cancel left out might have failed.
    if (cancelled && outcomes.get(id) === 'passed') outcomes.set(id, 'skipped');
    if (outcomeRanks[outcome] >= outcomeRanks[outcomes.get(id) ?? 'skipped']) outcomes.set(id, outcome);
  }
}

export interface StepChange {
  /** The step's index in the later run. */
  index: number;
  kind: 'new-failure' | 'fixed' | 'slower';
  /** Absent if the earlier run did not have the step. */
  before?: Pick<StepResult, 'outcome' | 'duration'>;
}

/** Both must be exceeded, so that the usual jitter of a quick call is not reported. */
const slower = { factor: 1.5, milliseconds: 100 };

function kindOfChange({ outcome, duration }: StepResult, before: StepChange['before']): StepChange['kind'] | undefined {
  if (outcome === 'failed') return before?.outcome === 'failed' ? undefined : 'new-failure';
  if (outcome === 'skipped' || !before || before.outcome === 'skipped') return undefined;
  if (before.outcome === 'failed') return 'fixed';
  const isSlower = duration > before.duration * slower.factor && duration > before.duration + slower.milliseconds;
  return isSlower ? 'slower' : undefined;
}

const stepKey = ({ id, rows, round, calledBy }: StepResult): string => JSON.stringify([id, rows, round, calledBy]);

/** Steps are matched by their file, their row numbers and their round. */
export function compareRuns(results: readonly StepResult[], earlier: readonly StepResult[]): StepChange[] {
  const byKey = new Map(earlier.map((each) => [stepKey(each), { outcome: each.outcome, duration: each.duration }]));
  return results.flatMap((result, index) => {
    const before = byKey.get(stepKey(result));
    const kind = kindOfChange(result, before);
    return kind ? { index, kind, before } : [];
  });
}
