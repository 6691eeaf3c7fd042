import './bridge.css';
import type { ReactNode } from 'react';
import { Split } from '../../ui/panes';
import { Boundary, Empty, ErrorText } from '../../ui/states';
import { BridgeForm } from './bridge-form';
import { RelayedCallDetails } from './call-details';
import { useBridge } from '../../state/bridge';
import { TrafficList } from './traffic-list';

function NoTraffic({ url }: { url: string | undefined }): ReactNode {
  if (url === undefined) {
    return (
      <Empty title="Put Lather between a client and its service">
        The bridge records what the two say to each other, explains where they disagree, and can repair it on the way.
        Give the service's address as the target, and start it.
      </Empty>
    );
  }
  return (
    <Empty title="Waiting for a client">
      <p className="dim">
        Point it at <code>{url}</code>, or at <code>{url}/?wsdl</code> if it reads the WSDL. Its calls appear here as
        they pass.
      </p>
    </Empty>
  );
}

export function BridgeTab(): ReactNode {
  const { rows, chosen, running, error } = useBridge();
  const shown = rows.find(({ number }) => number === chosen) ?? rows[0];
  return (
    <section className="fill" aria-label="Bridge">
      <BridgeForm />
      {error && (
        <div className="banner" role="alert">
          <ErrorText error={error} />
        </div>
      )}
      {shown ? (
        <Split id="bridge" firstSize="30%">
          <TrafficList rows={rows} shown={shown} />
          <Boundary>
            <RelayedCallDetails row={shown} />
          </Boundary>
        </Split>
      ) : (
        <NoTraffic url={running?.url} />
      )}
    </section>
  );
}
