import { create } from 'zustand';
import type { Deployment, MockStatus } from '#shared/contract/mocks';
import { call, listen } from '../../state/connection';
import { attempt } from '../../ui/toasts';
import { useWorkspace } from '../../state/workspace';
import { toolTab } from '../../state/tab-kinds';

export const serviceManagerTab = toolTab('mocks');

export const useMocks = create<MockStatus>(() => ({ deployments: [], calls: [] }));

export const deploymentOf = (id: string): Deployment | undefined =>
  useMocks.getState().deployments.find((each) => each.id === id);

export const useDeployment = (id: string): Deployment | undefined => useMocks(() => deploymentOf(id));

let lastAsked = 0;

export async function refreshMocks(): Promise<void> {
  const asked = ++lastAsked;
  const status = await call('mocks.status', {});
  if (asked === lastAsked) useMocks.setState(status);
}

export function watchMocks(): void {
  listen(({ type }) => type === 'mocks-changed' && attempt(refreshMocks));
  useWorkspace.subscribe(({ root, stamp, entries }, before) => {
    if (root !== before.root) {
      lastAsked++;
      useMocks.setState({ deployments: [], calls: [] });
    }
    // Asking starts the mocks' thread, which a workspace with none need not pay for.
    const matters = entries.some(({ kind }) => kind === 'mock') || useMocks.getState().deployments.length > 0;
    if (stamp !== before.stamp && matters) attempt(refreshMocks);
  });
}
