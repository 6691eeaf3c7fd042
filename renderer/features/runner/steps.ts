import type { RequestFile } from '#shared/workspace/files';
import type { Step } from '#shared/workspace/step';
import { openTab } from '../../state/tabs';
import { askText } from '../../ui/dialogs';
import { parseNumber, unlessEmpty } from '../../parts/parse';
import { documentAt, edit, fileAt, isDirty, loadDocument, saveDocument } from '../../state/documents';
import { createFile } from '../../actions/entries';
import { refresh } from '../../state/refresh';
import { lastPosition, useWorkspace } from '../../state/workspace';

/** Returns the step settings including unsaved edits, because a run uses those too. */
export function stepOf(id: string): Step | undefined {
  if (!documentAt(id)) return useWorkspace.getState().byId.get(id)?.step;
  return (fileAt('request', id) ?? fileAt('folder', id))?.step;
}

export function changeStep(id: string, changes: Step): void {
  edit(id, { step: unlessEmpty({ ...stepOf(id), ...changes }) });
}

/** Saves the change at once, unless the file has other unsaved edits. */
export async function setEnabled(id: string, enabled: boolean): Promise<void> {
  const hadEdits = isDirty(await loadDocument(id));
  changeStep(id, { enabled: enabled ? undefined : false });
  if (hadEdits) return;
  await saveDocument(id);
  await refresh();
}

function createStep(parent: string, step: Pick<RequestFile, 'name' | 'kind' | 'step'>): Promise<string> {
  const content = { ...step, position: lastPosition(parent), script: '', envelope: '' };
  return createFile({ kind: 'request', content }, parent);
}

export async function newScriptStep(parent: string): Promise<void> {
  const name = await askText({ title: 'New script step', label: 'Name', submit: 'Create' });
  if (name) openTab(await createStep(parent, { name, kind: 'script' }));
}

export async function newWait(parent: string): Promise<void> {
  const typed = await askText({ title: 'New wait', label: 'Seconds', value: '1', submit: 'Create' });
  if (typed) await createStep(parent, { name: 'Wait', kind: 'wait', step: { wait: parseNumber(typed, 0) } });
}
