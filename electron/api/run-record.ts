import type { RunProgress } from '#shared/contract/runs';
import type { ManualAnswer, ManualQuestion, RunTotals, StepResult } from '#shared/runs';
import { hasExchange, stepKindOf } from '#shared/workspace/step';
import type { Trace } from '../runner/retry';
import type { Run, TableRow } from '../runner/run';
import type { StepReport } from '../runner/step-report';
import { VariableTrail } from './variable-trail';

/** What the window's thread holds of a run while it goes on: its results, and the means to cancel it or step it. */
export class RunRecord {
  readonly results: StepResult[] = [];
  readonly traces: Trace[] = [];
  readonly trail: VariableTrail;
  private run: Run | undefined;
  private cancels = 0;
  private lastRequest: Trace | undefined;
  /** The latest step of each name that had an exchange. */
  private readonly responders = new Map<string, Trace>();
  private asking: { question: RunProgress['question']; settle: (answer?: ManualAnswer) => void } | undefined;

  /** Lets the step that waits begin. */
  private release: (() => void) | undefined;
  private millisecondsPaused = 0;

  constructor(
    private isStepping: boolean,
    overrides: Readonly<Record<string, string>> | undefined,
  ) {
    this.trail = new VariableTrail(overrides);
  }

  get isPaused(): boolean {
    return this.release !== undefined;
  }

  get isCancelled(): boolean {
    return this.cancels > 0;
  }

  cancel(): void {
    this.cancels++;
    this.run?.cancel();
    // The tear-down must not wait for the user.
    this.step(true);
    this.asking?.settle();
  }

  step(toEnd: boolean): void {
    if (toEnd) this.isStepping = false;
    this.release?.();
    this.release = undefined;
  }

  /** Waits for `step`, if the run goes one step at a time. */
  async turn(onPause: () => void): Promise<void> {
    if (!this.isStepping) return;
    const started = performance.now();
    await new Promise<void>((resolve) => {
      this.release = resolve;
      onPause();
    });
    this.millisecondsPaused += performance.now() - started;
  }

  get question(): RunProgress['question'] {
    return this.asking?.question;
  }

  /** Waits for `answer`, or for a cancel. The tester's time is not counted as the run's. */
  async ask(question: ManualQuestion, signal: AbortSignal): Promise<ManualAnswer | undefined> {
    // After a cancel the tear-down must not wait for the user.
    if (signal.aborted || this.isCancelled) return undefined;
    const started = performance.now();
    const answer = await new Promise<ManualAnswer | undefined>((settle) => {
      this.asking = { question: { ...question, number: this.results.length }, settle };
    });
    this.asking = undefined;
    this.millisecondsPaused += performance.now() - started;
    return answer;
  }

  /** A second click must not answer the next question too. */
  answer(number: number, answer: ManualAnswer): void {
    if (this.question?.number === number) this.asking?.settle(answer);
  }

  async follow(run: Run): Promise<RunTotals> {
    this.run = run;
    // A cancel may have come while the run was being prepared.
    for (let count = 0; count < this.cancels; count++) run.cancel();
    try {
      const totals = await run.run();
      return { ...totals, duration: totals.duration - this.millisecondsPaused };
    } finally {
      this.run = undefined;
    }
  }

  /** `exchange` is the id of the step's exchange in the history of runs. */
  add(report: StepReport, tableRows: readonly TableRow[], exchange: string | undefined): void {
    const { result, file, set, cleared, cookies, blocked } = report;
    const cancelled = (this.isCancelled && result.outcome === 'skipped') || undefined;
    const shown = { ...result, exchange, cancelled, tables: tableRows.map(({ folder }) => folder) };
    this.results.push(shown);
    this.trail.add(report, shown, tableRows);
    const unfinished = blocked || result.outcome === 'failed';
    const gave = set.size + cleared.length + cookies.length > 0;
    const kind = stepKindOf(file);
    const bindsFolder = ['jump', 'callback', 'groovy'].includes(kind) || undefined;
    const trace = { id: result.id, rows: result.rows, unfinished, gave, bindsFolder };
    this.traces.push(trace);
    if (hasExchange(kind)) {
      this.lastRequest = trace;
      this.responders.set(file.name, trace);
      return;
    }
    // A script is given the response of the request before it, and a check may name any earlier one.
    const names = kind === 'script' ? [undefined] : (file.checks ?? []).map(({ of }) => of);
    for (const name of names) {
      const source = name === undefined ? this.lastRequest : this.responders.get(name);
      if (source) source.gave = true;
    }
  }
}
