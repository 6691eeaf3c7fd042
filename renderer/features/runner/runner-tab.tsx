import './runner.css';
import { useEffect, useMemo, type ReactNode } from 'react';
import type { Outcome } from '#shared/runs';
import { formatDuration, plural } from '#shared/text';
import type { Tab } from '#shared/workspace/session';
import { Button } from '../../ui/controls';
import { Split } from '../../ui/panes';
import { Boundary, Busy, Empty, ErrorText, Failed, Spinner } from '../../ui/states';
import { attempt } from '../../ui/toasts';
import { outcomeTones } from '../checks/outcome-icon';
import { Switch } from '../../parts/fields';
import { useWorkspace } from '../../state/workspace';
import { ChangesLink, Comparison } from './comparison';
import { loadKeptRuns, showRun } from './kept-runs';
import { runTitle } from './run-names';
import { RunNotices } from './run-notices';
import { RunOptionsButton } from './run-options';
import { RunToolbar } from './run-toolbar';
import { RunVerdict } from './run-verdict';
import { runAgain, runFailures, startRun } from './runs';
import { StepDetails } from './step-details';
import { StepList } from './step-list';
import { hasFailed, shownRun, useRunner, type Run } from './store';
import { TimesChart } from './times-chart';
import { AllowFile } from '../../parts/allow-file';
import { GroovyRemedy } from '../../parts/groovy-remedy';

const outcomes = ['passed', 'failed', 'skipped'] as const;
type Counts = Record<Outcome, number>;

const choose = (chosen: number): void => useRunner.setState({ chosen });

/** The runner starts on the latest kept run, if there is one. */
async function showLastKept(): Promise<void> {
  await loadKeptRuns();
  const latest = useRunner.getState().kept?.[0];
  if (latest && !shownRun()) await showRun(latest);
}

function NoRun({ ran = [] }: { ran: string[] | undefined }): ReactNode {
  const root = useWorkspace((state) => state.root);
  useEffect(() => attempt(showLastKept), [root]);
  const isLoading = useRunner(({ kept }) => kept === undefined);
  const title = useWorkspace(({ byId }) => ran.length > 0 && ran.every((id) => byId.has(id)) && runTitle({ ids: ran }));
  const hasSteps = useWorkspace(({ entries }) => entries.some(({ kind }) => kind === 'request'));
  if (isLoading) return <Busy />;
  if (!hasSteps)
    return <Empty title="Nothing to run yet">Save a request in a collection. A run sends them in order.</Empty>;
  return (
    <Empty title="No results yet">
      <p className="dim">
        A run sends a folder's requests in order and judges their checks. Its results are kept under Runs.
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
        <RunOptionsButton />
      </div>
    </Empty>
  );
}

function Progress({ run, counts }: { run: Run; counts: Counts }): ReactNode {
  const { running, paused, cancels, total = 0, results, current, totals } = run;
  const onlyFailures = useRunner((state) => state.onlyFailures);
  const present = outcomes.filter((outcome) => counts[outcome] > 0);
  const steps = running ? Math.max(total, results.length) : results.length;
  return (
    <>
      <div className="toolbar line wrap run-totals">
        {/* A screen reader hears the end of a run, and not every step of it. */}
        <span
          className="line fixed"
          style={{ gap: 'var(--space-14)' }}
          role="status"
          aria-label="Totals"
          aria-busy={running || (!totals && !run.error)}
        >
          {totals?.cancelled && <strong className="warning">Cancelled</strong>}
          {present.map((outcome) => (
            <strong key={outcome} className={outcomeTones[outcome]}>
              {plural(counts[outcome], outcome, outcome)}
            </strong>
          ))}
          {totals && <span className="dim">{formatDuration(totals.duration)}</span>}
        </span>
        <span className="line dim run-current">
          {running && (
            <>
              {!paused && <Spinner />}
              <span className="fixed">
                {results.length.toLocaleString('en')} of {plural(steps, 'step')}
              </span>
              <span className="cut">
                {cancels > 0 && 'Cancelling. '}
                {paused && 'Paused before '}
                {current?.text}
              </span>
            </>
          )}
          <ChangesLink run={run} />
        </span>
        {totals && counts.failed > 0 && (
          <Button look="link" onClick={runFailures}>
            Run the failures again
          </Button>
        )}
        {counts.failed > 0 && (
          <Switch checked={onlyFailures} onChange={(on) => useRunner.setState({ onlyFailures: on })}>
            Failures only
          </Switch>
        )}
      </div>
      <div
        className={`run-progress ${totals?.reason ? 'has-failed' : ''}`}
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

function Results({ run }: { run: Run }): ReactNode {
  const { id, results } = run;
  const earlier = useRunner((state) => state.comparedWith);
  const picked = useRunner((state) => state.chosen);
  // The first failure is shown until the user chooses a step.
  const chosen = picked ?? Math.max(0, results.findIndex(hasFailed));
  const result = results[chosen];
  return (
    <Split id="runner" firstSize="42%">
      <>
        {earlier === undefined ? (
          <StepList key={id} run={run} chosen={chosen} onChoose={choose} />
        ) : (
          <Comparison run={run} earlier={earlier} chosen={chosen} onChoose={choose} />
        )}
        <TimesChart key={`times ${id}`} results={results} chosen={chosen} onChoose={choose} />
      </>
      <Boundary key={id}>{result && <StepDetails run={run} step={chosen} result={result} />}</Boundary>
    </Split>
  );
}

export function RunnerTab({ tab }: { tab: Tab }): ReactNode {
  const run = useRunner(shownRun);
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
          <GroovyRemedy error={error} />
          <AllowFile error={error} label="Allow this file and run" onAllowed={() => runAgain(run)} />
        </Failed>
      );
    if (run.paused) return <Empty title="The run waits for you">Choose Next step to run one step at a time.</Empty>;
    if (!running && !run.totals) return <Busy />;
    if (running) return <Busy text="Waiting for the first step to end…" />;
    return <Empty title="No step was run" />;
  };
  return (
    <section className="fill" aria-label="Runner">
      <RunToolbar run={run} />
      {(!error || results.length > 0) && <Progress run={run} counts={counts} />}
      <RunNotices run={run} />
      {run.totals && <RunVerdict totals={run.totals} />}
      {content()}
    </section>
  );
}
