import type { Entry, TypedFile } from '#shared/contract/workspace';
import { listOf } from '#shared/text';
import type { EnvironmentFile, FileKind } from '#shared/workspace/files';
import { directoryOf, foldersAbove, kindOf, workspaceId } from '#shared/workspace/ids';
import { call } from '../state/connection';
import { openTab, removeTab, renameTabs, useTabs } from '../state/tabs';
import { askText } from '../ui/dialogs';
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
import { offerUndo } from './sidebar-undo';
import { turnToPanel, type PanelId } from '../state/panels';
import { followRename } from './step-references';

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

/** Creates a file, and leaves the sidebar on the panel that it shows. */
export async function storeFile(file: TypedFile, parent?: string): Promise<string> {
  const id = await call('workspace.create', { file, parent });
  await refresh();
  setExpanded(foldersAbove(id), true);
  return id;
}

/** Creates a file, and shows it in the sidebar. */
export async function createFile(file: TypedFile, parent?: string): Promise<string> {
  const id = await storeFile(file, parent);
  const panel = panelsByKind[file.kind];
  if (panel) turnToPanel(panel);
  return id;
}

export function createFolder(name: string, parent?: string): Promise<string> {
  return createFile({ kind: 'folder', content: { name, position: lastPosition(parent) } }, parent);
}

/** The name, with a number after it if one of the others has it already. */
export function freeName(name: string, others: readonly Entry[]): string {
  const taken = new Set(others.map((other) => other.name));
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name} ${count}`;
  return free;
}

export async function newFolder(parent: string | undefined): Promise<void> {
  const name = await askText({ title: parent ? 'New folder' : 'New collection', label: 'Name', submit: 'Create' });
  if (name) await createFolder(name, parent);
}

/** Open documents and tabs follow what moves, unsaved edits included. */
export async function move(
  id: string,
  changes: { name?: string; parent?: string | null; position?: number | null },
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
    const before = nameOf(id);
    await move(id, { name });
    if (kindOf(id) === 'request' || kindOf(id) === 'folder') await followRename(parentOf(id), before, name);
  }
}

export function folderChoices(): [id: string, path: string][] {
  const { entries, byId } = useWorkspace.getState();
  const pathOf = (id: string): string => [...foldersAbove(id), id].map((each) => byId.get(each)?.name).join(' / ');
  return entries
    .filter(({ kind }) => kind === 'folder')
    .map(({ id }): [string, string] => [id, pathOf(id)])
    .sort((a, b) => a[1].localeCompare(b[1]));
}

export async function duplicate(id: string): Promise<void> {
  await saveChangedSettings();
  const siblings = childrenOf(parentOf(id));
  const index = siblings.findIndex((each) => each.id === id);
  const isInFolder = index >= 0;
  const own = siblings[index]?.position;
  const next = siblings[index + 1]?.position;
  const copy = await call('workspace.duplicate', {
    id,
    name: freeName(`${nameOf(id)} copy`, isInFolder ? siblings : useWorkspace.getState().entries),
    position: own === undefined ? undefined : (own + (next ?? own + 2)) / 2,
  });
  await refresh();
  if (kindOf(copy) !== 'folder') openTab(copy);
  if (kindOf(copy) !== 'environment') return;
  const { content }: { content: Pick<EnvironmentFile, 'name' | 'secrets'> } = await loadDocument(copy);
  if (content.secrets?.length) notify('The values of its secrets were not copied. Enter them for the new environment.');
}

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
  try {
    for (const id of ids) restores.push(await removeOne(id));
  } finally {
    await refresh();
    offerUndo('removal', `Deleted ${listOf(names.slice(0, restores.length), 'and', 3)}.`, restores);
  }
}
