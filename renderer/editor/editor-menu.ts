import type { MouseEvent } from 'react';
import { LatherError } from '#shared/errors';
import { call } from '../state/connection';
import { prefer, useApp } from '../state/preferences';
import { shortcutLabel } from '../state/shortcuts';
import { showMenu, type MenuEntry } from '../ui/menu';
import type { CodeEditorProps } from './editor-props';
import { editTo } from './models';
import type { monaco } from './monaco';

type Editor = monaco.editor.IStandaloneCodeEditor;

/** A browser may keep the clipboard from a page's menu, but never from the keys. */
function refuseClipboard(keys: string): () => never {
  return () => {
    throw new LatherError('usage', 'This menu may not use the clipboard.', `Press ${shortcutLabel(keys)} instead.`);
  };
}

function selectedText(editor: Editor): string {
  const model = editor.getModel();
  if (!model) return '';
  const selections = editor.getSelections()?.filter((selection) => !selection.isEmpty()) ?? [];
  return selections.map((selection) => model.getValueInRange(selection)).join(model.getEOL());
}

async function copy(editor: Editor): Promise<void> {
  await navigator.clipboard.writeText(selectedText(editor)).catch(refuseClipboard('Mod+C'));
}

async function cut(editor: Editor): Promise<void> {
  await copy(editor);
  editor.trigger('menu', 'cut', undefined);
}

async function paste(editor: Editor): Promise<void> {
  // The desktop's page may not read the clipboard, so the window pastes into whatever has the focus.
  if (useApp.getState().native) {
    editor.focus();
    await call('app.paste', {});
    return;
  }
  const text = await navigator.clipboard.readText().catch(refuseClipboard('Mod+V'));
  if (text) editor.trigger('menu', 'paste', { text });
}

async function format(model: monaco.editor.ITextModel): Promise<void> {
  const xml = model.getValue();
  const formatted = await call('xml.format', { xml });
  // Whatever was typed in the meantime must not be overwritten.
  if (!model.isDisposed() && model.getValue() === xml) editTo(model, formatted);
}

/** Shows the right-click menu. From the keyboard, the menu is about the cursor's place. */
export function showEditorMenu(event: MouseEvent, editor: Editor, props: CodeEditorProps): void {
  const model = editor.getModel();
  const { target, clientX, clientY } = event;
  // The find box is an ordinary field, and keeps the ordinary menu.
  if (!model || (target instanceof Element && target.closest('.find-widget'))) return;
  const pointed = target instanceof HTMLTextAreaElement ? undefined : editor.getTargetAtClientPoint(clientX, clientY);
  const position = pointed?.position ?? editor.getPosition();
  if (!position) return;
  if (!editor.getSelections()?.some((selection) => selection.containsPosition(position))) editor.setPosition(position);
  editor.focus();

  const { onChange, language = 'xml', menuAt, wrap = false } = props;
  const isEditable = onChange !== undefined;
  const hasSelection = selectedText(editor) !== '';
  const { wordWrap = wrap } = useApp.getState().preferences;
  const entry = (label: string, keys: string, run: () => unknown): MenuEntry => ({
    label,
    detail: shortcutLabel(keys),
    run,
  });
  showMenu(event, [
    ...(menuAt?.({ line: position.lineNumber, column: position.column }) ?? []),
    'separator',
    isEditable && hasSelection && entry('Cut', 'Mod+X', () => cut(editor)),
    hasSelection && entry('Copy', 'Mod+C', () => copy(editor)),
    isEditable && entry('Paste', 'Mod+V', () => paste(editor)),
    entry('Select all', 'Mod+A', () => editor.setSelection(model.getFullModelRange())),
    'separator',
    entry('Find', 'Mod+F', () => editor.trigger('menu', 'actions.find', undefined)),
    isEditable && language === 'xml' && { label: 'Format the XML', run: () => format(model) },
    { label: 'Wrap long lines', checked: wordWrap, run: () => prefer({ wordWrap: !wordWrap }) },
  ]);
}
