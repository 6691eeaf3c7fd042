// What can be done with several requests and folders at once.
import { useState, type ReactNode } from 'react';
import { plural } from '#shared/text';
import { fileSchemas } from '#shared/workspace/files';
import { covers, createFolder, folderChoices, freeName, nameOf } from '../../actions/entries';
import { addRequest } from '../../actions/requests';
import { TemplateInput } from '../../parts/template-input';
import { call } from '../../state/connection';
import { documentAt, edit, hasOwnEdits, saveChangedSettings, saveDocument } from '../../state/documents';
import type { OperationAddress } from '../../state/outlines';
import { refresh } from '../../state/refresh';
import { childrenOf, parentOf, useWorkspace } from '../../state/workspace';
import { Field } from '../../ui/controls';
import { askText, Modal, showDialog, type Close } from '../../ui/dialogs';
import { search } from '../../ui/search-dialog';
import { notify } from '../../ui/toasts';
import { moveWithUndo, placeBefore } from './placing';

/** Without those that lie in a chosen folder, and so go with it anyway. */
export const outermost = (ids: readonly string[]): string[] =>
  ids.filter((id) => !ids.some((other) => other !== id && covers(other, id)));

let clipboard: { root?: string; ids: string[]; isCut: boolean } | undefined;

export function copyEntries(ids: string[], isCut = false): void {
  clipboard = { root: useWorkspace.getState().root, ids, isCut };
  notify(`${isCut ? 'Cut' : 'Copied'} ${plural(ids.length, 'entry', 'entries')}. Choose a folder and paste.`);
}

export const canPaste = (): boolean => clipboard !== undefined && clipboard.root === useWorkspace.getState().root;

export async function pasteInto(parent: string | undefined): Promise<void> {
  if (!clipboard || !canPaste()) return;
  const { ids, isCut } = clipboard;
  if (isCut) {
    await moveWithUndo(ids, parent);
    clipboard = undefined;
    return;
  }
  await saveChangedSettings();
  for (const id of ids) {
    const name = freeName(parentOf(id) === parent ? `${nameOf(id)} copy` : nameOf(id), childrenOf(parent));
    const copy = await call('workspace.duplicate', { id, name });
    await refresh();
    await placeBefore(copy, parent);
  }
  const unsaved = ids.filter((id) => [documentAt(id)].some((document) => document && hasOwnEdits(document)));
  if (unsaved.length > 0) notify('The copies are of the saved files. They do not have your unsaved changes.');
}

/** Gives the endpoint that it had. A request with unsaved edits gets one more, and any other is saved. */
async function setEndpoint(id: string, endpoint: string | undefined): Promise<string | undefined> {
  const document = documentAt(id);
  if (document?.kind === 'request') {
    const hadEdits = hasOwnEdits(document);
    edit<'request'>(id, { endpoint });
    if (!hadEdits) await saveDocument(id);
    return document.content.endpoint;
  }
  const { content, revision } = await call('workspace.read', { id });
  const request = fileSchemas.request.parse(content);
  await call('workspace.write', {
    id,
    file: { kind: 'request', content: { ...request, endpoint } },
    expected: revision,
  });
  return request.endpoint;
}

async function setEndpoints(ids: readonly string[], endpoint: string | undefined): Promise<void> {
  const before = new Map<string, string | undefined>();
  const undo = async (): Promise<void> => {
    for (const [id, earlier] of before) await setEndpoint(id, earlier);
    await refresh();
  };
  try {
    for (const id of ids) before.set(id, await setEndpoint(id, endpoint));
  } finally {
    await refresh();
    if (before.size > 0)
      notify(`Changed the endpoint of ${plural(before.size, 'request')}.`, { label: 'Undo', run: undo });
  }
}

function EndpointDialog({ ids, close }: { ids: string[]; close: Close }): ReactNode {
  const [endpoint, setTyped] = useState('');
  const run = (): Promise<void> => setEndpoints(ids, endpoint.trim() || undefined).then(() => close());
  return (
    <Modal
      title={`Change the endpoint of ${plural(ids.length, 'request')}`}
      close={close}
      submit={{ label: 'Change', run }}
    >
      <Field label="New endpoint" hint="Leave it empty to use the endpoint of each request's service.">
        <TemplateInput placeholder="http://host/service" value={endpoint} onChange={setTyped} />
      </Field>
    </Modal>
  );
}

/** For the SOAP requests among these entries and inside them. */
export async function changeEndpoints(chosen: readonly string[]): Promise<void> {
  const ids = useWorkspace
    .getState()
    .entries.filter(
      ({ id, stepKind, error }) => stepKind === 'soap' && !error && chosen.some((each) => covers(each, id)),
    )
    .map(({ id }) => id);
  if (ids.length === 0) notify('There is no request among these.');
  else await showDialog((close) => <EndpointDialog ids={ids} close={close} />);
}

export async function addOperations(addresses: readonly OperationAddress[], parent: string): Promise<void> {
  for (const address of addresses) await addRequest(address, parent);
}

export async function addOperationsToCollection(addresses: readonly OperationAddress[]): Promise<void> {
  const folders = [...folderChoices(), ['', 'A new collection…']];
  const chosen = await search(
    'Add to',
    folders.map(([value = '', label = '']) => ({ group: 'Folders', label, value })),
  );
  if (chosen === undefined) return;
  const name = chosen === '' ? await askText({ title: 'New collection', label: 'Name', submit: 'Create' }) : undefined;
  const parent = name ? await createFolder(name) : chosen;
  if (parent !== '') await addOperations(addresses, parent);
}
