import { checkName } from '#shared/checks';
import { toErrorData } from '#shared/errors';
import type { CheckResult } from '#shared/runs';
import { shorten } from '#shared/text';
import type { Check } from '#shared/workspace/checks';
import { limitsOf } from '../levels';
import type { ScriptOutcome } from '../script';
import type { Masker } from '../secrets';
import { requireKnownFields } from './fields';
import { checkHeader, checkStatus, checkTime } from './http';
import { checkFault, checkNoFault, checkSignature, checkValid } from './message';
import { checkSnapshot } from './snapshot';
import { checkText } from './text';
import { checkValue } from './value';
import { responseOf, type Evidence, type Verdict } from './verdict';

/** The results, with what script checks set and logged. None of it is masked yet. */
export interface Checked extends Pick<ScriptOutcome, 'set' | 'log'> {
  results: CheckResult[];
}

export function scriptResponse({ http, body }: Pick<Evidence, 'http' | 'body'>) {
  return { status: http.response?.status, headers: http.response?.headers ?? [], time: http.timing.total, body };
}

export function scriptVerdict({ failure, error }: ScriptOutcome): Verdict {
  const expected = 'the script passes';
  if (error) return { passed: false, expected, actual: `${error.line ? `Line ${error.line}: ` : ''}${error.message}` };
  if (!failure) return { passed: true, expected, actual: expected };
  const { message, actual } = failure;
  return {
    passed: false,
    expected: failure.expected ?? expected,
    actual: actual === undefined ? message : `${actual}\n${message}`,
  };
}

async function judge(check: Check, evidence: Evidence, checked: Checked): Promise<Verdict> {
  if (check.type !== 'unconverted') requireKnownFields(check);
  switch (check.type) {
    case 'no-fault':
      return checkNoFault(evidence);
    case 'fault':
      return checkFault(check, evidence);
    case 'valid':
      return checkValid(evidence);
    case 'status':
      return checkStatus(check, evidence);
    case 'header':
      return checkHeader(check, evidence);
    case 'time':
      return checkTime(check, evidence);
    case 'contains':
    case 'matches':
      return checkText(check, evidence);
    case 'value':
      return checkValue(check, evidence);
    case 'xpath':
    case 'xquery':
      return (await import('./query')).checkQuery(check, evidence);
    case 'signature':
      return checkSignature(check, evidence);
    case 'snapshot':
      return checkSnapshot(check, evidence);
    case 'script': {
      responseOf(evidence);
      const { variables, levels } = evidence.call;
      const { runScript } = await import('../script');
      const outcome = await runScript(check.script, {
        variables,
        limits: limitsOf(levels),
        response: scriptResponse(evidence),
      });
      for (const [name, value] of outcome.set) checked.set.set(name, value);
      checked.log.push(...outcome.log);
      return scriptVerdict(outcome);
    }
    case 'unconverted':
      return {
        passed: false,
        expected: check.source ?? 'what the imported check asked for',
        actual: `Not checked. ${check.reason}`,
      };
  }
}

/** Every check that is turned on. One that cannot be evaluated fails, and says why. */
export async function runChecks(checks: readonly Check[], evidence: Evidence): Promise<Checked> {
  const checked: Checked = { results: [], set: new Map(), log: [] };
  for (const check of checks) {
    if (check.enabled === false) continue;
    const name = checkName(check);
    const logged = checked.log.length;
    const { passed, expected, actual } = await judge(check, evidence, checked).catch((failure: unknown): Verdict => {
      const { message, hint } = toErrorData(failure);
      return { passed: false, expected: checkName({ ...check, name: undefined }), actual: `${message} ${hint}`.trim() };
    });
    const outcome = check.type === 'unconverted' ? 'skipped' : passed ? 'passed' : 'failed';
    const log = checked.log.slice(logged);
    checked.results.push({ type: check.type, name, outcome, expected, actual, ...(log.length > 0 && { log }) });
  }
  return checked;
}

const longestSide = 4000;

/** As it may be shown and kept. It is masked before it is cut, so that no part of a secret is left. */
export function maskResult(result: CheckResult, masker: Masker): CheckResult {
  const shown = (text: string): string => shorten(masker.text(text), longestSide);
  const { name, expected, actual, log } = result;
  return {
    ...result,
    name: masker.text(name),
    expected: shown(expected),
    actual: shown(actual),
    ...(log && { log: log.map(shown) }),
  };
}
