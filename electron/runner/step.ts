import { setTimeout } from 'node:timers/promises';
import { toErrorData, type ErrorData } from '#shared/errors';
import type { CheckResult, Outcome } from '#shared/runs';
import type { Call } from '../exchange/call';
import { runChecks, scriptResponse, scriptVerdict } from '../exchange/checks/run-checks';
import { limitsOf } from '../exchange/levels';
import { sendCall, type Exchange } from '../exchange/pipeline';
import type { RequestFile } from '#shared/workspace/files';

/** One try at a step. Nothing in it is masked yet. */
export interface Attempt {
  outcome: Outcome;
  reason?: string;
  error?: ErrorData;
  checks: CheckResult[];
  set: ReadonlyMap<string, string>;
  log: string[];
  duration: number;
  exchange?: Exchange;
}

export const notAttempted = (outcome: Outcome, why: Pick<Attempt, 'reason' | 'error'>): Attempt => ({
  outcome,
  ...why,
  checks: [],
  set: new Map(),
  log: [],
  duration: 0,
});

/** Ends early, and quietly, on a cancel. */
export async function pause(seconds: number, signal: AbortSignal): Promise<void> {
  if (seconds > 0)
    await setTimeout(Math.min(seconds * 1000, 2 ** 31 - 1), undefined, { signal }).catch(() => undefined);
}

async function attemptRequest({ checks = [] }: RequestFile, call: Call, signal: AbortSignal): Promise<Attempt> {
  const exchange = await sendCall(call, { signal });
  const { http, body, captured } = exchange;
  const own = checks.some(({ enabled }) => enabled !== false) ? checks : [{ type: 'no-fault' } as const];
  const { results, set, log } = await runChecks(http.error ? [] : own, { call, http, body });
  // A request that is meant to be refused says so with a check of the status.
  const refusalExpected =
    !http.error &&
    own.some((check) => check.type === 'status' && check.enabled !== false && !check.not) &&
    results.every(({ type, outcome }) => type !== 'status' || outcome === 'passed');
  const error = refusalExpected ? undefined : exchange.error;
  const has = (outcome: Outcome): boolean => results.some((result) => result.outcome === outcome);
  const outcome = error || has('failed') ? 'failed' : has('skipped') ? 'skipped' : 'passed';
  return {
    outcome,
    reason: outcome === 'skipped' ? 'It was sent, but one of its checks could not be converted.' : undefined,
    error,
    checks: results,
    set: set.size > 0 ? new Map([...captured, ...set]) : captured,
    log,
    duration: http.timing.total,
    exchange,
  };
}

async function attemptScript(
  source: string,
  { variables, levels }: Call,
  previous: Exchange | undefined,
): Promise<Attempt> {
  if (source.trim() === '') return notAttempted('passed', {});
  const { runScript } = await import('../exchange/script');
  const started = performance.now();
  const result = await runScript(source, {
    variables,
    limits: limitsOf(levels),
    response: previous && scriptResponse(previous),
  });
  const { set, log, error, failure } = result;
  const { expected, actual } = scriptVerdict(result);
  return {
    outcome: error || failure ? 'failed' : 'passed',
    error,
    checks: failure ? [{ type: 'script', name: 'Script', outcome: 'failed', expected, actual }] : [],
    set,
    log,
    duration: performance.now() - started,
  };
}

export interface StepContext {
  call: Call;
  /** The last request's, for a script to look at. */
  previous?: Exchange;
  signal: AbortSignal;
  onAttempt: (attempt: number) => void;
}

/** Tries a step once or, if it polls, until it passes or its time is up. */
export async function attemptStep(
  file: RequestFile,
  { call, previous, signal, onAttempt }: StepContext,
): Promise<Attempt & { attempts?: number }> {
  const { poll } = file.step ?? {};
  const deadline = performance.now() + (poll?.for ?? 0) * 1000;
  for (let attempts = 1; ; attempts++) {
    onAttempt(attempts);
    let attempt: Attempt;
    try {
      attempt = await (file.script === undefined
        ? attemptRequest(file, call, signal)
        : attemptScript(file.script, call, previous));
    } catch (error) {
      // Nothing was sent, and waiting will not change that.
      return notAttempted('failed', { error: toErrorData(error) });
    }
    const left = (deadline - performance.now()) / 1000;
    const again = poll && attempt.outcome === 'failed' && left > 0;
    if (again) await pause(Math.min(poll.every, left), signal);
    if (signal.aborted && (again || attempt.error?.code === 'cancelled'))
      return {
        ...attempt,
        outcome: 'skipped',
        error: undefined,
        reason: 'The run was cancelled while it was under way.',
      };
    if (!again) return poll ? { ...attempt, attempts } : attempt;
  }
}
