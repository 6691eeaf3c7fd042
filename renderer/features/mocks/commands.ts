import type { Command } from '../../app/commands';
import { openTab } from '../../app/tabs';
import { deployDescriptor, newMock } from './deploying';
import { serviceManagerTab } from './store';

export const mockCommands: Command[] = [
  { id: 'new-mock', menu: 'File', title: 'New mock…', run: newMock },
  { id: 'deploy-descriptor', menu: 'File', title: 'Deploy a descriptor as a mock…', run: deployDescriptor },
  { id: 'service-manager', menu: 'View', title: 'Service manager', run: () => openTab(serviceManagerTab) },
];
