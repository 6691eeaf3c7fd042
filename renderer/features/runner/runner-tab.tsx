import './runner.css';
import { ChevronDown } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { Outcome } from '#shared/runs';
import { formatDuration, listOf, plural } from '#shared/text';
import type { Tab } from '#shared/workspace/session';
import { Button } from '../../ui/controls';
import { showMenu } from '../../ui/menu';
import { Split } from '../../ui/panes';
import { Boundary, Busy, Empty, ErrorText, Failed, Spinner } from '../../ui/states';
import { outcomeTones } from '../checks/outcome-icon';
import { Switch } from '../../parts/fields';
import { useWorkspace } from '../../state/workspace';
import { CancelButton } from './cancel-button';
import { RunVerdict } from './run-verdict';
import { runFailures, saveReport, startRun } from './runs';
import { StepDetails } from './step-details';
import { StepList } from './step-list';
import { hasFailed, useRunner, type Run } from './store';
import { TimesChart } from './times-chart';
import { AllowFile } from '../../parts/allow-file';

const outcomes = ['passed', 'failed', 'skipped'] as const;
type Counts = Record<Outcome, number>;

const choose = (chosen: number): void => useRunner.setState({ chosen });

/** The names of what a run covers. Undefined if some of it has since been moved or deleted. */
function useTitle(ids: string[] | undefined): string | undefined {
  const byId = useWorkspace((state) => state.byId);
  if (ids?.length === 0) return 'Every collection';
  const names = ids?.flatMap((id) => byId.get(id)?.name ?? []);
  return names && names.length === ids?.length ? listOf(names, 'and', 2) : undefined;
}

function BailSwitch(): ReactNode {
  return (
    <Switch checked={useRunner((state) => state.bail)} onChange={(bail) => useRunner.setState({ bail })}>
      Stop at the first failure
    </Switch>
  );
}

function NoRun({ ran = [] }: { ran: string[] | undefined }): ReactNode {
  const title = useTitle(ran.length > 0 ? ran : undefined);
  const hasSteps = useWorkspace(({ entries }) => entries.some(({ kind }) => kind === 'request'));
  if (!hasSteps)
    return <Empty title="Nothing to run yet">Save a request in a collection. A run sends them in order.</Empty>;
  return (
    <Empty title="No results yet">
      <p className="dim">
        A run sends a folder's requests in order and judges their checks. Its results stay until the next run, or until
        Lather closes.
      </p>
      <div className="line" style={{ margin: 'var(--space-8) 0' }}>
        {title && (
          <Button look="primary" onClick={() => startRun(ran)}>
            Run {title}
          </Button>
        )}
        <Button look={title ? undefined : 'primary'} onClick={() => startRun([])}>
          Run every collection
        </Button>
      </div>
      <BailSwitch />
    </Empty>
  );
}

function Toolbar({ run, counts }: { run: Run; counts: Counts }): ReactNode {
  const title = useTitle(run.ids);
  const reports = [
    { label: 'JUnit XML…', run: () => saveReport(run.id, 'junit') },
    { label: 'HTML…', run: () => saveReport(run.id, 'html') },
  ];
  return (
    <div className="toolbar line wrap" style={{ minHeight: 48 }}>
      <h2 className="cut grow" style={{ minWidth: 120 }}>
        {title ?? 'The last run'}
        {run.ofFailures && <span className="dim">: failures only</span>}
      </h2>
      {run.running ? (
        <CancelButton run={run} />
      ) : (
        <>
          <BailSwitch />
          {run.totals && (
            <Button aria-haspopup="menu" onClick={(event) => showMenu(event, reports)}>
              Save a report <ChevronDown className="dim" />
            </Button>
          )}
          {run.totals && counts.failed > 0 && <Button onClick={runFailures}>Run the failures again</Button>}
          <Button look="primary" disabled={!title} onClick={() => startRun(run.ids)}>
            Run again
          </Button>
        </>
      )}
    </div>
  );
}

function Progress({ run, counts }: { run: Run; counts: Counts }): ReactNode {
  const { running, cancels, total = 0, results, current, totals } = run;
  const onlyFailures = useRunner((state) => state.onlyFailures);
  const present = outcomes.filter((outcome) => counts[outcome] > 0);
  const steps = running ? Math.max(total, results.length) : results.length;
  return (
    <>
      <div className="toolbar line" style={{ gap: 'var(--space-14)', borderBottom: 0 }}>
        {/* A screen reader hears the end of a run, and not every step of it. */}
        <span
          className="line fixed"
          style={{ gap: 'var(--space-14)' }}
          role="status"
          aria-label="Totals"
          aria-busy={running}
        >
          {totals?.cancelled && <strong className="warning">Cancelled</strong>}
          {present.map((outcome) => (
            <strong key={outcome} className={outcomeTones[outcome]}>
              {plural(counts[outcome], outcome, outcome)}
            </strong>
          ))}
          {totals && <span className="dim">{formatDuration(totals.duration)}</span>}
          {totals?.environment && <span className="dim">in {totals.environment}</span>}
        </span>
        <span className="line grow dim">
          {running && (
            <>
              <Spinner />
              <span className="fixed">
                {results.length.toLocaleString('en')} of {plural(steps, 'step')}
              </span>
              <span className="cut">
                {cancels > 0 && 'Cancelling. '}
                {current?.text}
              </span>
            </>
          )}
        </span>
        {counts.failed > 0 && (
          <Switch checked={onlyFailures} onChange={(on) => useRunner.setState({ onlyFailures: on })}>
            Failures only
          </Switch>
        )}
      </div>
      <div
        className="run-progress"
        role="progressbar"
        aria-label="Steps that have ended"
        aria-valuenow={results.length}
        aria-valuemax={steps}
      >
        {present.map((outcome) => (
          <div key={outcome} className={outcome} style={{ width: `${(100 * counts[outcome]) / (steps || 1)}%` }} />
        ))}
      </div>
    </>
  );
}

function Results({ run: { id, results } }: { run: Run }): ReactNode {
  const onlyFailures = useRunner((state) => state.onlyFailures);
  const picked = useRunner((state) => state.chosen);
  // The first failure is shown until the user chooses a step.
  const chosen = picked ?? Math.max(0, results.findIndex(hasFailed));
  const result = results[chosen];
  return (
    <Split id="runner" firstSize="42%">
      <>
        <StepList key={id} results={results} onlyFailures={onlyFailures} chosen={chosen} onChoose={choose} />
        <TimesChart results={results} chosen={chosen} onChoose={choose} />
      </>
      <Boundary key={id}>{result && <StepDetails result={result} />}</Boundary>
    </Split>
  );
}

export function RunnerTab({ tab }: { tab: Tab }): ReactNode {
  const run = useRunner((state) => state.run);
  const counts = useMemo(() => {
    const counted: Counts = { passed: 0, failed: 0, skipped: 0 };
    for (const { outcome } of run?.results ?? []) counted[outcome]++;
    return counted;
  }, [run?.results]);
  if (!run) return <NoRun ran={tab.ran} />;
  const { error, results, running } = run;
  const content = (): ReactNode => {
    if (results.length > 0)
      return (
        <>
          {error && (
            <div className="banner" role="alert">
              <ErrorText error={error} />
            </div>
          )}
          <Results run={run} />
        </>
      );
    if (error)
      return (
        <Failed error={error}>
          <AllowFile error={error} label="Allow this file and run" onAllowed={() => startRun(run.ids)} />
        </Failed>
      );
    if (running) return <Busy text="Waiting for the first step to end…" />;
    return <Empty title="No step was run" />;
  };
  return (
    <section className="fill" aria-label="Runner">
      <Toolbar run={run} counts={counts} />
      {(!error || results.length > 0) && <Progress run={run} counts={counts} />}
      {run.totals && <RunVerdict totals={run.totals} />}
      {content()}
    </section>
  );
}
