import { useEffect, useState, type ReactNode } from 'react';
import { logAndContinue } from '#shared/log';
import { stepTitle, type StepResult } from '#shared/runs';
import { plural } from '#shared/text';
import { openTab } from '../../state/tabs';
import { useCall } from '../../state/use-call';
import { Button, Chip } from '../../ui/controls';
import { Busy, ErrorText } from '../../ui/states';
import { OutcomeIcon } from '../checks/outcome-icon';
import { Exchange } from '../inspector/inspector';
import { loadDocument } from '../../state/documents';
import { useStamp, useWorkspace } from '../../state/workspace';
import { Log, StepOutcome } from './step-outcome';

/** Shows a step of a run: the results that its checks had in that run, its log, and its exchange. */
export function StepDetails({ result }: { result: StepResult }): ReactNode {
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
  return (
    <section className="fill" aria-label="Step">
      <div className="toolbar line">
        <OutcomeIcon outcome={outcome} />
        <h2 className="cut">{stepTitle(result)}</h2>
        {attempts > 1 && <Chip>{plural(attempts, 'try', 'tries')}</Chip>}
        <span className="grow" />
        {entry && (
          <Button look="link" onClick={() => openTab(id, summary ? { exchange } : {})}>
            Open the {entry.isScript ? 'script' : 'request'}
          </Button>
        )}
      </div>
      {content()}
    </section>
  );
}
