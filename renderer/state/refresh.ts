import type { Entry } from '#shared/contract/workspace';
import { toErrorData } from '#shared/errors';
import { call } from './connection';
import { removeTab } from './tabs';
import { documentAt, inTurn, isDirty, isDraft, patchDocument, putDocument, useDocuments } from './documents';
import { loadOutlines } from './outlines';
import { useWorkspace } from './workspace';

export function showEntries(entries: Entry[]): void {
  const { byId: before, stamp } = useWorkspace.getState();
  const changed = entries.filter(({ id, revision, definition, table, error }) => {
    const known = before.get(id);
    if (known?.table !== table) return true;
    return known?.revision !== revision || known.definition !== definition || known.error?.message !== error?.message;
  });
  if (changed.length === 0 && entries.length === before.size) return;
  // Requests inherit from every other kind of file. A file that was removed may have been of any kind.
  const affectsInheritance = entries.length < before.size || changed.some(({ kind }) => kind !== 'request');
  useWorkspace.setState({
    entries,
    byId: new Map(entries.map((entry) => [entry.id, entry])),
    stamp: affectsInheritance ? stamp + 1 : stamp,
  });
  if (affectsInheritance) loadOutlines();
}

/** Reloads each open document whose file has changed, unless that would lose an edit. */
export async function followDisk(): Promise<void> {
  const { byId } = useWorkspace.getState();
  for (const [id, known] of Object.entries(useDocuments.getState().documents)) {
    const isUpToDate = byId.get(id)?.revision === known?.revision && !known?.clash && known?.saved;
    if (isDraft(id) || isUpToDate) continue;
    const file = await call('workspace.read', { id }).catch(toErrorData);
    const document = documentAt(id);
    if (!document) continue;
    if ('content' in file) {
      const hasSameContent = JSON.stringify(file.content) === JSON.stringify(document.content);
      if (hasSameContent || !isDirty(document)) {
        patchDocument(id, {
          content: file.content,
          saved: file.content,
          revision: file.revision,
          clash: undefined,
          saveError: undefined,
        });
      } else if (file.revision === document.revision) {
        patchDocument(id, { saved: file.content, clash: undefined, saveError: undefined });
      } else {
        patchDocument(id, { clash: 'changed', saveError: undefined });
      }
    } else if (isDirty(document)) {
      patchDocument(id, file.code === 'not-found' ? { clash: 'deleted' } : { saveError: file });
    } else {
      putDocument(id, undefined);
      if (file.code === 'not-found') removeTab(id);
    }
  }
}

export function refresh(): Promise<void> {
  return inTurn(async () => {
    showEntries(await call('workspace.list', {}));
    await followDisk();
  });
}
