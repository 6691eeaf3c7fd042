import type { ReactNode } from 'react';
import { call } from '../../state/connection';
import { openTab, removeTab } from '../../state/tabs';
import { DiffEditor } from '../../editor/code-editor';
import { Button } from '../../ui/controls';
import { Modal, showDialog } from '../../ui/dialogs';
import { ErrorText, SeverityIcon } from '../../ui/states';
import { notify } from '../../ui/toasts';
import { openDraft } from '../../actions/close-tabs';
import { patchDocument, putDocument, saveDocument, typedFile, type OpenDocument } from '../../state/documents';
import { createFile } from '../../actions/entries';
import { parentOf } from '../../state/workspace';

/** The version that is not chosen is not lost: a request is saved as a copy, and other files get a button to switch. */
async function resolve(id: string, document: OpenDocument, keep: 'mine' | 'theirs'): Promise<void> {
  const { content: theirs, revision } = await call('workspace.read', { id });
  const other = typedFile(id, keep === 'mine' ? theirs : document.content);
  if (other.kind === 'request') {
    const name = `${other.content.name} (${keep === 'mine' ? 'their' : 'my'} version)`;
    const copy = await createFile({ kind: 'request', content: { ...other.content, name } }, parentOf(id));
    notify(`The other version is saved as ${name}.`, { label: 'Open', run: () => openTab(copy) });
  } else {
    const undo = (): Promise<void> => {
      patchDocument(id, { content: other.content });
      return saveDocument(id);
    };
    notify(`Kept ${keep === 'mine' ? 'your' : 'their'} version.`, { label: 'Use the other', run: undo });
  }
  patchDocument(id, {
    content: keep === 'mine' ? document.content : theirs,
    saved: theirs,
    revision,
    clash: undefined,
  });
  await saveDocument(id);
}

function readable({ envelope, ...rest }: Record<string, unknown>): string {
  return [typeof envelope === 'string' ? envelope : '', JSON.stringify(rest, undefined, 2)].join('\n\n').trim();
}

async function compare(id: string, document: OpenDocument): Promise<void> {
  const { content } = await call('workspace.read', { id });
  await showDialog((close) => (
    <Modal title="Their version is on the left, and yours is on the right" size="huge" close={close}>
      <div className="fill framed">
        <DiffEditor left={readable(content)} right={readable(document.content)} />
      </div>
    </Modal>
  ));
}

function saveAgain(id: string): Promise<void> {
  patchDocument(id, { revision: undefined, saved: undefined });
  return saveDocument(id);
}

function leaveDeleted(id: string, document: OpenDocument): void {
  removeTab(id);
  putDocument(id, undefined);
  if (document.kind === 'request') openDraft(document.content, { precious: true });
}

export function ClashBanner({ id, document }: { id: string; document: OpenDocument }): ReactNode {
  const { clash, saveError } = document;
  if (saveError) {
    return (
      <div className="banner line" role="alert">
        <div className="grow">
          <ErrorText error={{ ...saveError, hint: `${saveError.hint} Your edit is kept here.` }} />
        </div>
        <Button onClick={() => saveDocument(id)}>Try again</Button>
      </div>
    );
  }
  if (!clash) return null;
  return (
    <div className="banner line wrap" role="alert">
      <SeverityIcon severity="warning" />
      <span className="grow">
        This file was {clash} outside Lather, and you have unsaved edits.
        {clash === 'changed' && ' Whichever you choose, the other version is kept.'}
      </span>
      {clash === 'changed' ? (
        <>
          <Button onClick={() => compare(id, document)}>Compare</Button>
          <Button onClick={() => resolve(id, document, 'theirs')}>Take theirs</Button>
          <Button onClick={() => resolve(id, document, 'mine')}>Keep mine</Button>
        </>
      ) : (
        <>
          <Button onClick={() => leaveDeleted(id, document)}>Leave it deleted</Button>
          <Button onClick={() => saveAgain(id)}>Save it again</Button>
        </>
      )}
    </div>
  );
}
