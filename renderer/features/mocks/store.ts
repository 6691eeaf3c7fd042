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

/** Numbers the status requests, so that an answer that is out of date can be ignored. */
let latestRequest = 0;

export async function refreshMocks(): Promise<void> {
  latestRequest++;
  const request = latestRequest;
  const status = await call('mocks.status', {});
  if (request === latestRequest) useMocks.setState(status);
}

export function watchMocks(): void {
  listen(({ type }) => {
    if (type === 'mocks-changed') attempt(refreshMocks);
  });
  useWorkspace.subscribe(({ root, stamp, entries }, before) => {
    if (root !== before.root) {
      latestRequest++;
      useMocks.setState({ deployments: [], calls: [] });
    }
    // A status request starts the mocks' thread, which a workspace with no mocks does not need.
    const hasMocks = entries.some(({ kind }) => kind === 'mock') || useMocks.getState().deployments.length > 0;
    if (stamp !== before.stamp && hasMocks) attempt(refreshMocks);
  });
}
