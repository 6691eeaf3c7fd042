import { create } from 'zustand';
import { call } from '../../state/connection';
import { openTab } from '../../state/tabs';
import { openWorkspace } from '../../actions/open-workspace';
import { useWorkspace } from '../../state/workspace';

export const useSamples = create<{ port?: number }>(() => ({}));

async function startSamples(): Promise<{ root: string; firstRequest: string }> {
  const started = await call('samples.start', {});
  useSamples.setState({ port: started.port });
  return started;
}

async function stopSamples(): Promise<void> {
  await call('samples.stop', {});
  useSamples.setState({ port: undefined });
}

export async function openSamples(): Promise<void> {
  const { root, firstRequest } = await startSamples();
  await openWorkspace(root);
  if (useWorkspace.getState().byId.has(firstRequest)) openTab(firstRequest);
}

export async function startSamplesIfNeeded(): Promise<void> {
  if (useWorkspace.getState().isSamples && useSamples.getState().port === undefined) await startSamples();
}

export async function toggleSamples(): Promise<void> {
  if (useSamples.getState().port === undefined) await startSamples();
  else await stopSamples();
}
