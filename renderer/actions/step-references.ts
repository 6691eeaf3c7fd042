import type { RequestFile } from '#shared/workspace/files';
import { edit, fileAt, isDirty, loadDocument, saveDocument } from '../state/documents';
import { childrenOf } from '../state/workspace';

function changesFor({ jump, callback, checks }: RequestFile, before: string, now: string): Partial<RequestFile> {
  const changes: Partial<RequestFile> = {};
  if (jump?.to === before) changes.jump = { ...jump, to: now };
  if (callback?.from === before) changes.callback = { ...callback, from: now };
  if (checks?.some(({ of }) => of === before))
    changes.checks = checks.map((check) => (check.of === before ? { ...check, of: now } : check));
  return changes;
}

/** Makes the steps of a folder follow a sibling that has been renamed. One with other unsaved edits is not saved. */
export async function followRename(parent: string | undefined, before: string, now: string): Promise<void> {
  const siblings = childrenOf(parent);
  if (siblings.some(({ name }) => name === before)) return;
  for (const { id } of siblings.filter(({ stepKind = '' }) => ['jump', 'check', 'callback'].includes(stepKind))) {
    const hadEdits = isDirty(await loadDocument(id));
    const file = fileAt('request', id);
    const changes = file ? changesFor(file, before, now) : {};
    if (Object.keys(changes).length === 0) continue;
    edit<'request'>(id, changes);
    if (!hadEdits) await saveDocument(id);
  }
}
