import type { ExchangeSummary } from '#shared/contract/exchanges';
import type { Target } from '#shared/contract/method';
import type { ErrorData } from '#shared/errors';
import type { CheckResult } from '#shared/runs';
import type { Check } from '#shared/workspace/checks';
import { useCall } from '../../app/use-call';
import { useVariables } from '../environments/store';
import { useStamp } from '../workspace/store';

export interface Verdicts {
  /** Of the checks that are turned on. Absent until they have been judged. */
  results?: CheckResult[];
  /** The checks that the results are of, which lag a moment behind an edit. */
  judged?: Check[];
  error?: ErrorData;
}

const turnedOn = (checks: Check[] = []): Check[] => checks.filter(({ enabled }) => enabled !== false);

/** A request's checks as they stand in the editor, judged against the response that is shown. */
export function useVerdicts(target: Target, summary: ExchangeSummary | undefined): Verdicts {
  const checks = turnedOn(target.request?.checks);
  const stamp = [useStamp(), useVariables((state) => state.environment), summary?.decoding];
  const { value, answers, error } = useCall(
    'exchange.check',
    summary && checks.length > 0 ? { id: summary.id, target } : undefined,
    { stamp, delay: 120 },
  );
  if (checks.length === 0) return { results: [] };
  if (answers?.id !== summary?.id) return { error };
  return { results: value, judged: turnedOn(answers?.target.request?.checks), error };
}

/** A check keeps its last verdict while it is typed in, and while others come and go, so that nothing jumps. */
export function verdictOf(check: Check, checks: Check[], { results, judged = [] }: Verdicts): CheckResult | undefined {
  const present = turnedOn(checks);
  if (present.length === judged.length) return results?.[present.indexOf(check)];
  const text = JSON.stringify(check);
  return results?.[judged.findIndex((each) => JSON.stringify(each) === text)];
}
