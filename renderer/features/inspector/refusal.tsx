import type { ReactNode } from 'react';
import type { VariableSource } from '#shared/contract/exchanges';
import type { ErrorData } from '#shared/errors';
import { send, sendAfter } from '../../actions/send';
import { AllowFile } from '../../parts/allow-file';
import { useDocuments, fileAt } from '../../state/documents';
import { openTab } from '../../state/tabs';
import { useTarget } from '../../state/targets';
import { useCall } from '../../state/use-call';
import { useStamp, useWorkspace } from '../../state/workspace';
import { Button } from '../../ui/controls';
import { Failed } from '../../ui/states';
import type { Reveal } from './show-in-request';
import { GroovyRemedy } from '../../parts/groovy-remedy';

/** The request that captures a variable. Open requests come first, because their captures may not be saved yet. */
function useVariableSource(id: string, variable: string | undefined): VariableSource | undefined {
  const target = useTarget(id);
  const open = useDocuments(({ documents }) =>
    Object.keys(documents).find(
      (each) => each !== id && fileAt('request', each)?.captures?.some((capture) => capture.variable === variable),
    ),
  );
  const input = variable === undefined || open !== undefined ? undefined : { target, variable };
  // If the search fails, the refusal still has its general advice.
  const saved = useCall('exchange.variableSource', input, { stamp: useStamp() });
  if (open !== undefined) return { id: open, name: fileAt('request', open)?.name ?? open };
  return input && saved.answers?.variable === variable ? saved.value : undefined;
}

/** Says why the request `id` was not sent, and offers the next step. */
export function Refusal({ id, error, onReveal }: { id: string; error: ErrorData; onReveal: Reveal }): ReactNode {
  const { line, column, file, variable, header } = error;
  const source = useVariableSource(id, variable);
  const owner = useWorkspace(({ byId }) => byId.get(file ?? '')?.name);
  const hint = source ? `It is captured from the response to ${source.name}. Send that request first.` : error.hint;
  return (
    <Failed error={{ ...error, hint, file: header ? undefined : file }}>
      {header && (
        <p className="dim">
          It is used in the SOAP header {header}
          {owner && `, which this request inherits from ${owner}`}.
        </p>
      )}
      <AllowFile error={error} label="Allow this file and send" onAllowed={() => send(id)} />
      <GroovyRemedy error={error} />
      {source && (
        <div className="line wrap">
          <Button look="primary" onClick={() => sendAfter(source, id)}>
            Send {source.name}, then this request
          </Button>
          <Button onClick={() => openTab(source.id)}>Open {source.name}</Button>
        </div>
      )}
      <p className="line dim">
        Nothing was sent.{' '}
        {header && (
          <Button look="link" onClick={() => openTab(file ?? id, { pane: 'headers' })}>
            Show the header
          </Button>
        )}
        {line && !file && (
          <Button look="link" onClick={() => onReveal({ line, column })}>
            Show it in the XML
          </Button>
        )}
      </p>
    </Failed>
  );
}
