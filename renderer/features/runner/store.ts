import { create } from 'zustand';
import type { RunProgress } from '#shared/contract/runs';
import type { ErrorData } from '#shared/errors';
import type { Outcome, RunTotals, StepResult } from '#shared/runs';
import { toolTab } from '../../state/tab-kinds';

export const runnerTab = toolTab('runner');

export interface Run {
  id: string;
  /** What was asked for. With none, every collection. */
  ids: string[];
  /** Only the failures of the run before it. */
  ofFailures: boolean;
  running: boolean;
  /** How many times it was told to stop. */
  cancels: number;
  total?: number;
  current?: RunProgress['current'];
  results: StepResult[];
  totals?: RunTotals;
  /** Why it could not start or go on. */
  error?: ErrorData;
}

interface RunnerState {
  /** The latest. There is one at a time, because a run ends by handing the window its captured values. */
  run?: Run;
  /** How each step last came out, by its id, whichever run that was in. */
  outcomes: ReadonlyMap<string, Outcome>;
  bail: boolean;
  onlyFailures: boolean;
  /** The index of the result that was chosen. */
  chosen?: number;
}

export const useRunner = create<RunnerState>(() => ({ outcomes: new Map(), bail: false, onlyFailures: false }));

export const isRunning = (): boolean => useRunner.getState().run?.running === true;

export const hasFailed = ({ outcome }: StepResult): boolean => outcome === 'failed';
