import './checks.css';
import type { ReactNode } from 'react';
import type { CheckResult } from '#shared/runs';
import type { Pane } from '../../ui/panes';
import { Empty, Pending } from '../../ui/states';
import { OutcomeIcon } from './outcome-icon';
import type { Verdicts } from './verdicts';

export function SideBySide({ result: { expected, actual, outcome } }: { result: CheckResult }): ReactNode {
  const side = (title: string, text: string, tone = ''): ReactNode => (
    <div role="group" aria-label={title}>
      <p className="dim" aria-hidden>
        {title}
      </p>
      <pre className={text ? tone : 'dim'}>{text || '(empty)'}</pre>
    </div>
  );
  return (
    <div className="expected-and-actual">
      {side('Expected', expected)}
      {side('Actual', actual, outcome === 'failed' ? 'error' : '')}
    </div>
  );
}

export function CheckLog({ result: { log } }: { result: CheckResult }): ReactNode {
  return (
    log && (
      <div className="check-log" role="group" aria-label="Log of the check" tabIndex={0}>
        <p className="dim" aria-hidden>
          Log
        </p>
        <pre>{log.join('\n')}</pre>
      </div>
    )
  );
}

/** Failures first, because they are what the list is read for. */
export function CheckResults({ results }: { results: CheckResult[] }): ReactNode {
  const ordered = results.toSorted((a, b) => Number(b.outcome === 'failed') - Number(a.outcome === 'failed'));
  return (
    <ul className="stack" aria-label="Results of the checks">
      {ordered.map((result, index) => (
        <li key={index} className="card stack">
          <div className="problem">
            <OutcomeIcon outcome={result.outcome} />
            <h3 className="grow">{result.name}</h3>
          </div>
          <SideBySide result={result} />
          <CheckLog result={result} />
        </li>
      ))}
    </ul>
  );
}

/** The inspector's view of the checks, with how many passed on its tab. */
export function resultsPane({ results, error }: Verdicts): Pane {
  const passed = results?.filter(({ outcome }) => outcome === 'passed').length;
  return {
    id: 'checks',
    label: 'Checks',
    count: results?.length ? `${passed}/${results.length}` : undefined,
    tone: results?.some(({ outcome }) => outcome === 'failed') ? 'error' : 'ok',
    content: !results ? (
      <Pending error={error} />
    ) : results.length === 0 ? (
      <Empty title="No checks">Right-click a value, an HTTP header or a fault to make a check of it.</Empty>
    ) : (
      <div className="page stack" tabIndex={0}>
        <CheckResults results={results} />
      </div>
    ),
  };
}
