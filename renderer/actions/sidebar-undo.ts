import { refresh } from '../state/refresh';
import { useWorkspace } from '../state/workspace';
import { dismissUndoOffers, notify } from '../ui/toasts';

interface Change {
  kind: 'removal' | 'move';
  root?: string;
  undo: () => Promise<void>;
}

const changes = new Set<Change>();

/** Says what was done, and offers to take it back. `reversals` has one function for each entry, in the order of the change. */
export function offerUndo(kind: Change['kind'], message: string, reversals: (() => Promise<unknown>)[]): void {
  if (reversals.length === 0) return;
  const change: Change = {
    kind,
    root: useWorkspace.getState().root,
    undo: async () => {
      // A move that cannot be taken back must not stand in the way of older changes. A removal can be tried again.
      if (kind === 'move') changes.delete(change);
      for (const reverse of reversals.toReversed()) {
        await reverse();
        reversals.pop();
      }
      changes.delete(change);
      await refresh();
    },
  };
  changes.add(change);
  notify(message, { label: 'Undo', run: change.undo });
}

const ownChanges = (): Change[] => [...changes].filter(({ root }) => root === useWorkspace.getState().root);

export async function undoRemoval(): Promise<void> {
  const last = ownChanges().findLast(({ kind }) => kind === 'removal');
  if (last) await last.undo();
  else notify('Nothing has been deleted.');
}

export async function undoInSidebar(): Promise<void> {
  const last = ownChanges().at(-1);
  dismissUndoOffers();
  if (last) await last.undo();
  else notify('Nothing has been moved or deleted.');
}
