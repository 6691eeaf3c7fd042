import './checks.css';
import type { ReactNode } from 'react';
import { checkMessage, type CheckResult } from '#shared/runs';
import { Chip } from '../../ui/controls';
import type { Pane } from '../../ui/panes';
import { ErrorText, Pending } from '../../ui/states';
import { ProblemCards } from '../problems/problem-cards';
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

/** Groovy draws the values under a failed assert. They stay under their expressions only with no prefix and no wrapping. */
function AssertDrawing({ result: { actual } }: { result: CheckResult }): ReactNode {
  // The lines below the first are indented by the width of its prefix.
  const width = /^Line \d+: /.exec(actual)?.[0].length ?? 0;
  const lines = actual.split('\n').map((line) => line.slice(width));
  return (
    <pre className="assert-drawing" role="group" aria-label="Values of the assert" tabIndex={0}>
      {lines.join('\n')}
    </pre>
  );
}

/**
 * Says why a check did not pass. The expected and actual values follow, unless the message ends with the actual one.
 */
export function Failure({ result }: { result: CheckResult }): ReactNode {
  const message = checkMessage(result);
  const isDrawn = result.type === 'groovy' && /^.*\n +\|[ |]*\n/.test(result.actual);
  return (
    <>
      <p className={`prose check-message ${result.outcome === 'failed' ? 'error' : 'warning'}`}>{message}</p>
      {isDrawn && <AssertDrawing result={result} />}
      {!isDrawn && !message.endsWith(`: ${result.actual}`) && <SideBySide result={result} />}
    </>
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

/** Lists failures first, because they are what the user is looking for. */
export function CheckResults({ results }: { results: CheckResult[] }): ReactNode {
  const ordered = results.toSorted((a, b) => Number(b.outcome === 'failed') - Number(a.outcome === 'failed'));
  return (
    <ul className="stack" aria-label="Results of the checks">
      {ordered.map((result, index) => (
        <li key={index} className="card stack">
          <div className="problem">
            <OutcomeIcon outcome={result.outcome} />
            <h3 className="grow">{result.name}</h3>
            {result.type === 'groovy' && result.name !== 'Groovy' && <Chip>Groovy</Chip>}
            {result.from !== undefined && <Chip>from {result.from}</Chip>}
            {result.implied && <Chip>always checked</Chip>}
          </div>
          {result.outcome === 'passed' ? <SideBySide result={result} /> : <Failure result={result} />}
          <CheckLog result={result} />
        </li>
      ))}
    </ul>
  );
}

/** The inspector's pane for the verdict. Its tab shows how many checks passed. */
export function resultsPane({ verdict, error }: Verdicts): Pane {
  const { checks = [], warnings = [] } = verdict ?? {};
  const passed = checks.filter(({ outcome }) => outcome === 'passed').length;
  const hasFailed = verdict?.outcome === 'failed';
  const score = checks.some(({ implied }) => !implied) ? `${passed}/${checks.length}` : undefined;
  return {
    id: 'checks',
    label: 'Checks',
    count: hasFailed && (passed === checks.length || !score) ? 'failed' : score,
    tone: hasFailed ? 'error' : 'ok',
    content: !verdict ? (
      <Pending error={error} />
    ) : (
      <div className="page stack" tabIndex={0}>
        {verdict.error && (
          <div className="card">
            <ErrorText error={verdict.error} />
          </div>
        )}
        {verdict.reason && <p className="prose error">{verdict.reason}</p>}
        <ProblemCards problems={warnings} />
        <CheckResults results={checks} />
        {!score && <p className="dim">Right-click a value, an HTTP header or a fault to make a check of it.</p>}
      </div>
    ),
  };
}
