import type { ReactNode } from 'react';
import { Chip } from '../../ui/controls';
import { useBridge } from './store';

/** For the sidebar, because the bridge goes on when its tab is closed. */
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
