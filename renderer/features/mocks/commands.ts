import type { Command } from '../../state/commands';
import { openTab } from '../../state/tabs';
import { deployDescriptor, newMock } from './deploying';
import { serviceManagerTab } from './store';

export const mockCommands: Command[] = [
  { id: 'new-mock', menu: 'File', title: 'New mock…', run: newMock },
  { id: 'deploy-descriptor', menu: 'File', title: 'Deploy a descriptor as a mock…', run: deployDescriptor },
  { id: 'service-manager', menu: 'View', title: 'All mocks', run: () => openTab(serviceManagerTab) },
];
