import type { ReactNode } from 'react';
import type { StepResult } from '#shared/runs';
import { formatDuration, plural } from '#shared/text';
import { Section } from '../../ui/controls';
import { ErrorText } from '../../ui/states';
import { notify } from '../../ui/toasts';
import { CheckResults } from '../checks/check-results';
import { outcomeTones } from '../checks/outcome-icon';
import { ProblemCards } from '../problems/problem-cards';
import { AllowFile } from '../../parts/allow-file';
import { GroovyRemedy } from '../../parts/groovy-remedy';
import { GoToLine } from './script-failure';

const outcomeLabels = { passed: 'Passed', failed: 'Failed', skipped: 'Skipped' };

export function Log({ lines }: { lines: string[] }): ReactNode {
  return (
    <Section title="Log">
      <pre>{lines.join('\n')}</pre>
    </Section>
  );
}

/** The outcome of a step that has no exchange to show: a script, a skipped step, or a step that sent nothing. */
export function StepOutcome({ result }: { result: StepResult }): ReactNode {
  const { outcome, duration, attempts = 1, reason, error, checks, warnings = [], log = [] } = result;
  return (
    <>
      <div className="stack">
        <p className="prose">
          <strong className={outcomeTones[outcome]}>{outcomeLabels[outcome]}</strong>
          {outcome !== 'skipped' && <span className="dim"> in {formatDuration(duration)}</span>}
          {attempts > 1 && <span className="dim">, after {plural(attempts, 'try', 'tries')}</span>}
        </p>
        {reason && <p className="prose">{reason}</p>}
        {error && (
          <div className="card stack" role="alert">
            <ErrorText error={error} />
            <AllowFile error={error} onAllowed={() => notify('Allowed. Run it again.')} />
            <GroovyRemedy error={error} />
          </div>
        )}
        <ProblemCards problems={warnings} />
        {checks.length > 0 && <CheckResults results={checks} />}
        <GoToLine result={result} />
      </div>
      {log.length > 0 && <Log lines={log} />}
    </>
  );
}
