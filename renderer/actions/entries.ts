import type { TypedFile } from '#shared/contract/workspace';
import { listOf } from '#shared/text';
import type { EnvironmentFile, FileKind } from '#shared/workspace/files';
import { directoryOf, foldersAbove, kindOf, workspaceId } from '#shared/workspace/ids';
import { call } from '../state/connection';
import { openTab, removeTab, renameTabs, useTabs } from '../state/tabs';
import { askText } from '../ui/dialogs';
import { search } from '../ui/search-dialog';
import { notify } from '../ui/toasts';
import { chooseEnvironment, useVariables } from '../state/variables';
import {
  documentAt,
  edit,
  saveChangedSettings,
  inTurn,
  loadDocument,
  patchDocument,
  putDocument,
  useDocuments,
} from '../state/documents';
import { refresh, showEntries } from '../state/refresh';
import { childrenOf, lastPosition, parentOf, setExpanded, useWorkspace } from '../state/workspace';
import { turnToPanel, type PanelId } from '../state/panels';

export const nameOf = (id: string): string =>
  documentAt(id)?.content.name ?? useWorkspace.getState().byId.get(id)?.name ?? id;

/** Whether `other` is the entry or lies inside it. */
export function covers(id: string, other: string): boolean {
  return other === id || (kindOf(id) === 'folder' && other.startsWith(`${directoryOf(id)}/`));
}

const panelsByKind: Partial<Record<FileKind, PanelId>> = {
  request: 'requests',
  folder: 'requests',
  service: 'services',
  mock: 'mocks',
};

export async function createFile(file: TypedFile, parent?: string): Promise<string> {
  const id = await call('workspace.create', { file, parent });
  await refresh();
  setExpanded(foldersAbove(id), true);
  const panel = panelsByKind[file.kind];
  if (panel) turnToPanel(panel);
  return id;
}

export function createFolder(name: string, parent?: string): Promise<string> {
  return createFile({ kind: 'folder', content: { name, position: lastPosition(parent) } }, parent);
}

export async function newFolder(parent: string | undefined): Promise<void> {
  const name = await askText({ title: parent ? 'New folder' : 'New collection', label: 'Name', submit: 'Create' });
  if (name) await createFolder(name, parent);
}

/** Open documents and tabs follow what moves, unsaved edits included. */
async function move(
  id: string,
  changes: { name?: string; parent?: string | null; position?: number },
): Promise<string> {
  await saveChangedSettings();
  await refresh();
  return inTurn(async () => {
    const moved = await call('workspace.move', { id, ...changes });
    const [{ content, revision }, entries] = await Promise.all([
      call('workspace.read', { id: moved }),
      call('workspace.list', {}),
    ]);
    const follow = (other: string): string => {
      if (other === id) return moved;
      return covers(id, other) ? directoryOf(moved) + other.slice(directoryOf(id).length) : other;
    };
    useDocuments.setState(({ documents }) => ({
      documents: Object.fromEntries(Object.entries(documents).map(([each, document]) => [follow(each), document])),
    }));
    renameTabs(follow);
    useWorkspace.setState(({ expanded }) => ({
      expanded: new Set([...Array.from(expanded, follow), ...foldersAbove(moved)]),
    }));
    const document = documentAt(moved);
    if (document && !document.clash)
      patchDocument(moved, {
        content: { ...content, ...document.content, name: content.name, position: content.position },
        saved: content,
        revision,
      });
    showEntries(entries);
    return moved;
  });
}

export async function rename(id: string): Promise<void> {
  const name = await askText({ title: 'Rename', label: 'Name', value: nameOf(id), submit: 'Rename' });
  if (!name) return;
  if (id === workspaceId) {
    await loadDocument(id);
    edit(id, { name });
  } else {
    await move(id, { name });
  }
}

/** Puts an entry before the sibling at `index` in a folder. Only its own file changes, if the others have positions. */
export async function placeAt(id: string, parent: string | undefined, index: number): Promise<string> {
  let siblings = childrenOf(parent);
  const above = siblings[index - 1];
  const below = siblings[index];
  if (above && (above.position === undefined || above.position === below?.position)) {
    for (const [at, sibling] of siblings.entries())
      if (!sibling.error && sibling.position !== at + 1) await move(sibling.id, { position: at + 1 });
    siblings = childrenOf(parent);
  }
  const position = positionBetween(siblings[index - 1]?.position, siblings[index]?.position);
  return move(id, { parent: parent ?? null, position });
}

export async function step(id: string, by: -1 | 1): Promise<void> {
  const siblings = childrenOf(parentOf(id));
  const own = siblings.findIndex((each) => each.id === id);
  if (own >= 0 && siblings[own + by]) await placeAt(id, parentOf(id), by > 0 ? own + 2 : own - 1);
}

export function folderChoices(): [id: string, path: string][] {
  const { entries, byId } = useWorkspace.getState();
  const pathOf = (id: string): string => [...foldersAbove(id), id].map((each) => byId.get(each)?.name).join(' / ');
  return entries
    .filter(({ kind }) => kind === 'folder')
    .map(({ id }): [string, string] => [id, pathOf(id)])
    .sort((a, b) => a[1].localeCompare(b[1]));
}

/** Moves entries to the end of a folder, in their order. */
export async function moveInto(ids: readonly string[], parent: string | undefined): Promise<void> {
  for (const id of ids) await placeAt(id, parent, childrenOf(parent).length);
}

/** Moves entries to the end of a folder, and offers to put them back. */
export async function moveWithUndo(ids: readonly string[], parent: string | undefined): Promise<void> {
  const { byId } = useWorkspace.getState();
  const returns: (() => Promise<string>)[] = [];
  for (const id of ids) {
    const moved = await placeAt(id, parent, childrenOf(parent).length);
    returns.push(() => move(moved, { parent: parentOf(id) ?? null, position: byId.get(id)?.position }));
  }
  const undo = async (): Promise<void> => {
    for (const moveBack of returns) await moveBack();
  };
  notify(
    `Moved ${listOf(
      ids.map((id) => byId.get(id)?.name ?? id),
      'and',
      3,
    )}.`,
    { label: 'Undo', run: undo },
  );
}

export async function moveTo(...ids: string[]): Promise<void> {
  const isOutside = ([folder]: [string, string]): boolean => !ids.some((id) => covers(id, folder));
  const folders = [['', 'The top level'], ...folderChoices().filter(isOutside)];
  const chosen = await search(
    'Move to',
    folders.map(([value = '', label = '']) => ({ group: 'Folders', label, value })),
  );
  if (chosen !== undefined) await moveWithUndo(ids, chosen || undefined);
}

export async function duplicate(id: string): Promise<void> {
  await saveChangedSettings();
  const siblings = childrenOf(parentOf(id));
  const index = siblings.findIndex((each) => each.id === id);
  const own = siblings[index]?.position;
  const next = siblings[index + 1]?.position;
  const copy = await call('workspace.duplicate', {
    id,
    name: `${nameOf(id)} copy`,
    position: own === undefined ? undefined : (own + (next ?? own + 2)) / 2,
  });
  await refresh();
  if (kindOf(copy) !== 'folder') openTab(copy);
  if (kindOf(copy) !== 'environment') return;
  const { content }: { content: Pick<EnvironmentFile, 'name' | 'secrets'> } = await loadDocument(copy);
  if (content.secrets?.length) notify('The values of its secrets were not copied. Enter them for the new environment.');
}

interface Removal {
  root?: string;
  restore: () => Promise<void>;
}

const removals = new Set<Removal>();

/** Gives the way to bring it back, with its tabs and its unsaved edits. */
async function removeOne(id: string): Promise<() => Promise<void>> {
  const tabs = useTabs.getState().tabs.filter((tab) => covers(id, tab.id));
  const documents = Object.entries(useDocuments.getState().documents).filter(([each]) => covers(id, each));
  const wasInUse = useVariables.getState().environment === id;
  const ticket = await inTurn(async () => {
    const given = await call('workspace.remove', { id });
    for (const tab of tabs) removeTab(tab.id);
    for (const [each] of documents) putDocument(each, undefined);
    return given;
  });
  return async () => {
    await call('workspace.restore', { ticket });
    for (const [each, document] of documents) putDocument(each, document);
    if (tabs.length > 0 || wasInUse) await refresh();
    if (wasInUse && useVariables.getState().environment === undefined) await chooseEnvironment(id);
    for (const tab of tabs) openTab(tab.id, tab);
  };
}

/** One Undo brings back all that were deleted, also if a later one could not be. */
export async function remove(...ids: string[]): Promise<void> {
  const names = ids.map(nameOf);
  // A file that cannot be saved shows that on its own tab, and must still be removable.
  await saveChangedSettings().catch(() => undefined);
  const restores: (() => Promise<void>)[] = [];
  const removal: Removal = {
    root: useWorkspace.getState().root,
    restore: async () => {
      for (const restore of restores.toReversed()) {
        await restore();
        restores.pop();
      }
      removals.delete(removal);
      await refresh();
    },
  };
  try {
    for (const id of ids) restores.push(await removeOne(id));
  } finally {
    await refresh();
    if (restores.length > 0) {
      removals.add(removal);
      notify(`Deleted ${listOf(names.slice(0, restores.length), 'and', 3)}.`, { label: 'Undo', run: removal.restore });
    }
  }
}

export async function undoRemoval(): Promise<void> {
  const last = [...removals].findLast(({ root }) => root === useWorkspace.getState().root);
  if (last) await last.restore();
  else notify('Nothing has been deleted.');
}

function positionBetween(low: number | undefined, high: number | undefined): number {
  if (low === undefined) return (high ?? 2) - 1;
  return high === undefined ? Math.floor(low) + 1 : (low + high) / 2;
}
