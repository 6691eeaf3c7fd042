import { create } from 'zustand';
import type { RunProgress } from '#shared/contract/runs';
import type { ErrorData } from '#shared/errors';
import type { RunLabel, RunSummary } from '#shared/kept-runs';
import type { RunTotals, StepResult } from '#shared/runs';
import { toolTab } from '../../state/tab-kinds';

export const runnerTab = toolTab('runner');

export interface Run extends RunLabel {
  running: boolean;
  /** It goes one step at a time. */
  stepping?: boolean;
  /** It waits for the user before `current`. */
  paused?: boolean;
  /** How many times it was cancelled. The second time also stops the tear-down. */
  cancels: number;
  total?: number;
  current?: RunProgress['current'];
  question?: RunProgress['question'];
  results: StepResult[];
  /** The values of each row, by its `rowKey`. */
  rowTexts: ReadonlyMap<string, string>;
  totals?: RunTotals;
  /** Why it could not start or go on. */
  error?: ErrorData;
}

/** What the user has chosen in the results. It starts anew with each run that is shown. */
interface RunView {
  onlyFailures: boolean;
  /** The index of the result that was chosen. */
  chosen: number | undefined;
  /** The groups that the user has opened or closed. */
  toggled: ReadonlyMap<string, boolean>;
  /** The id of the earlier run whose differences are listed. */
  comparedWith: string | undefined;
}

export const newView: RunView = { onlyFailures: false, chosen: undefined, toggled: new Map(), comparedWith: undefined };

interface RunnerState extends RunView {
  /** The latest run. Only one runs at a time, because a run passes its captured values to the window when it ends. */
  run?: Run;
  /** A kept run that is shown in place of the latest. */
  opened?: Run;
  /** The kept runs, latest first. Undefined until they have been read. */
  kept?: RunSummary[];
  keptError?: ErrorData;
  showsVariables: boolean;
}

export const useRunner = create<RunnerState>(() => ({ ...newView, showsVariables: false }));

export const shownRun = ({ opened, run }: RunnerState = useRunner.getState()): Run | undefined => opened ?? run;

export const isRunning = (): boolean => useRunner.getState().run?.running === true;
export const isPaused = (): boolean => useRunner.getState().run?.paused === true;

export const hasFailed = ({ outcome }: StepResult): boolean => outcome === 'failed';
