import { problemKey, type Problem } from '#shared/problems';
import type { RunTotals, StepResult } from '#shared/runs';
import { plural } from '#shared/text';
import { hasExchange, type StepKind } from '#shared/workspace/step';

const mostWarnings = 1000;

/** Counts a run's results, and gives the verdict on the whole. */
export class Tally {
  private readonly counts = { passed: 0, failed: 0, skipped: 0 };
  private readonly warnings = new Map<string, Problem>();
  private hasOrdinaryRequest = false;
  private hasTestedSomething = false;
  private hasDoneSomething = false;

  constructor(
    private readonly strict: boolean,
    warnings: readonly Problem[],
  ) {
    for (const each of warnings) this.warnings.set(problemKey(each), each);
  }

  add({ outcome, phase, warnings = [] }: StepResult, kind: StepKind, hasAsserted = false): void {
    this.counts[outcome]++;
    for (const each of warnings) if (this.warnings.size < mostWarnings) this.warnings.set(problemKey(each), each);
    // A set-up, a tear-down, a wait and a script that asserts nothing do not count as tests.
    if (phase) return;
    this.hasOrdinaryRequest ||= hasExchange(kind) || kind === 'check';
    this.hasTestedSomething ||= outcome === 'passed' && (hasExchange(kind) || hasAsserted);
    this.hasDoneSomething ||= outcome === 'passed' && kind !== 'wait' && kind !== 'jump';
  }

  verdict(cancelled: boolean): Omit<RunTotals, 'duration'> {
    const hasFailed = cancelled || this.counts.failed > 0;
    const reason = hasFailed ? undefined : this.otherReasonToFail();
    const outcome = hasFailed || reason ? 'failed' : 'passed';
    return { ...this.counts, cancelled, outcome, reason, strict: this.strict, warnings: [...this.warnings.values()] };
  }

  /** Why the run fails although no step did. */
  private otherReasonToFail(): string | undefined {
    if (this.counts.passed === 0) return 'Nothing was tested: every step was skipped.';
    if (this.hasOrdinaryRequest && !this.hasTestedSomething)
      return 'Nothing was tested: every request was skipped, apart from set-up and tear-down.';
    if (!this.hasDoneSomething) return 'Nothing was tested: only waits, jumps, set-up or tear-down ran.';
    if (this.strict && this.warnings.size > 0)
      return `The run has ${plural(this.warnings.size, 'warning')}, and strict mode makes a warning a failure.`;
    return undefined;
  }
}
