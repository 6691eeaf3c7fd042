import { setTimeout } from 'node:timers/promises';
import { toErrorData, type ErrorData } from '#shared/errors';
import type { Problem } from '#shared/problems';
import type { CheckResult, Outcome, StepVerdict } from '#shared/runs';
import type { RequestFile } from '#shared/workspace/files';
import { stepKindOf } from '#shared/workspace/step';
import type { Call } from '../exchange/call';
import { cannotFail } from '../checks/inspect';
import { conclude, judgeAnswer, type JudgeOptions } from '../checks/judge';
import { failureMessage } from '../checks/run-checks';
import { judgeEnding, scriptResponse, scriptVerdict } from '../checks/script';
import { limitsOf } from '../settings/levels';
import { sendCall, type Exchange } from '../exchange/pipeline';
import type { ScriptEnding } from '../checks/run-script';
import { leftOutWarnings } from './advice';
import type { Flow } from './flow';
import { attemptGroovy } from './groovy-step';
import type { RunOptions } from './run-options';
import type { Callbacks } from './steps/callbacks';

/** One try at a step. Nothing in it is masked yet. */
export interface Attempt extends StepVerdict {
  set: ReadonlyMap<string, string>;
  /** Variables whose capture gave nothing, and which must not keep an older value. */
  cleared: readonly string[];
  log: string[];
  duration: number;
  exchange?: Exchange;
  /** It sent no request, but made an assertion. */
  hasAsserted?: boolean;
  /** Credentials of other steps, which its results may quote. */
  secrets?: readonly string[];
}

export const notAttempted = (outcome: Outcome, why: Pick<Attempt, 'reason' | 'error' | 'warnings'>): Attempt => ({
  outcome,
  ...why,
  checks: [],
  set: new Map(),
  cleared: [],
  log: [],
  duration: 0,
});

/** A request that could not be sent has captured nothing. */
export function notSent({ captures = [] }: RequestFile, error: ErrorData, warnings?: Problem[]): Attempt {
  const attempt = notAttempted('failed', { error, warnings: warnings?.length ? warnings : undefined });
  return { ...attempt, cleared: captures.map(({ variable }) => variable) };
}

const longestTimeout = 2 ** 31 - 1;

/** Waits, and ends early on a cancel. */
export async function pause(seconds: number, signal: AbortSignal): Promise<void> {
  if (seconds > 0) {
    // The timer rejects only on a cancel, which the caller learns of from the signal.
    await setTimeout(Math.min(seconds * 1000, longestTimeout), undefined, { signal }).catch(() => undefined);
  }
}

export interface StepContext extends JudgeOptions, Pick<RunOptions, 'ask'> {
  id: string;
  call: Call;
  /** The exchange of the last request, for a script to look at. */
  previous?: Exchange;
  flow: Flow;
  signal: AbortSignal;
  callbacks: Callbacks;
  /** The secrets that the run has met so far. */
  knownSecrets: () => string[];
  onAttempt: (attempt: number) => void;
  onWait: (text: string) => void;
}

async function attemptRequest(file: RequestFile, context: StepContext): Promise<Attempt> {
  const exchange =
    context.call.kind === 'callback'
      ? await context.callbacks.receive(context.id, file, context)
      : await sendCall(context.call, { signal: context.signal });
  const { http, captured, missed } = exchange;
  const warnings = [...(context.warnings ?? []), ...leftOutWarnings(context.id, context.call, exchange)];
  const judged = await judgeAnswer(file, context.call, exchange, { ...context, warnings });
  return {
    ...judged,
    set: judged.set.size > 0 ? new Map([...captured, ...judged.set]) : captured,
    cleared: missed.map(({ capture }) => capture.variable),
    duration: http.timing.total,
    exchange,
  };
}

async function attemptScript(source: string, context: StepContext): Promise<Attempt> {
  const { id, call, previous } = context;
  const { runScript } = await import('../checks/run-script');
  const started = performance.now();
  let ending: ScriptEnding | undefined;
  const outcome = await runScript(source, {
    variables: call.variables,
    limits: limitsOf(call.levels),
    response: previous && scriptResponse(previous),
    onEnd: (each) => {
      ending = each;
    },
  });
  const { set, log, failure } = outcome;
  const verdict = ending && !failure ? judgeEnding(source, ending, 'step') : scriptVerdict(outcome);
  const { passed, expected, actual, doubt } = verdict;
  const message = failureMessage(verdict, 'Script');
  const checks: CheckResult[] =
    passed || outcome.error ? [] : [{ type: 'script', name: 'Script', outcome: 'failed', expected, actual, message }];
  const warnings = doubt ? [cannotFail(doubt, { file: id, key: ['script'] })] : [];
  const lacksResponse = !previous && /\bresponse\b/.test(source);
  const error = outcome.error && lacksResponse ? { ...outcome.error, hint: noResponseHint } : outcome.error;
  return {
    ...conclude({ error, checks, warnings }, context),
    set,
    cleared: [],
    log,
    duration: performance.now() - started,
    hasAsserted: ending?.hasAsserted,
  };
}

const noResponseHint = 'It has no response to look at: the request before it was not sent, or is in another row.';

async function attemptOnce(file: RequestFile, context: StepContext): Promise<Attempt> {
  switch (stepKindOf(file)) {
    case 'soap':
    case 'http':
    case 'callback':
      return attemptRequest(file, context);
    case 'check':
      return (await import('./steps/earlier')).attemptChecks(file, context);
    case 'jump':
      return (await import('./steps/earlier')).attemptJump(file, context);
    case 'manual':
      return (await import('./steps/manual')).attemptManual(file, context);
    case 'script':
      return attemptScript(file.script ?? '', context);
    case 'wait':
      return { ...notAttempted('passed', {}), ...conclude({ checks: [] }, context) };
    case 'groovy':
      return attemptGroovy(file, context);
  }
}

/** A step that failed only for a warning about its files would fail every later attempt too. */
function mayPassLater({ outcome, error, checks, cleared }: Attempt): boolean {
  const hasCause = error !== undefined || cleared.length > 0 || checks.some((check) => check.outcome === 'failed');
  return outcome === 'failed' && hasCause;
}

/** Tries a step once or, if it polls, until it passes or its time is up. */
export async function attemptStep(file: RequestFile, context: StepContext): Promise<Attempt & { attempts?: number }> {
  const { signal, onAttempt, warnings = [] } = context;
  const { poll } = file.step ?? {};
  const deadline = performance.now() + (poll?.for ?? 0) * 1000;
  for (let attempts = 1; ; attempts++) {
    onAttempt(attempts);
    let attempt: Attempt;
    try {
      attempt = await attemptOnce(file, context);
    } catch (error) {
      // Nothing was sent, and waiting will not change that.
      return notSent(file, toErrorData(error), [...warnings]);
    }
    const secondsLeft = (deadline - performance.now()) / 1000;
    const again = poll && mayPassLater(attempt) && secondsLeft > 0;
    if (again) await pause(Math.min(poll.every, secondsLeft), signal);
    if (signal.aborted && (again || attempt.error?.code === 'cancelled'))
      return { ...attempt, attempts: poll && attempts, reason: 'The run was cancelled while it was under way.' };
    if (!again) return poll ? { ...attempt, attempts } : attempt;
  }
}
