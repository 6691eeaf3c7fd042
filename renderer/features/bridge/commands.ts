import type { Command } from '../../app/commands';
import { openBridge, stopBridge } from './actions';
import { useBridge } from './store';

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
