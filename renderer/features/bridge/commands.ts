import type { Command } from '../../state/commands';
import { openBridge, stopBridge } from '../../actions/bridge';
import { useBridge } from '../../state/bridge';

export const bridgeCommands: Command[] = [
  { id: 'bridge', menu: 'View', title: 'Bridge', run: () => openBridge() },
  {
    id: 'stop-bridge',
    menu: 'Request',
    title: 'Stop the bridge',
    when: () => useBridge.getState().running !== undefined,
    run: stopBridge,
  },
];
