// Finds the mistakes in a check that show without a response.
import { checkName } from '#shared/checks';
import { isRecord } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { warning, type Problem, type ProblemPlace } from '#shared/problems';
import type { Check, CheckOf } from '#shared/workspace/checks';
import { missingPartBelow } from '../soap/xsd/missing-parts';
import type { InheritedCheck } from '../settings/levels';
import { followInContract, type Contract } from '../queries/paths/contract';
import { readPath } from '../queries/paths/select';
import { isOneWay } from './answer';
import { wantedValue } from './comparison';
import { requireKnownFields } from './fields';
import { listsStatus, readHeaderName, readStatusList } from './http';
import { missingSchemaHint, requireContract } from './message';
import { assertsNothing, canFail, hasEffect } from './script';
import { ignorer, requireSnapshot } from './snapshot';
import { requireSearchText } from './text';
import { requireListedValue, requireOfType } from './typed-values';
import { compilePattern } from './verdict';
import { readJsonPath } from '../queries/json/path-syntax';

export const checkPlace = ({ level, index }: InheritedCheck): ProblemPlace => ({
  file: level.id,
  key: ['checks', index],
});

export function cannotFail(message: string, place: ProblemPlace): Problem {
  return warning('cannot-fail', message, undefined, place);
}

/** A text with no variable in it, which can be judged before the run. */
const isFixed = (text: string): boolean => !text.includes('{{');

/** Patterns such as `.*` and `a|`, which match where there is nothing. */
function matchesAnything(pattern: string): boolean {
  if (pattern === '' || !isFixed(pattern) || /\(\?<?!/.test(pattern)) return false;
  try {
    const compiled = compilePattern(pattern);
    return ['', '\0', 'a', '1'].every((text) => compiled.test(text));
  } catch {
    // A pattern that does not compile is an error, which `requireUsable` gives.
    return false;
  }
}

function allowsEveryStatus({ codes, not }: CheckOf<'status'>): boolean {
  const listed = codes.toLowerCase().match(/[1-9][\dx]{2}/g);
  if (!listed || !isFixed(codes)) return false;
  if (not) return listed.every((code) => !/^[2-5]/.test(code));
  return [299, 499, 599].every((status) => listsStatus(listed, status));
}

function ignoresEverything({ values, fault, ignore }: CheckOf<'snapshot'>): boolean {
  const names = isRecord(values) ? Object.keys(values) : [];
  const isIgnored = ignorer(ignore);
  return fault === undefined && names.length > 0 && names.every((name) => isIgnored([name]));
}

function whyCannotFail(check: Check): string | undefined {
  const anyText = 'The pattern matches any text, so the check cannot fail.';
  switch (check.type) {
    case 'status':
      return allowsEveryStatus(check) ? 'Every status passes this check, so it cannot fail.' : undefined;
    case 'matches':
      return !check.not && matchesAnything(check.pattern) ? anyText : undefined;
    case 'value':
      return check.path === '' && check.is === 'present' && check.from !== 'fault'
        ? 'The check has no path, so it cannot fail.'
        : undefined;
    case 'snapshot':
      return ignoresEverything(check) ? 'The snapshot ignores all of its values.' : undefined;
    case 'script':
      return !canFail(check.script) && hasEffect(check.script) ? assertsNothing : undefined;
    default:
      return undefined;
  }
}

export function warningsAbout(inherited: InheritedCheck): Problem[] {
  const { value: check } = inherited;
  const place = checkPlace(inherited);
  if (check.type === 'unconverted') {
    const message = `The imported check${check.name ? ` "${checkName(check)}"` : ''} was not converted, so it is not made.`;
    return [warning('unconverted', message, `${check.reason} Write a check in its place.`, place)];
  }
  if (
    ['value', 'header', 'json', 'variable'].includes(check.type) &&
    check.is === 'equals' &&
    check.value === undefined
  )
    return [warning('no-value', '"equals" has no value, so it expects an empty text.', 'Give it one.', place)];
  const why = whyCannotFail(check);
  return why ? [cannotFail(why, place)] : [];
}

/** The warnings that take the contract or the XPath library to find. */
export async function deeperWarningsAbout(inherited: InheritedCheck, { operation }: Contract): Promise<Problem[]> {
  const { value: check } = inherited;
  const place = checkPlace(inherited);
  if (check.type === 'valid') {
    const missing = missingPartBelow(operation?.messages().output?.body.map(({ type }) => type) ?? []);
    const message = `The contract does not define ${missing?.local}, so a response that uses it cannot be validated.`;
    return missing ? [warning('missing-type', message, missingSchemaHint, place)] : [];
  }
  if ((check.type !== 'xpath' && check.type !== 'xquery') || !isFixed(check.expression)) return [];
  const { outlineOf } = await import('../soap/xml/xpath-syntax');
  if (outlineOf(check.expression, check.type).readsDocument) return [];
  return [cannotFail('The expression reads nothing of the response, so its result never changes.', place)];
}

function requireUsableValue(check: CheckOf<'value'>, contract: Contract): void {
  const wanted = wantedValue(check, undefined);
  if (!isFixed(check.path)) return;
  const type = followInContract(contract, check.from ?? 'values', readPath(check.path));
  if (!type || !isFixed(wanted) || ['contains', 'matches', 'count'].includes(check.is)) return;
  requireOfType(wanted, type);
  if (check.is === 'equals' || check.is === 'differs') requireListedValue(wanted, type);
}

/** Throws the errors that evaluating the check would throw whatever the response and the variables are. */
export async function requireUsable(check: Check, contract: Contract): Promise<void> {
  if (check.type !== 'unconverted') requireKnownFields(check);
  switch (check.type) {
    case 'valid':
      if (!isOneWay(contract.operation)) requireContract(contract.operation);
      return;
    case 'status':
      if (isFixed(check.codes)) readStatusList(check.codes);
      return;
    case 'header':
      if (isFixed(check.header)) readHeaderName(check.header);
      wantedValue(check, undefined);
      return;
    case 'contains':
      requireSearchText(check.text);
      return;
    case 'matches':
      requireSearchText(check.pattern);
      if (isFixed(check.pattern)) compilePattern(check.pattern);
      return;
    case 'value':
      requireUsableValue(check, contract);
      return;
    case 'json':
      if (isFixed(check.path)) readJsonPath(check.path);
      wantedValue(check, undefined);
      return;
    case 'variable':
      wantedValue(check, undefined);
      return;
    case 'xpath':
    case 'xquery': {
      const { requireExpression } = await import('./query');
      requireExpression(check);
      await requireUsableQuery(check.expression, check.type, contract);
      return;
    }
    case 'snapshot':
      requireSnapshot(check);
      return;
    case 'script': {
      if (!canFail(check.script) && !hasEffect(check.script)) throw new LatherError('script', assertsNothing, '');
      const { requireCompiles } = await import('./run-script');
      await requireCompiles(check.script, contract.registry.limits);
      return;
    }
    default:
      return;
  }
}

export async function requireUsableQuery(
  expression: string,
  language: 'xpath' | 'xquery',
  contract: Contract,
): Promise<void> {
  if (!isFixed(expression)) return;
  const { requireNamespaces } = await import('./query');
  requireNamespaces(expression, language, contract);
}
