import { editInFocus } from '../editor/focus';
import { fileAt, undoEdit } from '../state/documents';
import { isShortcut } from '../state/shortcuts';
import { useTabs } from '../state/tabs';
import { isDialogOpen } from '../ui/dialogs';
import { dismissUndoOffers } from '../ui/toasts';

/** The open request, unless the focus is in a field, an editor or the sidebar, which each have an Undo of their own. */
function requestInFocus(): string | undefined {
  const { active } = useTabs.getState();
  const hasOwnUndo = document.activeElement?.closest('input:not([type=checkbox]), textarea, .monaco-editor, nav');
  return !hasOwnUndo && !isDialogOpen() && fileAt('request', active ?? '') ? active : undefined;
}

function undoInRequest(id: string, direction: 'undo' | 'redo'): void {
  dismissUndoOffers();
  undoEdit(id, direction);
}

export function undoInFocus(direction: 'undo' | 'redo'): void {
  const id = requestInFocus();
  if (id === undefined) editInFocus(direction);
  else undoInRequest(id, direction);
}

export function watchUndoKeys(): void {
  window.addEventListener('keydown', (event) => {
    const isRedo = isShortcut(event, 'Mod+Shift+Z') || isShortcut(event, 'Mod+Y');
    const id = isRedo || isShortcut(event, 'Mod+Z') ? requestInFocus() : undefined;
    if (id === undefined) return;
    event.preventDefault();
    undoInRequest(id, isRedo ? 'redo' : 'undo');
  });
}
