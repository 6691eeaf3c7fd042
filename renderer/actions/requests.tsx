import { listOf } from '#shared/text';
import type { RequestFile } from '#shared/workspace/files';
import { sendsRequest, stepKindOf } from '#shared/workspace/step';
import { call } from '../state/connection';
import { openTab, useTabs } from '../state/tabs';
import { CodeEditor } from '../editor/code-editor';
import { Button } from '../ui/controls';
import { askChoice, Modal, showDialog } from '../ui/dialogs';
import { search } from '../ui/search-dialog';
import { copyText, notify } from '../ui/toasts';
import { openDraft } from './close-tabs';
import { edit, fileAt, saveChangedSettings, isDraft } from '../state/documents';
import { createFile, freeName } from './entries';
import { operationChoices, type OperationAddress } from '../state/outlines';
import { childrenOf, lastPosition } from '../state/workspace';
import { targetOf } from '../state/targets';

export function activeRequest(): string | undefined {
  const { active } = useTabs.getState();
  const request = fileAt('request', active ?? '');
  // A script step has nothing to send.
  return request && sendsRequest(stepKindOf(request)) ? active : undefined;
}

export function activeSoapRequest(): string | undefined {
  const id = activeRequest();
  return fileAt('request', id ?? '')?.kind === 'http' ? undefined : id;
}

export const pickOperation = (): Promise<OperationAddress | undefined> =>
  search('Choose an operation', operationChoices());

interface NewRequestOptions {
  /** Makes a new request even if a draft for the operation is open. */
  fresh?: boolean;
  requiredOnly?: boolean;
  /** The folder to save it in. Without one it is a draft. */
  parent?: string;
  name?: string;
}

export async function newRequest(
  address: OperationAddress & Pick<RequestFile, 'endpoint'>,
  { fresh, requiredOnly, parent, name }: NewRequestOptions = {},
): Promise<void> {
  const isSame = (request?: RequestFile): boolean =>
    request?.service === address.service &&
    request?.binding === address.binding &&
    request?.operation === address.operation;
  if (address.operation && !fresh && !parent) {
    const draft = useTabs.getState().tabs.find(({ id }) => isDraft(id) && isSame(fileAt('request', id)));
    if (draft) {
      openTab(draft.id);
      return;
    }
  }
  if (parent) openTab(await addRequest(address, parent, { name, requiredOnly }));
  else openDraft(await sampleRequest(address, undefined, { name, requiredOnly }));
}

type SampleOptions = Pick<NewRequestOptions, 'name' | 'requiredOnly'>;

async function sampleRequest(
  address: OperationAddress,
  parent: string | undefined,
  { name, requiredOnly }: SampleOptions,
): Promise<RequestFile> {
  await saveChangedSettings();
  const blank: RequestFile = { name: name ?? address.operation ?? 'New request', ...address, envelope: '' };
  return { ...blank, envelope: await call('request.sample', { target: { id: parent, request: blank }, requiredOnly }) };
}

/** Saves a sample request at the end of a folder, and gives its id. */
export async function addRequest(
  address: OperationAddress,
  parent: string | undefined,
  options: SampleOptions = {},
): Promise<string> {
  const sample = await sampleRequest(address, parent, options);
  const content = { ...sample, name: freeName(sample.name, childrenOf(parent)), position: lastPosition(parent) };
  return createFile({ kind: 'request', content }, parent);
}

/** Changes the request, and shows the message with an Undo button. */
export function replace(id: string, changes: Partial<RequestFile>, message: string): void {
  const before = fileAt('request', id);
  edit<'request'>(id, changes);
  notify(message, {
    label: 'Undo',
    run: () => edit<'request'>(id, Object.fromEntries(Object.keys(changes).map((key) => [key, before?.[key]]))),
  });
}

export async function regenerate(id: string, requiredOnly: boolean): Promise<void> {
  await saveChangedSettings();
  replace(
    id,
    { envelope: await call('request.sample', { target: targetOf(id), requiredOnly }) },
    'The envelope was written anew.',
  );
}

export async function changeOperation(id: string): Promise<void> {
  const address = await pickOperation();
  const request = fileAt('request', id);
  if (!address || !request) return;
  const envelope = await call('request.sample', { target: { ...targetOf(id), request: { ...request, ...address } } });
  replace(
    id,
    { ...address, envelope, ...(isDraft(id) ? { name: address.operation } : {}) },
    `The request now calls ${address.operation}.`,
  );
}

export async function formatRequest(id: string): Promise<void> {
  edit<'request'>(id, { envelope: await call('xml.format', { xml: fileAt('request', id)?.envelope ?? '' }) });
}

/** Writes the envelope's values again, under the encoding options now in force. */
export async function rewriteRequest(id: string): Promise<void> {
  await saveChangedSettings();
  const { envelope, misfits } = await call('request.rewrite', { target: targetOf(id) });
  if (envelope === fileAt('request', id)?.envelope) return;
  if (misfits.length > 0 && !(await askChoice('Rewrite the envelope?', `${listOf(misfits, 'and')}.`, ['Rewrite'])))
    return;
  replace(id, { envelope }, 'The envelope was rewritten with these options.');
}

export async function previewWire(id: string): Promise<void> {
  await saveChangedSettings();
  const text = await call('request.preview', { target: targetOf(id) });
  await showDialog((close) => (
    <Modal
      title="What will be sent"
      size="huge"
      close={close}
      footer={
        <>
          <span className="grow dim">Secrets are masked. Built-in values are made anew for each call.</span>
          <Button onClick={() => copyText(text)}>Copy</Button>
        </>
      }
    >
      <div className="fill framed">
        <CodeEditor label="Preview" value={text} wrap />
      </div>
    </Modal>
  ));
}
