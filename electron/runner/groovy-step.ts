import { LatherError } from '#shared/errors';
import type { CheckResult } from '#shared/runs';
import type { RequestFile } from '#shared/workspace/files';
import { groovyFailure, unusedComparison } from '../checks/groovy';
import { cannotFail } from '../checks/inspect';
import { conclude } from '../checks/judge';
import { failureMessage } from '../checks/run-checks';
import type { Attempt, StepContext } from './step';

/** A Groovy step may exist only for its effects, on files or a database, so one that asserts nothing passes. It is no test. */
export async function attemptGroovy({ script = '', step }: RequestFile, context: StepContext): Promise<Attempt> {
  const { groovy } = context.call;
  if (!groovy) throw new LatherError('usage', 'A Groovy step can only be part of a run.', 'Run it.');
  if (script.trim() === '')
    return { ...conclude({ checks: [] }, context), set: new Map(), cleared: [], log: [], duration: 0 };
  const started = performance.now();
  const outcome = await groovy.run(script, step?.phase ? 'phase' : 'step');
  const failure = outcome.isAssertion ? groovyFailure(outcome) : undefined;
  const checks: CheckResult[] = [];
  if (failure) {
    const { expected, actual, line } = failure;
    checks.push({
      type: 'groovy',
      name: 'Groovy',
      outcome: 'failed',
      expected,
      actual,
      line,
      message: failureMessage(failure, 'Groovy'),
    });
  }
  const warnings = outcome.endsInComparison
    ? [cannotFail(unusedComparison, { file: context.id, key: ['script'] })]
    : [];
  return {
    ...conclude({ error: failure ? undefined : outcome.error, checks, warnings }, context),
    set: new Map(),
    cleared: [],
    log: [],
    duration: performance.now() - started,
    hasAsserted: outcome.hasAsserted,
  };
}
