import type { ReactNode } from 'react';
import { openTab } from '../../state/tabs';
import { Button, Chip } from '../../ui/controls';
import { bridgeTab, useBridge } from '../../state/bridge';

/** The status bar shows this link, because the bridge keeps running when its tab is closed. */
export function BridgeStatus(): ReactNode {
  const running = useBridge((state) => state.running);
  return (
    running && (
      <Button look="link" onClick={() => openTab(bridgeTab)}>
        Bridge on :{running.port}
      </Button>
    )
  );
}

/** Shows in the bridge's row of the sidebar whether it is running. */
export function BridgeState(): ReactNode {
  const port = useBridge((state) => state.running?.port);
  if (port === undefined) return <Chip>stopped</Chip>;
  return (
    <>
      <span className="dot ok" />
      <span className="mono dim">:{port}</span>
    </>
  );
}
