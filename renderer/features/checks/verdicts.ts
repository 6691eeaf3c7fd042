import type { ExchangeSummary } from '#shared/contract/exchanges';
import type { Target } from '#shared/contract/method';
import type { ErrorData } from '#shared/errors';
import type { CheckResult, StepVerdict } from '#shared/runs';
import type { Check } from '#shared/workspace/checks';
import { useCall } from '../../state/use-call';
import { useVariables } from '../../state/variables';
import { useStamp } from '../../state/workspace';

export interface Verdicts {
  /** Absent until the response has been judged. */
  verdict?: StepVerdict;
  /** The request's own checks that were judged, which lag a moment behind an edit. */
  judged?: Check[];
  /** Why it could not be judged. */
  error?: ErrorData;
}

const turnedOn = (checks: Check[] = []): Check[] => checks.filter(({ enabled }) => enabled !== false);

/** Judges the displayed response by the request's checks, including edits that are not saved yet. */
export function useVerdicts(target: Target, summary: ExchangeSummary | undefined): Verdicts {
  const stamp = [useStamp(), useVariables((state) => state.environment), summary?.decoding];
  const { value, answers, error } = useCall('exchange.verdict', summary && { id: summary.id, target }, {
    stamp,
    delay: 120,
  });
  if (answers?.id !== summary?.id) return { error };
  return { verdict: value, judged: turnedOn(answers?.target.request?.checks), error };
}

/**
 * Finds the result of a check. The verdict lags behind edits, so checks are matched by position while their number is
 * unchanged, and by content otherwise. This keeps the list from jumping during an edit.
 */
export function verdictOf(check: Check, checks: Check[], { verdict, judged = [] }: Verdicts): CheckResult | undefined {
  const results = verdict?.checks.filter(({ from, implied }) => from === undefined && !implied);
  const present = turnedOn(checks);
  if (present.length === judged.length) return results?.[present.indexOf(check)];
  const text = JSON.stringify(check);
  return results?.[judged.findIndex((each) => JSON.stringify(each) === text)];
}
