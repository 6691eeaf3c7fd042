import { monaco } from './monaco';

/** The names of the elements that are open at the end of the text, outermost first. */
function openNames(text: string): string[] {
  const open: string[] = [];
  for (const [tag, closing, name] of text.matchAll(
    /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<(\/?)([^\s<>/!?]+)(?:[^<>"']|"[^"]*"|'[^']*')*>/gs,
  )) {
    if (closing) open.pop();
    else if (name && !tag.endsWith('/>')) open.push(name);
  }
  return open;
}

/** Typing `>` adds the end tag of an element that lacks one, and typing `</` completes it. */
export function closeTags(editor: monaco.editor.IStandaloneCodeEditor): void {
  editor.onDidChangeModelContent(({ changes: [change, ...others], isUndoing, isRedoing }) => {
    const model = editor.getModel();
    if (!model || !change || others.length > 0) return;
    const isTyped = !isUndoing && !isRedoing && editor.hasTextFocus();
    if (!isTyped || !/^[>/]$/.test(change.text)) return;
    const offset = change.rangeOffset + 1;
    const text = model.getValue();
    const before = text.slice(0, offset);
    const open = openNames(before);
    const needsEndTag =
      change.text === '>' && open.length > openNames(before.slice(0, -1)).length && openNames(text).length > 0;
    const startedEndTag = before.endsWith('</') && !/^[^\s<]*>/.test(text.slice(offset));
    if (open.length === 0 || (!needsEndTag && !startedEndTag)) return;

    const version = model.getVersionId();
    // The edit is put off, because the editor is still handling the keystroke.
    queueMicrotask(() => {
      if (model.isDisposed() || model.getVersionId() !== version) return;
      const at = model.getPositionAt(offset);
      const added = `${needsEndTag ? '</' : ''}${open.at(-1)}>`;
      const cursor = needsEndTag ? at : at.delta(0, added.length);
      editor.executeEdits(
        'close-tag',
        [{ range: monaco.Range.fromPositions(at), text: added }],
        [monaco.Selection.fromPositions(cursor)],
      );
    });
  });
}
