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
  // An earlier answer may stay during typing, but not once it would line up with other checks.
  return { results: answers?.id === summary?.id && value?.length === checks.length ? value : undefined, error };
}

export function verdictAt({ results }: Verdicts, checks: Check[], index: number): CheckResult | undefined {
  return checks[index]?.enabled === false ? undefined : results?.[turnedOn(checks.slice(0, index)).length];
}
