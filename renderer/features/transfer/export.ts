import { workspaceId } from '#shared/workspace/ids';
import { call } from '../../state/connection';
import type { MenuEntry } from '../../ui/menu';
import { copyText } from '../../ui/toasts';
import { saveChangedSettings } from '../../state/documents';
import { pickPath } from '../../actions/pick-path';
import { useWorkspace } from '../../state/workspace';
import { targetOf } from '../../state/targets';
import { showSkipped } from './skipped-dialog';

/** Exports a folder or a request. With no id, it exports every collection. */
export async function exportTo(format: 'postman' | 'curl', id?: string): Promise<void> {
  const name = useWorkspace
    .getState()
    .byId.get(id ?? workspaceId)
    ?.name.replace(/[^\p{L}\p{N}_.-]+/gu, '-');
  const file = await pickPath({
    mode: 'save',
    title: 'Export',
    suggestedName: `${name}${format === 'postman' ? '.postman_collection.json' : '.sh'}`,
  });
  if (file === undefined) return;
  await saveChangedSettings();
  const skipped = await call('export.write', { ids: id ? [id] : [], format, file });
  await showSkipped(`Saved ${file}`, [], skipped);
}

export const exportMenu = (id?: string): MenuEntry[] => [
  { label: 'Export for Postman…', run: () => exportTo('postman', id) },
  { label: 'Export as curl commands…', run: () => exportTo('curl', id) },
];

export async function copyAsCurl(id: string): Promise<void> {
  await saveChangedSettings();
  await copyText(await call('export.curl', { target: targetOf(id) }));
}
