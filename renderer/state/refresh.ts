import type { Entry } from '#shared/contract/workspace';
import { toErrorData } from '#shared/errors';
import { call } from './connection';
import { removeTab } from './tabs';
import { documentAt, inTurn, isDirty, isDraft, patchDocument, putDocument, useDocuments } from './documents';
import { loadOutlines } from './outlines';
import { useWorkspace } from './workspace';

export function showEntries(entries: Entry[]): void {
  const { byId: before, stamp } = useWorkspace.getState();
  const changed = entries.filter(({ id, revision, definition, error }) => {
    const known = before.get(id);
    return known?.revision !== revision || known.definition !== definition || known.error?.message !== error?.message;
  });
  if (changed.length === 0 && entries.length === before.size) return;
  const inherited = entries.length < before.size || changed.some(({ kind }) => kind !== 'request');
  useWorkspace.setState({
    entries,
    byId: new Map(entries.map((entry) => [entry.id, entry])),
    stamp: stamp + Number(inherited),
  });
  if (inherited) loadOutlines();
}

/** Takes in what is on disk. An open document follows its file, unless that would lose an edit. */
export async function followDisk(): Promise<void> {
  const { byId } = useWorkspace.getState();
  for (const [id, known] of Object.entries(useDocuments.getState().documents)) {
    if (isDraft(id) || (byId.get(id)?.revision === known?.revision && !known?.clash && known?.saved)) continue;
    const file = await call('workspace.read', { id }).catch(toErrorData);
    const document = documentAt(id);
    if (!document) continue;
    if ('content' in file) {
      const agrees = JSON.stringify(file.content) === JSON.stringify(document.content);
      if (agrees || !isDirty(document))
        patchDocument(id, {
          content: file.content,
          saved: file.content,
          revision: file.revision,
          clash: undefined,
          saveError: undefined,
        });
      else
        patchDocument(
          id,
          file.revision === document.revision
            ? { saved: file.content, clash: undefined, saveError: undefined }
            : { clash: 'changed', saveError: undefined },
        );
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
