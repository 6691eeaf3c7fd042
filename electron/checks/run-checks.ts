import { checkName } from '#shared/checks';
import { toErrorData } from '#shared/errors';
import type { CheckResult, Outcome } from '#shared/runs';
import { placeholdersIn } from '#shared/templates';
import { shorten } from '#shared/text';
import type { Check } from '#shared/workspace/checks';
import type { Variables } from '../settings/expand';
import type { ScriptOutcome } from './run-script';
import { mask, type Masker } from '../secrets/masker';
import { requireKnownFields } from './fields';
import { checkGroovy } from './groovy';
import { checkHeader, checkStatus, checkTime } from './http';
import { checkFault, checkNoFault, checkSignature, checkValid } from './message';
import { checkScript } from './script';
import { checkSnapshot } from './snapshot';
import { checkText } from './text';
import { checkValue } from './value';
import type { Evidence, Verdict } from './verdict';
import { checkJson } from './json';
import { checkVariable } from './variable';

/** The results, with what script checks set and logged. None of it is masked yet. */
export interface Checked extends Pick<ScriptOutcome, 'set' | 'log'> {
  results: CheckResult[];
  /** Why a check's passing proves nothing, by the index of its result. */
  doubts: Map<number, string>;
  /** The results of the checks that failed because they could not be evaluated. */
  unevaluated: CheckResult[];
}

async function withLateValues(check: Check, evidence: Evidence): Promise<Evidence> {
  const { call } = evidence;
  if (!call.groovy || check.type === 'groovy') return evidence;
  return { ...evidence, call: { ...call, variables: await call.groovy.variablesFor(check, call.variables, evidence) } };
}

async function evaluate(check: Check, given: Evidence): Promise<Verdict & Partial<Pick<Checked, 'set' | 'log'>>> {
  const evidence = await withLateValues(check, given);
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
    case 'json':
      return checkJson(check, evidence);
    case 'variable':
      return checkVariable(check, evidence);
    case 'xpath':
    case 'xquery':
      return (await import('./query')).checkQuery(check, evidence);
    case 'signature':
      return checkSignature(check, evidence);
    case 'snapshot':
      return checkSnapshot(check, evidence);
    case 'script':
      return checkScript(check, evidence);
    case 'groovy':
      return checkGroovy(check, evidence);
    case 'unconverted':
      return {
        passed: false,
        expected: check.source ?? 'what the imported check asked for',
        actual: `Not checked. ${check.reason}`,
        brief: { expected: '' },
      };
  }
}

/**
 * Fills in variables, but masks secrets: once a name is shortened and its spaces folded, the masker could miss them.
 */
function fillIn(text: string, variables: Variables): string {
  return placeholdersIn(text).reduceRight((filled, { name, start, end }) => {
    const { value, secret, template } = variables.get(name) ?? {};
    if (value === undefined || (template && value.includes('{{'))) return filled;
    return filled.slice(0, start) + (secret ? mask : value) + filled.slice(end);
  }, text);
}

/** The check's name with its variables filled in, where they have plain values. */
function nameOf(check: Check, variables: Variables | undefined): string {
  const filled = { ...check };
  for (const [key, field] of Object.entries(check))
    if (variables && typeof field === 'string' && field.includes('{{')) filled[key] = fillIn(field, variables);
  return checkName(filled);
}

const longestBriefSide = 200;

/** The one line about a failure: "total: expected 44.85, got 44.80". */
export function failureMessage(verdict: Verdict, name: string, ownName?: string): string {
  const { subject = name, expected = verdict.expected, actual = verdict.actual } = verdict.brief ?? {};
  const isNamedAlready = subject === name || subject.includes(`"${name}"`);
  const heading = ownName && !isNamedAlready ? `${name}: ${subject}` : subject;
  if (verdict.brief?.expected === '') return `${heading}: ${shorten(actual, 2 * longestBriefSide)}`;
  return `${heading}: expected ${shorten(expected, longestBriefSide)}, got ${shorten(actual, longestBriefSide)}`;
}

function cannotBeEvaluated(failure: unknown, name: string, expected: string): Verdict {
  const { message, hint } = toErrorData(failure);
  return {
    passed: false,
    isUnevaluated: true,
    expected,
    actual: `${message} ${hint}`.trim(),
    brief: { subject: `Cannot check "${name}"`, expected: '' },
  };
}

/** Runs every check that is turned on. One that cannot be evaluated fails, and says why. */
export async function runChecks(checks: readonly Check[], evidence: Evidence): Promise<Checked> {
  const { variables } = evidence.call;
  const checked: Checked = { results: [], set: new Map(), log: [], doubts: new Map(), unevaluated: [] };
  for (const check of checks) {
    if (check.enabled === false) continue;
    const name = nameOf(check, variables);
    const verdict: Awaited<ReturnType<typeof evaluate>> = await evaluate(check, evidence).catch((failure: unknown) =>
      cannotBeEvaluated(failure, name, nameOf({ ...check, name: undefined }, variables)),
    );
    const { passed, expected, actual, doubt, set = [], log = [] } = verdict;
    for (const [variable, value] of set) checked.set.set(variable, value);
    checked.log.push(...log);
    if (passed && doubt) checked.doubts.set(checked.results.length, doubt);
    const failing: Outcome = check.type === 'unconverted' ? 'skipped' : 'failed';
    const result: CheckResult = { type: check.type, name, outcome: passed ? 'passed' : failing, expected, actual };
    if (!passed) result.message = failureMessage(verdict, name, check.name);
    if (verdict.line) result.line = verdict.line;
    if (log.length > 0) result.log = log;
    checked.results.push(result);
    if (verdict.isUnevaluated) checked.unevaluated.push(result);
  }
  return checked;
}

const longestSide = 4000;

/** Masks a result so that it may be shown and kept. Masking comes before shortening, so no part of a secret is left. */
export function maskResult(result: CheckResult, masker: Masker): CheckResult {
  const shown = (text: string): string => shorten(masker.quote(text), longestSide);
  const { name, expected, actual, message, log } = result;
  return {
    ...result,
    name: masker.text(name),
    expected: shown(expected),
    actual: shown(actual),
    ...(message && { message: masker.quote(message).replace(/\s*\n\s*/g, ' ') }),
    ...(log && { log: log.map(shown) }),
  };
}
