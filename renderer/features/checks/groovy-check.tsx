import { useEffect, useId, useState, type ReactNode } from 'react';
import { toErrorData, type ErrorData } from '#shared/errors';
import { checkMessage, type CheckResult, type StepVerdict } from '#shared/runs';
import { withGroovyConsent } from '../../actions/groovy-consent';
import { GroovyEditor } from '../../parts/groovy-editor';
import { call, startJob, type Job } from '../../state/connection';
import { saveChangedSettings } from '../../state/documents';
import { showScriptLine } from '../../state/script-line';
import { targetOf } from '../../state/targets';
import { Button } from '../../ui/controls';
import { ErrorText, Spinner } from '../../ui/states';
import { CheckLog, Failure } from './check-results';

interface GroovyCheckProps {
  /** The file that has the check. */
  id: string;
  script: string;
  onChange: (script: string) => void;
  /** The response that is shown, if there is one. */
  exchange: string | undefined;
  /** Its result when the request was sent. */
  result: CheckResult | undefined;
}

interface Trial {
  script: string;
  exchange: string;
  verdict?: StepVerdict;
  error?: ErrorData;
}

/** A Groovy check and its result. Unlike other checks it runs only when asked, because half a script may do harm. */
export function GroovyCheck({ id, script, onChange, exchange, result: sent }: GroovyCheckProps): ReactNode {
  const place = useId();
  const [job, setJob] = useState<Job>();
  const [lastTrial, setLastTrial] = useState<Trial>();
  // Leaving the pane ends the script, whose result would have nowhere to go.
  useEffect(() => () => job?.cancel(), [job]);

  const tryOn = async (response: string): Promise<void> => {
    const started = startJob(() => undefined);
    setJob(started);
    try {
      await saveChangedSettings();
      const verdict = await withGroovyConsent(undefined, () => {
        started.throwIfCancelled();
        return call('exchange.tryGroovy', { id: response, target: targetOf(id), script, job: started.id });
      });
      started.throwIfCancelled();
      setLastTrial({ script, exchange: response, verdict });
    } catch (error) {
      setLastTrial({ script, exchange: response, error: toErrorData(error) });
    } finally {
      started.end();
      setJob(undefined);
    }
  };

  const trial = lastTrial?.script === script && lastTrial.exchange === exchange ? lastTrial : undefined;
  const result = trial ? trial.verdict?.checks[0] : sent;
  const failure = result?.line ? { line: result.line, message: checkMessage(result) } : undefined;
  return (
    <>
      <div className="check-script groovy framed">
        <GroovyEditor
          label="Script of the check"
          value={script}
          onChange={onChange}
          place={place}
          failure={failure}
          hint="It can use messageExchange, context and log."
        />
      </div>
      {exchange !== undefined && (
        <div className="line wrap">
          <Button onClick={() => (job ? job.cancel() : tryOn(exchange))}>
            {job ? 'Cancel the check' : 'Try on this response'}
          </Button>
          {job && <Spinner />}
          {failure && (
            <Button look="link" onClick={() => showScriptLine(place, failure)}>
              Go to line {failure.line}
            </Button>
          )}
        </div>
      )}
      {trial?.verdict && (
        <p className="prose" role="status">
          {trial.verdict.outcome === 'passed' ? (
            <strong className="ok">It passes</strong>
          ) : (
            <strong className="error">It fails</strong>
          )}{' '}
          on the kept response, in which secrets are masked. Send the request for its verdict.{' '}
          <span className="warning">{trial.verdict.reason}</span>
        </p>
      )}
      {trial?.error && <ErrorText error={trial.error} />}
      {result?.outcome === 'failed' && <Failure result={result} />}
      {result && <CheckLog result={result} />}
    </>
  );
}
