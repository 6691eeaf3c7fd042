import { useState, type ReactNode } from 'react';
import type { RequestFile } from '#shared/workspace/files';
import { serviceId } from '#shared/workspace/ids';
import type { Tab } from '#shared/workspace/session';
import { call } from '../state/connection';
import { openTab, removeTab, renameTabs, useTabs } from '../state/tabs';
import { Field, Input, Select } from '../ui/controls';
import { askChoice, Modal, showDialog, type Close } from '../ui/dialogs';
import {
  documentAt,
  hasOwnEdits,
  isDraft,
  patchDocument,
  putDocument,
  saveDocument,
  type OpenDocument,
  pendingEdits,
  untouched,
  useDocuments,
} from '../state/documents';
import { folderChoices, freeName, storeFile } from './entries';
import { childrenOf, lastPosition, useWorkspace } from '../state/workspace';
import { viewOf } from '../state/tab-kinds';
import { notify } from '../ui/toasts';

let lastFolder: string | undefined;

function SaveDialog({ request, close }: { request: RequestFile; close: Close<string> }): ReactNode {
  const [folders] = useState(folderChoices);
  const serviceName = useWorkspace((state) => state.byId.get(serviceId(request.service ?? ''))?.name) ?? 'Requests';
  const [name, setName] = useState(request.name);
  const suggested = folders.find(([, path]) => path === serviceName) ?? folders.find(([id]) => id === lastFolder);
  const [folder, setFolder] = useState(suggested?.[0]);
  const [collection, setCollection] = useState(serviceName);
  const free = folder === undefined ? name.trim() : freeName(name.trim(), childrenOf(folder));
  const save = async (): Promise<void> => {
    const newCollection = { name: collection.trim(), position: lastPosition(undefined) };
    const parent = folder ?? (await storeFile({ kind: 'folder', content: newCollection }));
    lastFolder = parent;
    const content = { ...request, name: free, position: lastPosition(parent) };
    close(await storeFile({ kind: 'request', content }, parent));
  };
  return (
    <Modal
      title="Save the request"
      close={close}
      submit={{ label: 'Save', run: save, disabled: !name.trim() || (!folder && !collection.trim()) }}
    >
      <Field
        label="Name"
        hint={free !== name.trim() && `That name is taken in this folder, so it is saved as ${free}.`}
      >
        <Input value={name} onChange={setName} />
      </Field>
      <Field label="Save in">
        <Select value={folder} onChange={setFolder} options={[[undefined, 'A new collection'], ...folders]} />
      </Field>
      {!folder && (
        <Field label="Collection">
          <Input value={collection} onChange={setCollection} />
        </Field>
      )}
    </Modal>
  );
}

/** Asks for a name and a folder, and gives the new file's id. */
export function saveAsRequest(request: RequestFile): Promise<string | undefined> {
  return showDialog<string>((close) => <SaveDialog request={request} close={close} />);
}

/** Gives the id that the tab has afterwards, or undefined if the user cancelled. */
export async function saveTab(id: string): Promise<string | undefined> {
  await Promise.allSettled(pendingEdits);
  const document = documentAt(id);
  if (document?.kind !== 'request' || !isDraft(id)) return saveDocument(id).then(() => id);
  const saved = await saveAsRequest(document.content);
  if (saved === undefined) return undefined;
  const { content, revision } = await call('workspace.read', { id: saved });
  putDocument(saved, document);
  patchDocument(saved, { content, saved: content, revision });
  renameTabs((each) => (each === id ? saved : each));
  putDocument(id, undefined);
  return saved;
}

/** Saves every changed file. A request that is in no file yet is left alone, since it would have to be given a place. */
export async function saveAll(): Promise<void> {
  await Promise.allSettled(pendingEdits);
  for (const id of Object.keys(useDocuments.getState().documents)) if (!isDraft(id)) await saveDocument(id);
}

const mostClosed = 20;

/** Latest last. A request that was in no file is kept with its tab. */
let closedTabs: { tab: Tab; draft?: OpenDocument }[] = [];

useWorkspace.subscribe(({ root }, before) => {
  if (root !== before.root) closedTabs = [];
});

function rememberClosed(id: string): void {
  const tab = useTabs.getState().tabs.find((each) => each.id === id);
  if (tab) closedTabs = [...closedTabs, { tab, draft: isDraft(id) ? documentAt(id) : undefined }].slice(-mostClosed);
}

export function reopenTab(): void {
  const canReopen = ({ tab: { id }, draft }: (typeof closedTabs)[number]): boolean => {
    const exists = draft !== undefined || viewOf(id).kind !== 'file' || useWorkspace.getState().byId.has(id);
    return exists && !useTabs.getState().tabs.some((tab) => tab.id === id);
  };
  closedTabs = closedTabs.filter(canReopen);
  const closed = closedTabs.pop();
  if (!closed) {
    notify('There is no closed tab to open again.');
    return;
  }
  if (closed.draft) putDocument(closed.tab.id, closed.draft);
  openTab(closed.tab.id, closed.tab);
}

export async function closeTab(id: string): Promise<boolean> {
  const document = documentAt(id);
  let closing: string | undefined = id;
  if (document?.kind === 'request' && hasOwnEdits(document)) {
    openTab(id);
    const answer = await askChoice(`Save ${document.content.name}?`, 'It has changes that are not saved.', [
      'Save',
      'Discard',
    ]);
    if (answer === undefined) return false;
    if (answer === 'Save') closing = await saveTab(id);
  }
  if (closing === undefined) return false;
  rememberClosed(closing);
  removeTab(closing);
  if (document?.kind === 'request') putDocument(closing, undefined);
  return true;
}

export async function closeTabs(ids: readonly string[]): Promise<void> {
  for (const id of ids) {
    const isOpen = useTabs.getState().tabs.some((tab) => tab.id === id);
    if (!isOpen) continue;
    const wasClosed = await closeTab(id);
    if (!wasClosed) return;
  }
}

interface DraftOptions {
  exchange?: string;
  /** The file whose folders it inherits from. */
  beside?: string;
  /** Closing it asks first, even if it was never edited. */
  precious?: boolean;
}

/** Opens a request that is in no file. */
export function openDraft(request: RequestFile, { exchange, beside, precious }: DraftOptions = {}): string {
  const id = `draft:${crypto.randomUUID()}`;
  if (!precious) untouched.add(request);
  putDocument(id, { kind: 'request', content: request, key: id });
  openTab(id, { exchange, beside });
  return id;
}
