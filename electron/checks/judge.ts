// The verdict on an answer. A send in the window and every run come here, so that they cannot disagree.
import { isNetworkCode, toErrorData, type ErrorData } from '#shared/errors';
import { warning, withoutRepeats, type Problem } from '#shared/problems';
import type { CheckResult, StepVerdict } from '#shared/runs';
import { plural } from '#shared/text';
import type { Check } from '#shared/workspace/checks';
import type { RequestFile } from '#shared/workspace/files';
import type { MissedCapture } from '../exchange/capture';
import { checksOf, type InheritedCheck } from '../settings/levels';
import type { Exchange } from '../exchange/pipeline';
import type { Masker } from '../secrets/masker';
import { breakingRules, describeWrongMessage, flawIn, isAcceptedWithNoMessage } from './answer';
import { expectsFault, expectsNoMessage, expectsRefusal } from './expectations';
import { cannotFail, checkPlace, warningsAbout } from './inspect';
import { maskResult, runChecks, type Checked } from './run-checks';
import { describeFault, type Evidence } from './verdict';
import { flawInPlainBody, impliedStatusCheck } from './plain-answer';

/** A verdict, with what script checks set and logged. None of it is masked yet. */
export type Judged = StepVerdict & Pick<Checked, 'set' | 'log'>;

export interface JudgeOptions {
  /** Warnings fail the step. */
  strict: boolean;
  /** The warnings that were known of the step before it ran. */
  warnings?: readonly Problem[];
  signal?: AbortSignal;
}

/** A step passes only if it has no error, no failed check and, in a strict run, no warning. */
export function conclude(
  { error, checks, warnings = [] }: Pick<StepVerdict, 'error' | 'checks' | 'warnings'>,
  options: JudgeOptions,
): StepVerdict {
  const all = withoutRepeats([...(options.warnings ?? []), ...warnings]);
  const verdict = { error, checks, warnings: all.length > 0 ? all : undefined };
  if (error || checks.some(({ outcome }) => outcome === 'failed')) return { outcome: 'failed', ...verdict };
  if (!options.strict || !all[0]) return { outcome: 'passed', ...verdict };
  const which = all.length > 1 ? `its ${plural(all.length, 'warning')}` : 'this warning';
  const reason = `${all[0].message} Strict mode makes ${which} a failure.`;
  return { outcome: 'failed', reason, ...verdict };
}

function answerError(
  { allowFault }: Pick<RequestFile, 'allowFault'>,
  error: ErrorData | undefined,
  passed: readonly Check[],
  evidence: Evidence,
): ErrorData | undefined {
  if (evidence.http.error) return error ?? evidence.http.error;
  // Any other error, such as a limit, means that the answer could not be read at all.
  if (error && !isNetworkCode(error.code)) return error;
  if (evidence.call.kind)
    return error ?? (allowFault || expectsRefusal(passed, evidence) ? undefined : flawInPlainBody(evidence));
  const isExpected =
    isAcceptedWithNoMessage(evidence) ||
    expectsNoMessage(passed, evidence) ||
    (!evidence.body?.message && expectsRefusal(passed, evidence));
  return isExpected ? undefined : (error ?? flawIn(evidence));
}

/** A fault, or a message under an error status, fails unless a check asks about it. */
async function impliedCheck(
  request: Pick<RequestFile, 'allowFault'>,
  { results }: Checked,
  passed: readonly Check[],
  evidence: Evidence,
): Promise<CheckResult | undefined> {
  const { fault } = evidence.body?.message ?? {};
  const { kind } = evidence.call;
  if (kind && !fault)
    return kind === 'http' && !request.allowFault ? impliedStatusCheck(results, passed, evidence) : undefined;
  const isRefusal = fault !== undefined || (evidence.http.response?.status ?? 0) >= 300;
  if (request.allowFault || (!isRefusal && results.length > 0)) return undefined;
  const reportsRefusal = ({ type, outcome, actual }: CheckResult): boolean =>
    outcome === 'failed' && (type === 'no-fault' || (fault ? actual === describeFault(fault) : type === 'status'));
  if (results.some(reportsRefusal) || expectsRefusal(passed, evidence) || (await expectsFault(passed, evidence)))
    return undefined;
  const [result] = (await runChecks([{ type: 'no-fault' }], evidence)).results;
  const advice = fault ? 'add a check of type "fault"' : 'add a check of that status';
  const message = result?.message && `${result.message} (If that is expected, ${advice}.)`;
  return result && { ...result, message, implied: true };
}

function captureError({ capture, error }: MissedCapture): ErrorData | undefined {
  return error && { ...error, message: `The capture of {{${capture.variable}}} cannot be evaluated. ${error.message}` };
}

function captureWarning({ capture, level, hint }: MissedCapture): Problem {
  const { variable, from, path } = capture;
  return warning(
    'capture-missed',
    `The capture of {{${variable}}} found nothing at ${path || (from === 'fault' ? 'the detail' : 'the body')}, so the variable has no value now.`,
    hint ?? 'Correct its path. If the value is optional, give the capture a default.',
    { file: level.id, key: ['captures', level.scope.captures?.indexOf(capture) ?? 0] },
  );
}

function checkWarnings(checks: readonly InheritedCheck[], { doubts }: Checked): Problem[] {
  return checks.flatMap((each, index) => {
    const doubt = doubts.get(index);
    return [...warningsAbout(each), ...(doubt ? [cannotFail(doubt, checkPlace(each))] : [])];
  });
}

/** Problems that did not keep the response from being read, such as a signature that does not match. */
function responseWarnings(evidence: Evidence, checks: readonly InheritedCheck[]): Problem[] {
  const { body, call } = evidence;
  const place = { file: call.levels.find(({ layer }) => layer === 'request')?.id };
  const hasSignatureCheck = checks.some(({ value }) => value.type === 'signature');
  const error = body?.findings.find(({ rule, severity }) => severity === 'error' && !breakingRules.has(rule));
  const wrongMessage = describeWrongMessage(evidence);
  return [
    ...(error && !hasSignatureCheck
      ? [warning(error.rule, `In the response: ${error.message}`, undefined, place)]
      : []),
    ...(wrongMessage ? [warning('wrong-message', wrongMessage, 'Check the endpoint and the operation.', place)] : []),
  ];
}

/** It never throws: the call has been made, and its response must be kept whatever goes wrong here. */
export async function judgeAnswer(...given: Parameters<typeof judge>): Promise<Judged> {
  try {
    return await judge(...given);
  } catch (error) {
    return { outcome: 'failed', error: toErrorData(error), checks: [], set: new Map(), log: [] };
  }
}

async function judge(
  request: Pick<RequestFile, 'oneWay' | 'allowFault'>,
  call: Evidence['call'],
  exchange: Pick<Exchange, 'http' | 'body' | 'error' | 'missed'>,
  options: JudgeOptions,
): Promise<Judged> {
  const { http, body, missed } = exchange;
  const evidence: Evidence = { call, http, body, oneWay: request.oneWay, signal: options.signal };
  const inForce = http.error ? [] : checksOf(call.levels).filter(({ value }) => value.enabled !== false);
  const checks = inForce.map(({ value }) => value);
  const checked = await runChecks(checks, evidence);
  const passed = checks.filter((_check, index) => checked.results[index]?.outcome === 'passed');
  const results = checked.results.map((result, index) => {
    const level = inForce[index]?.level;
    return level && level.layer !== 'request' ? { ...result, from: level.name } : result;
  });

  const error = answerError(request, exchange.error, passed, evidence);
  const implied = error ? undefined : await impliedCheck(request, checked, passed, evidence);
  // With no usable answer every capture misses, and saying so would add nothing.
  // A fault has none of the usual values, so the capture's path is not to blame.
  const faultHint = body?.message?.fault && 'The answer is a fault. If that is expected, give the capture a default.';
  const withHint = (miss: MissedCapture): MissedCapture =>
    faultHint && miss.capture.from === 'values' ? { ...miss, hint: faultHint } : miss;
  const misses = error ? [] : missed.map(withHint);
  const warnings = [
    ...checkWarnings(inForce, checked),
    ...misses.filter((miss) => !miss.error).map(captureWarning),
    ...(error ? [] : responseWarnings(evidence, inForce)),
  ];
  const verdict = conclude(
    {
      error: error ?? misses.map(captureError).find(Boolean),
      checks: implied ? [implied, ...results] : results,
      warnings,
    },
    options,
  );
  return { ...verdict, set: checked.set, log: checked.log };
}

export function maskProblem(problem: Problem, masker: Masker): Problem {
  return { ...problem, message: masker.text(problem.message), hint: problem.hint && masker.text(problem.hint) };
}

/** Masks a verdict's secrets, so that it may be shown and kept. */
export function maskVerdict({ outcome, reason, error, checks, warnings }: StepVerdict, masker: Masker): StepVerdict {
  return {
    outcome,
    reason: reason && masker.quote(reason),
    error: error && masker.error(error),
    checks: checks.map((each) => maskResult(each, masker)),
    warnings: warnings?.map((each) => maskProblem(each, masker)),
  };
}
