import { create } from 'zustand';
import type { HistoryEntry } from '#shared/contract/history';
import { useCall } from '../state/use-call';
import { useIsEditorLoaded } from '../editor/code-editor';

const useChanges = create<{ count: number }>(() => ({ count: 0 }));

export function historyChanged(): void {
  useChanges.setState(({ count }) => ({ count: count + 1 }));
}

export function useHistory(search?: string): HistoryEntry[] | undefined {
  const input = useIsEditorLoaded() ? { search } : undefined;
  return useCall('history.list', input, { stamp: useChanges().count, delay: 60 }).value;
}
