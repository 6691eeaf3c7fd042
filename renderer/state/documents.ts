import { create } from 'zustand';
import { remember } from '#shared/collections';
import type { TypedFile } from '#shared/contract/workspace';
import { toErrorData, type ErrorData } from '#shared/errors';
import { Queue } from '#shared/queue';
import type { FileKind, FileOf } from '#shared/workspace/files';
import { kindOf } from '#shared/workspace/ids';
import type { Scope } from '#shared/workspace/scope';
import { call } from './connection';
import { touch } from './workspace';
import { EditHistory } from './edit-history';

/** A workspace file that is open in the window. Requests are saved on command, and other files automatically. */
export type OpenDocument = TypedFile & {
  /** Stays the same when the file is renamed or first saved. */
  key: string;
  /** These two are absent for a request that is in no file yet. */
  saved?: FileOf<FileKind>;
  revision?: string;
  /** What happened to the file while it had unsaved edits. */
  clash?: 'changed' | 'deleted';
  saveError?: ErrorData;
};

interface DocumentsState {
  documents: Record<string, OpenDocument | undefined>;
  failures: Record<string, ErrorData | undefined>;
}

export const useDocuments = create<DocumentsState>(() => ({ documents: {}, failures: {} }));

export const documentAt = (id: string): OpenDocument | undefined => useDocuments.getState().documents[id];
export const isDraft = (id: string): boolean => id.startsWith('draft:');

/** Whether closing it would lose anything that the user did. */
export const hasOwnEdits = (document: OpenDocument): boolean => isDirty(document) && !untouched.has(document.content);

export function isDirty({ content, saved }: OpenDocument): boolean {
  return content !== saved && JSON.stringify(content) !== JSON.stringify(saved);
}

/** Drafts that have not been edited since they were generated. They close without a question. */
export const untouched = new WeakSet<object>();

function isOfKind<Kind extends FileKind>(
  document: OpenDocument | undefined,
  kind: Kind,
): document is OpenDocument & { content: FileOf<Kind> } {
  return document?.kind === kind;
}

export function fileAt<Kind extends FileKind>(kind: Kind, id: string): FileOf<Kind> | undefined {
  const document = documentAt(id);
  return isOfKind(document, kind) ? document.content : undefined;
}

export function useFile<Kind extends FileKind>(kind: Kind, id: string): FileOf<Kind> | undefined {
  return useDocuments(() => fileAt(kind, id));
}

export function typedFile(id: string, content: object): TypedFile {
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the main process checks content against the kind that its id implies
  return { kind: kindOf(id) ?? 'request', content } as TypedFile;
}

export function putDocument(id: string, document: OpenDocument | undefined): void {
  useDocuments.setState(({ documents: { [id]: _replaced, ...others } }) => ({
    documents: document ? { ...others, [id]: document } : others,
  }));
}

export function patchDocument(
  id: string,
  changes: Partial<Omit<OpenDocument, 'kind' | 'content'>> & { content?: object },
): void {
  const document = documentAt(id);
  if (document) putDocument(id, { ...document, ...changes, ...typedFile(id, changes.content ?? document.content) });
}

export async function loadDocument(id: string): Promise<OpenDocument> {
  const known = documentAt(id);
  if (known) return known;
  try {
    const { content, revision } = await call('workspace.read', { id });
    const document = documentAt(id) ?? {
      ...typedFile(id, content),
      key: crypto.randomUUID(),
      saved: content,
      revision,
    };
    putDocument(id, document);
    return document;
  } catch (error) {
    useDocuments.setState(({ failures }) => ({ failures: { ...failures, [id]: toErrorData(error) } }));
    throw error;
  }
}

const diskWork = new Queue();

/** Saves, moves and reloads take turns, so that one never mistakes another for a change from outside. */
export function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  return diskWork.run(work);
}

/** A document's current id. It may have been saved, renamed or moved while something was waiting. */
export function idOfKey(key: string | undefined): string {
  return Object.entries(useDocuments.getState().documents).find(([, document]) => document?.key === key)?.[0] ?? '';
}

/** Edits that are on their way into a document, such as a form's. Sending and saving wait for them. */
export const pendingEdits = new Set<Promise<unknown>>();

export function saveDocument(asked: string): Promise<void> {
  const key = documentAt(asked)?.key;
  return inTurn(async () => {
    const id = idOfKey(key);
    const document = documentAt(id);
    if (!document || !isDirty(document)) return;
    try {
      const revision = await call('workspace.write', {
        id,
        file: typedFile(id, document.content),
        expected: document.revision,
      });
      patchDocument(id, { saved: document.content, revision, saveError: undefined, clash: undefined });
      if (document.kind !== 'request') touch();
    } catch (failure) {
      const error = toErrorData(failure);
      patchDocument(id, error.code === 'conflict' ? { clash: document.clash ?? 'changed' } : { saveError: error });
      throw failure;
    }
  });
}

const autosaveMilliseconds = 300;
let autosave: ReturnType<typeof setTimeout> | undefined;

/** Saves every changed document except requests, so that the next call inherits the settings that are on screen. */
export async function saveChangedSettings(): Promise<void> {
  await Promise.allSettled(pendingEdits);
  clearTimeout(autosave);
  for (const [id, document] of Object.entries(useDocuments.getState().documents)) {
    if (document && document.kind !== 'request' && isDirty(document)) await saveDocument(id);
  }
}

/** By the key of each open request. */
const histories = new Map<string, EditHistory>();
const historyOf = ({ key }: OpenDocument): EditHistory => remember(histories, key, () => new EditHistory());

useDocuments.subscribe(({ documents }) => {
  const open = new Set(Object.values(documents).map((document) => document?.key));
  for (const key of histories.keys()) if (!open.has(key)) histories.delete(key);
});

/** Takes back the last edit of any part of a request, or makes it again. */
export function undoEdit(id: string, direction: 'undo' | 'redo'): void {
  const document = documentAt(id);
  const changes = document && historyOf(document)[direction]();
  if (changes) patchDocument(id, { content: { ...document.content, ...changes } });
}

/** Changes an open document. An empty list is left out of the file. */
export function edit<Kind extends FileKind = 'folder'>(id: string, changes: Partial<FileOf<Kind>>): void {
  const document = documentAt(id);
  if (!document) return;
  const withoutEmptyLists = Object.entries(changes).map(([key, value]: [string, unknown]) => [
    key,
    Array.isArray(value) && value.length === 0 ? undefined : value,
  ]);
  const wanted = Object.fromEntries(withoutEmptyLists);
  if (document.kind === 'request') {
    const applied = historyOf(document).record(document.content, wanted);
    patchDocument(id, { content: { ...document.content, ...applied } });
    return;
  }
  patchDocument(id, { content: { ...document.content, ...wanted } });
  clearTimeout(autosave);
  // A failure shows on the document itself.
  autosave = setTimeout(() => void saveChangedSettings().catch(() => undefined), autosaveMilliseconds);
}

/** Changes what a workspace, service, folder or request sets, whether or not it is open. */
export async function changeScope(id: string, change: (scope: Scope) => Scope): Promise<void> {
  const document = await loadDocument(id);
  if (document.kind !== 'environment' && document.kind !== 'mock') edit(id, change(document.content));
  await saveChangedSettings();
}
