import type { Target } from '#shared/contract/method';
import type { ScriptKind } from '#shared/script-api';
import { useDocuments } from '../state/documents';
import type { OwnVariables } from './editor-props';
import { monaco } from './monaco';

export interface KeptModel {
  model: monaco.editor.ITextModel;
  view?: monaco.editor.ICodeEditorViewState | null;
}

const kept = new Map<string, KeptModel>();

/** What each editable model belongs to. */
export const targets = new WeakMap<monaco.editor.ITextModel, Target>();
export const ownVariablesOf = new WeakMap<monaco.editor.ITextModel, OwnVariables>();
export const scriptKinds = new WeakMap<monaco.editor.ITextModel, ScriptKind>();

export function modelFor(key: string | undefined, value: string, language: string): KeptModel {
  const known = key === undefined ? undefined : kept.get(key);
  if (known) return known;
  // Unsaved text that came back after a restart can still be undone to what is in the file.
  const saved = Object.values(useDocuments.getState().documents).find((each) => each?.key === key)?.saved?.envelope;
  const made = { model: monaco.editor.createModel(typeof saved === 'string' ? saved : value, language) };
  made.model.updateOptions({
    tabSize: 2,
    indentSize: 2,
    bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false },
  });
  if (key !== undefined) kept.set(key, made);
  return made;
}

/** Brings the model to the text with one small edit, which can be undone and leaves the cursor where it is. */
export function editTo(model: monaco.editor.ITextModel, text: string): void {
  const present = model.getValue();
  if (present === text) return;
  let start = 0;
  let tail = 0;
  while (start < present.length && present[start] === text[start]) start++;
  while (tail < Math.min(present.length, text.length) - start && present.at(-tail - 1) === text.at(-tail - 1)) tail++;
  // Neither end may fall inside a surrogate pair or a CRLF.
  if (/[\ud800-\udbff\r]/.test(present[start - 1] ?? '')) start--;
  if (tail > 0 && /[\udc00-\udfff\n]/.test(present.at(-tail) ?? '')) tail--;
  const range = monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(present.length - tail));
  model.pushStackElement();
  model.pushEditOperations(null, [{ range, text: text.slice(start, text.length - tail) }], () => null);
  model.pushStackElement();
}

useDocuments.subscribe(({ documents }) => {
  const open = new Set(Object.values(documents).map((document) => document?.key));
  for (const [key, { model }] of kept) {
    if (open.has(key)) continue;
    kept.delete(key);
    setTimeout(() => model.dispose(), 1000);
  }
});
