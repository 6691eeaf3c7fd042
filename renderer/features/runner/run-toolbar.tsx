import { ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { useWorkspace } from '../../state/workspace';
import { Button, Chip } from '../../ui/controls';
import { showMenu } from '../../ui/menu';
import { CancelButton } from './cancel-button';
import { chooseComparison } from './comparison';
import { environmentOf, runTime, runTitle } from './run-names';
import { RunOptionsButton } from './run-options';
import { nextStep, runAgain, saveReport } from './runs';
import type { Run } from './store';

function WhileRunning({ run }: { run: Run }): ReactNode {
  // These stay in place between pauses, so that the keyboard's focus is not lost.
  const waits = { 'aria-disabled': !run.paused };
  return (
    <>
      <CancelButton run={run} />
      {run.stepping && run.cancels === 0 && (
        <>
          <Button {...waits} onClick={() => nextStep(true)}>
            Run to the end
          </Button>
          <Button {...waits} look="primary" title="F10" onClick={() => nextStep()}>
            Next step
          </Button>
        </>
      )}
    </>
  );
}

function AfterRunning({ run }: { run: Run }): ReactNode {
  const canRepeat = useWorkspace(({ byId }) => run.ids.every((id) => byId.has(id)));
  const repeats = { disabled: !canRepeat, title: canRepeat ? undefined : 'What it ran has been moved or deleted.' };
  const reports = [
    { label: 'JUnit XML…', run: () => saveReport(run.id, 'junit') },
    { label: 'HTML…', run: () => saveReport(run.id, 'html') },
  ];
  return (
    <>
      {run.totals && (
        <>
          <Button onClick={chooseComparison}>Compare…</Button>
          <Button aria-haspopup="menu" onClick={(event) => showMenu(event, reports)}>
            Save a report <ChevronDown className="dim" />
          </Button>
        </>
      )}
      <RunOptionsButton />
      <Button {...repeats} onClick={() => runAgain(run, { stepping: true })}>
        Step through
      </Button>
      <Button {...repeats} look="primary" onClick={() => runAgain(run)}>
        Run again
      </Button>
    </>
  );
}

/** Names a run by its steps, its environment and its time, and offers what can be done with it. */
export function RunToolbar({ run }: { run: Run }): ReactNode {
  const title = useWorkspace(() => runTitle(run));
  const hasBegun = run.total !== undefined || run.totals !== undefined;
  return (
    <div className="toolbar line wrap" style={{ minHeight: 48 }}>
      <div className="line run-heading" role="group" aria-label="Label of the run">
        <h2 className="cut" title={title}>
          {title}
        </h2>
        <span className="line">
          {hasBegun && <Chip>{environmentOf(run)}</Chip>}
          <span className="dim fixed" title={new Date(run.time).toString()}>
            {runTime(run.time)}
          </span>
        </span>
      </div>
      <div className="line wrap">{run.running ? <WhileRunning run={run} /> : <AfterRunning run={run} />}</div>
    </div>
  );
}
