import { create } from 'zustand';
import type { RunProgress } from '#shared/contract/runs';
import type { ErrorData } from '#shared/errors';
import type { Outcome, RunTotals, StepResult } from '#shared/runs';
import { toolTab } from '../../state/tab-kinds';

export const runnerTab = toolTab('runner');

export interface Run {
  id: string;
  /** The folders and requests to run. An empty list means every collection. */
  ids: string[];
  /** Whether it repeats only the failures of the previous run. */
  ofFailures: boolean;
  running: boolean;
  /** How many times it was cancelled. The second time also stops the tear-down. */
  cancels: number;
  total?: number;
  current?: RunProgress['current'];
  results: StepResult[];
  totals?: RunTotals;
  /** Why it could not start or go on. */
  error?: ErrorData;
}

interface RunnerState {
  /** The latest run. Only one runs at a time, because a run passes its captured values to the window when it ends. */
  run?: Run;
  /** The last outcome of each step in any run, by the step's id. */
  outcomes: ReadonlyMap<string, Outcome>;
  bail: boolean;
  onlyFailures: boolean;
  /** The index of the result that was chosen. */
  chosen?: number;
}

export const useRunner = create<RunnerState>(() => ({ outcomes: new Map(), bail: false, onlyFailures: false }));

export const isRunning = (): boolean => useRunner.getState().run?.running === true;

export const hasFailed = ({ outcome }: StepResult): boolean => outcome === 'failed';
