import { Ellipsis } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { logAndContinue } from '#shared/log';
import { rowKey } from '#shared/kept-runs';
import { stepTitle, whyNotPassed, type StepResult } from '#shared/runs';
import { plural } from '#shared/text';
import { useCall } from '../../state/use-call';
import { Button, Chip, IconButton } from '../../ui/controls';
import { showMenu } from '../../ui/menu';
import { Busy, ErrorText } from '../../ui/states';
import { OutcomeIcon } from '../checks/outcome-icon';
import { Exchange } from '../inspector/inspector';
import { loadDocument } from '../../state/documents';
import { useStamp, useWorkspace } from '../../state/workspace';
import { isOnFolderRow, openStep, rowsOf } from './open-step';
import { runFromHere, startRun } from './runs';
import { GroovyChip } from './step-marks';
import { Log, StepOutcome } from './step-outcome';
import { StepVariables } from './step-variables';
import { useRunner, type Run } from './store';
import type { Entry } from '#shared/contract/workspace';
import { omitsEnvelope } from '#shared/workspace/format';

const nounOf = ({ stepKind }: Entry): string => (omitsEnvelope({ kind: stepKind }) ? 'step' : 'script');

/** Why the step failed, and the values of its rows. An error, and a step that sent nothing, are explained below this. */
function Reason({ run, result }: { run: Run; result: StepResult }): ReactNode {
  const { outcome, error, exchange, rows } = result;
  const why = outcome === 'failed' && !error && exchange !== undefined ? whyNotPassed(result) : undefined;
  if (!why && rows.length === 0) return null;
  return (
    <div className="banner stack step-reason" role="group" aria-label="Reason and row" tabIndex={0}>
      {why && <p className="error">{why}</p>}
      {rows.map((row, depth) => (
        <p key={depth} className="dim">
          Row {row}: <span className="mono">{run.rowTexts.get(rowKey(result, depth))}</span>
        </p>
      ))}
    </div>
  );
}

interface StepDetailsProps {
  run: Run;
  step: number;
  result: StepResult;
  /** The step is open beside it, so it needs no link to that. */
  isInOwnTab?: boolean;
}

/** Shows a step of a run: the results that its checks had in that run, its log, and its exchange. */
export function StepDetails({ run, step, result, isInOwnTab }: StepDetailsProps): ReactNode {
  const showsVariables = useRunner((state) => state.showsVariables);
  const { id, exchange, outcome, error, attempts = 1, log = [] } = result;
  const entry = useWorkspace((state) => state.byId.get(id));
  const [pane, setPane] = useState<string>();
  const opened = useCall('exchange.open', exchange === undefined ? undefined : { id: exchange }, { stamp: useStamp() });
  const summary = opened.answers?.id === exchange ? opened.value : undefined;
  const failure = opened.stale ? undefined : opened.error;
  // The request is loaded because the inspector's menus depend on its service and its checks.
  useEffect(() => {
    if (entry) loadDocument(entry.id).catch(logAndContinue('Loading the request of a step'));
  }, [entry]);

  const startsOnChecks = !error && (outcome === 'failed' || result.warnings);
  const content = (): ReactNode => {
    if (summary)
      return (
        <>
          {error && error.message !== summary.error?.message && (
            <div className="banner" role="alert">
              <ErrorText error={error} />
            </div>
          )}
          <Exchange
            key={summary.id}
            subject={{ request: id, summary }}
            verdicts={{ verdict: result }}
            pane={pane ?? (startsOnChecks ? 'checks' : undefined)}
            onPane={setPane}
          />
          {log.length > 0 && (
            <div className="dock" tabIndex={0}>
              <Log lines={log} />
            </div>
          )}
        </>
      );
    if (exchange !== undefined && !failure) return <Busy />;
    return (
      <div className="page stack" tabIndex={0}>
        <StepOutcome result={result} />
        {failure && <ErrorText error={failure} />}
      </div>
    );
  };
  const rows = rowsOf(result);
  const rowFolder = result.tables?.at(-1);
  const actions = [
    { label: 'Run from here', run: () => runFromHere(id, rows) },
    rowFolder !== undefined && {
      label: 'Run this row again',
      run: () => startRun(rowFolder === '' ? run.ids : [rowFolder], { rows }),
    },
  ];
  return (
    <section className="fill" aria-label="Step">
      <div className="toolbar line">
        <span className="line step-heading">
          <OutcomeIcon outcome={outcome} />
          <h2 className="cut" title={[...result.folders, result.name].join(' / ')}>
            {stepTitle(result)}
          </h2>
          <GroovyChip id={id} />
          {attempts > 1 && <Chip>{plural(attempts, 'try', 'tries')}</Chip>}
        </span>
        {entry && !isInOwnTab && (
          <Button look="link" onClick={() => openStep(run, step, summary?.id)}>
            Open the {entry.isScript ? nounOf(entry) : 'request'}
            {!entry.isScript && isOnFolderRow(result) && ' on this row'}
          </Button>
        )}
        <Button
          look="quiet"
          aria-label="Show variables"
          aria-pressed={showsVariables}
          onClick={() => useRunner.setState({ showsVariables: !showsVariables })}
        >
          Variables
        </Button>
        {entry && <IconButton icon={Ellipsis} label="Step actions" onClick={(event) => showMenu(event, actions)} />}
      </div>
      <Reason run={run} result={result} />
      {showsVariables ? <StepVariables run={run.id} step={step} /> : content()}
    </section>
  );
}
