type EditCommand = 'undo' | 'redo';

let focusedEditor: ((command: EditCommand) => void) | undefined;

export function setFocusedEditor(run: typeof focusedEditor): void {
  focusedEditor = run;
}

/** For the native menu, whose own Undo would not reach Monaco's history. */
export function editInFocus(command: EditCommand): void {
  if (focusedEditor) focusedEditor(command);
  else document.execCommand(command);
}
