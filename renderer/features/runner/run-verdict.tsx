import type { ReactNode } from 'react';
import type { RunTotals } from '#shared/runs';
import { plural } from '#shared/text';
import { ProblemCards } from '../problems/problem-cards';

/** Why a run failed although no step did, and its warnings. */
export function RunVerdict({ totals: { reason, strict, warnings = [] } }: { totals: RunTotals }): ReactNode {
  if (!reason && warnings.length === 0) return null;
  return (
    <div className="banner stack run-verdict" role="group" aria-label="Verdict of the run" tabIndex={0}>
      {reason && (
        <p role="alert">
          <strong className="error">Failed.</strong> {reason}
        </p>
      )}
      {warnings.length > 0 && (
        <details open={strict && reason !== undefined}>
          <summary className="warning">{plural(warnings.length, 'warning')}</summary>
          <ProblemCards problems={warnings} />
        </details>
      )}
    </div>
  );
}
