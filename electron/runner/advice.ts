// What a run adds to a step's verdict, because nobody watches its requests go out one by one.
import { warning, type Problem } from '#shared/problems';
import type { CheckResult, StepVerdict } from '#shared/runs';
import { placeholdersIn } from '#shared/templates';
import { listOf } from '#shared/text';
import type { Call } from '../exchange/call';
import type { Exchange } from '../exchange/pipeline';
import { headersLeftOut, localNameOf } from '../exchange/soap-headers';
import type { Variables } from '../settings/expand';

/** Warns of each session header that a request went without. The operation that starts the session cannot have had it. */
export function leftOutWarnings(id: string, call: Call, { captured }: Exchange): Problem[] {
  return headersLeftOut(call).flatMap(({ value }) => {
    const name = localNameOf(value);
    const startsSession =
      placeholdersIn(value.xml).some((each) => captured.has(each.name)) ||
      call.operation?.messages().output?.headers.some(({ element }) => element.name.local === name);
    if (startsSession) return [];
    return warning(
      'header-left-out',
      `The header ${name} was left out. It has no value yet, and the operation does not declare it.`,
      `Run the request that logs on first. If ${call.operation?.name} needs no session, name it in the header's "Not sent with" list (except, in the file).`,
      { file: id },
    );
  });
}

/** A variable that nothing defines is most often a misspelt column, so its error names the columns that there are. */
export function withColumns<Verdict extends StepVerdict>(
  verdict: Verdict,
  variables: Variables,
  cells: readonly [column: string, value: string][],
): Verdict {
  if (verdict.outcome !== 'failed' || cells.length === 0) return verdict;
  const columns = [...new Set(cells.map(([column]) => column))];
  const sentence = `The table has the ${columns.length > 1 ? 'columns' : 'column'} ${listOf(columns, 'and', 20)}.`;
  // A check that cannot be evaluated has only the text of its error.
  const inCheck = (check: CheckResult): CheckResult =>
    check.message?.startsWith('Cannot check') && /\}\} is not defined\./.test(check.actual)
      ? { ...check, actual: `${check.actual} ${sentence}`, message: `${check.message} ${sentence}` }
      : check;
  const { error, checks } = verdict;
  const isUndefined = error?.variable !== undefined && !variables.has(error.variable);
  return {
    ...verdict,
    error: isUndefined ? { ...error, hint: `${error.hint} ${sentence}` } : error,
    checks: checks.map(inCheck),
  };
}
