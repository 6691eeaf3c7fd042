import type { Command } from '../../state/commands';
import { openEnvironments, switchEnvironment } from './actions';

export const environmentCommands: Command[] = [
  { id: 'environments', menu: 'View', title: 'Environments side by side', run: openEnvironments },
  { id: 'switch-environment', menu: 'Request', title: 'Switch the environment…', run: switchEnvironment },
];
