import { useEffect, useState, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Content, Preview, Rewrite, Rewritten } from '#shared/contract/find';
import { LatherError } from '#shared/errors';
import { call, listen } from '../state/connection';
import { documentAt, inTurn, isDirty, patchDocument, saveChangedSettings } from '../state/documents';
import { unsavedContents, useFind } from '../state/find';
import { refresh } from '../state/refresh';
import { refreshVariables } from '../state/variables';
import { useWorkspace } from '../state/workspace';
import { Layer, showDialog } from '../ui/dialogs';
import { Spinner } from '../ui/states';
import { notify } from '../ui/toasts';

interface Done {
  root?: string;
  rewrite: Rewrite;
  result: Rewritten;
  /** What the documents with unsaved edits held before. */
  unsavedBefore: Record<string, Content>;
}

/** The last replacement or rename, for as long as it can be undone. */
const useLast = create<{ last?: Done }>(() => ({}));

export const canUndoRewrite = (): boolean => useLast.getState().last?.root === (useWorkspace.getState().root ?? '');
export const useCanUndoRewrite = (): boolean => useLast(canUndoRewrite);

function Writing({ job }: { job: string }): ReactNode {
  const [text, setText] = useState('Checking the files…');
  useEffect(
    () =>
      listen((event) => {
        if (event.type === 'progress' && event.job === job) setText(event.text);
      }),
    [job],
  );
  return (
    <Layer light title="Changing the files" close={() => undefined}>
      <p className="dialog-body line" role="status">
        <Spinner /> {text}
      </p>
    </Layer>
  );
}

/** The dialog cannot be closed, so that nothing is typed into a document that is about to be changed. */
async function whileWriting(work: (job: string) => Promise<void>): Promise<void> {
  const job = crypto.randomUUID();
  let end: (() => void) | undefined;
  void showDialog((close) => {
    end = close;
    return <Writing job={job} />;
  });
  try {
    await saveChangedSettings();
    await inTurn(() => work(job));
  } finally {
    end?.();
    await refresh();
    await refreshVariables();
  }
}

/** The values are copied first and removed last, so that they are never missing under the name that the files use. */
async function movingStoredValues(from: string, to: string, write: () => Promise<void>): Promise<void> {
  await call('storedValues.copy', { from, to });
  try {
    await write();
  } catch (error) {
    await call('storedValues.remove', { name: to });
    throw error;
  }
  await call('storedValues.remove', { name: from });
  const { uses } = useFind.getState();
  if (uses?.kind === 'variable' && uses.name === from) useFind.setState({ uses: { ...uses, name: to } });
}

/** Gives an open document its new content. If the saved file beneath it was written too, that is not a clash. */
function follow(id: string, content: Content, from: string | undefined, to: string | undefined): void {
  const isBeneath = from !== undefined && documentAt(id)?.revision === from;
  // With no `saved`, the next refresh reads it from the file and keeps the edits.
  patchDocument(id, isBeneath ? { content, revision: to, saved: undefined } : { content });
}

export async function previewRewrite(rewrite: Rewrite): Promise<Preview> {
  await saveChangedSettings();
  return call('find.preview', { rewrite, unsaved: unsavedContents() });
}

export async function applyRewrite(
  rewrite: Rewrite,
  { seen }: Preview,
  leftOut: Record<string, number[]>,
  summary: string,
): Promise<void> {
  const { query, to } = rewrite;
  await whileWriting((job) => {
    const write = async (): Promise<void> => {
      const unsaved = unsavedContents();
      const result = await call('find.apply', { rewrite, unsaved, seen, leftOut, job });
      for (const [id, content] of Object.entries(unsaved))
        follow(id, result.unsaved[id] ?? content, result.written[id]?.before, result.written[id]?.after);
      useLast.setState({ last: { root: useWorkspace.getState().root, rewrite, result, unsavedBefore: unsaved } });
    };
    return query.kind === 'variable' ? movingStoredValues(query.name, to, write) : write();
  });
  const { last } = useLast.getState();
  notify(summary, { label: 'Undo', run: () => undo(last) });
}

function refuseLaterEdits({ result: { written, unsaved }, unsavedBefore }: Done): void {
  const edited = Object.keys({ ...written, ...unsaved }).find((id) => {
    const document = documentAt(id);
    const left = unsaved[id] ?? unsavedBefore[id];
    return left ? JSON.stringify(document?.content) !== JSON.stringify(left) : document && isDirty(document);
  });
  if (edited === undefined) return;
  const name = documentAt(edited)?.content.name ?? useWorkspace.getState().byId.get(edited)?.name ?? 'A request';
  const message = `${name} has been edited or closed since, so Lather has undone nothing.`;
  throw new LatherError('conflict', message, 'Take back that edit first, or replace the text again.');
}

async function undo(done: Done | undefined): Promise<void> {
  if (!done || done !== useLast.getState().last || !canUndoRewrite())
    throw new LatherError(
      'usage',
      'Only the last replacement or rename can be undone.',
      'Replace the text again instead.',
    );
  const { rewrite, result, unsavedBefore } = done;
  await whileWriting((job) => {
    refuseLaterEdits(done);
    const write = async (): Promise<void> => {
      await call('find.undo', { ticket: result.ticket, job });
      for (const [id, content] of Object.entries(unsavedBefore))
        if (result.unsaved[id] ?? result.written[id])
          follow(id, content, result.written[id]?.after, result.written[id]?.before);
      useLast.setState({ last: undefined });
    };
    return rewrite.query.kind === 'variable' ? movingStoredValues(rewrite.to, rewrite.query.name, write) : write();
  });
  notify(rewrite.query.kind === 'variable' ? 'The rename was undone.' : 'The replacement was undone.');
}

export const undoRewrite = (): Promise<void> => undo(useLast.getState().last);
