import type { StepResult } from '#shared/runs';
import type { Call } from '../exchange/call';
import type { Exchange } from '../exchange/pipeline';
import type { Variables } from '../settings/expand';
import type { StepName } from './find-step';
import type { Planned, PlannedStep } from './plan';

/** The latest exchange of a step. Nothing in it is masked. */
export interface EarlierExchange {
  step: PlannedStep;
  call: Call;
  exchange: Exchange;
}

/** What a step that is under way can ask of its run. A name that the run does not have is an error. */
export interface Flow {
  /** Names the sibling that runs after this step. It throws if this step has jumped `most` times in this row. */
  jumpTo(name: string, most?: number): void;
  /** Skips the ordinary steps that are left in this step's folder. Tear-down still runs. */
  skipRest(reason: string): void;
  find(name: StepName): Planned;
  /**
   * Runs a step or a folder now, even a disabled one, and gives its masked results. They also count in the run, unless
   * `report` is false. A `Planned` need not be part of the run.
   */
  run(target: StepName | Planned, options?: { report?: boolean }): Promise<StepResult[]>;
  /** Undefined if the step has not run, sent nothing, or ran for another row. With no name, that of the last request. */
  exchangeOf(name?: StepName): EarlierExchange | undefined;
  /** The same, also for a step that is not part of the run. */
  exchangeById(id: string): EarlierExchange | undefined;
  /** Sets a variable at once, so that a step which `run` starts sees it. */
  set(name: string, value: string): void;
  /** The variables as they are now, with what `run` has captured. */
  variables(): Variables;
}
