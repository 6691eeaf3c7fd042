import type { RunTotals, StepResult } from '#shared/runs';
import { stepKindOf } from '#shared/workspace/step';
import type { Trace } from '../runner/retry';
import type { Run } from '../runner/run';
import type { StepReport } from '../runner/step-report';

/** What the window's thread keeps of a run: enough to cancel it, write its report, and run its failures again. */
export class RunRecord {
  readonly results: StepResult[] = [];
  readonly traces: Trace[] = [];
  totals: RunTotals | undefined;
  private run: Run | undefined;
  private cancels = 0;
  private lastRequest: Trace | undefined;

  get isCancelled(): boolean {
    return this.cancels > 0;
  }

  cancel(): void {
    this.cancels++;
    this.run?.cancel();
  }

  async follow(run: Run): Promise<RunTotals> {
    this.run = run;
    // A cancel may have come while the run was being prepared.
    for (let count = 0; count < this.cancels; count++) run.cancel();
    try {
      return await run.run();
    } finally {
      this.run = undefined;
    }
  }

  /** `exchange` is the id of the step's exchange in the history of runs. */
  add({ result, file, set, cleared, cookies, blocked }: StepReport, exchange: string | undefined): void {
    this.results.push({ ...result, exchange });
    const unfinished = blocked || result.outcome === 'failed';
    const gave = set.size + cleared.length + cookies.length > 0;
    const trace = { id: result.id, rows: result.rows, unfinished, gave };
    this.traces.push(trace);
    // A script is given the response of the request before it.
    if (stepKindOf(file) === 'soap') this.lastRequest = trace;
    else if (this.lastRequest && stepKindOf(file) === 'script') this.lastRequest.gave = true;
  }
}
