import { create } from 'zustand';
import type { Entry } from '#shared/contract/workspace';
import type { ErrorData } from '#shared/errors';
import { directoryOf, folderFileName, inOrder } from '#shared/workspace/ids';

interface WorkspaceState {
  root?: string;
  isSamples?: boolean;
  entries: Entry[];
  byId: Map<string, Entry>;
  /** Rises whenever something that requests inherit has changed. */
  stamp: number;
  /** The sidebar's open rows. */
  expanded: ReadonlySet<string>;
  /** Why no workspace at all could be opened. */
  failure?: ErrorData;
  disconnected?: boolean;
}

export const useWorkspace = create<WorkspaceState>(() => ({
  entries: [],
  byId: new Map(),
  stamp: 0,
  expanded: new Set(),
}));

export const useStamp = (): number => useWorkspace((state) => state.stamp);

export function touch(): void {
  useWorkspace.setState(({ stamp }) => ({ stamp: stamp + 1 }));
}

export function setExpanded(keys: readonly string[], open: boolean): void {
  useWorkspace.setState(({ expanded }) => ({
    expanded: new Set(open ? [...expanded, ...keys] : [...expanded].filter((key) => !keys.includes(key))),
  }));
}

export function parentOf(id: string): string | undefined {
  const directory = directoryOf(id.endsWith(`/${folderFileName}`) ? directoryOf(id) : id);
  return directory.includes('/') ? `${directory}/${folderFileName}` : undefined;
}

export function childrenOf(parent: string | undefined): Entry[] {
  return useWorkspace
    .getState()
    .entries.filter(({ id, kind }) => (kind === 'request' || kind === 'folder') && parentOf(id) === parent)
    .sort(inOrder);
}

export function lastPosition(parent: string | undefined): number {
  return Math.floor(childrenOf(parent).reduce((most, { position = 0 }) => Math.max(most, position), 0)) + 1;
}
