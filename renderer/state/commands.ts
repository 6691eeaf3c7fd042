import { afterTyping } from '../ui/controls';
import { isDialogOpen } from '../ui/dialogs';
import { attempt, type Action } from '../ui/toasts';
import { call } from './connection';
import { isShortcut } from './shortcuts';

/** One entry feeds the palette, the native menu and the keyboard. */
export interface Command {
  id: string;
  title: string;
  menu: 'File' | 'Edit' | 'Request' | 'View' | 'Help';
  shortcut?: string;
  /** Whatever has the focus handles the shortcut itself. */
  isHandledByFocus?: boolean;
  when?: () => boolean;
  run: Action;
}

let registered: readonly Command[] = [];

export const allCommands = (): readonly Command[] => registered;
export const availableCommands = (): Command[] => registered.filter(({ when }) => when?.() ?? true);

function start({ menu, isHandledByFocus, run }: Command): void {
  // Pasting and zooming happen in the middle of typing, and a view that closes commits its own inputs.
  const needsCommittedInputs = !isHandledByFocus && menu !== 'View';
  attempt(needsCommittedInputs ? () => afterTyping(run) : run);
}

export function runCommand(id: string): void {
  const command = availableCommands().find((each) => each.id === id);
  if (command && (command.isHandledByFocus || !isDialogOpen())) start(command);
}

function onKeyDown(event: KeyboardEvent): void {
  const command = registered.find(
    ({ shortcut, isHandledByFocus, when }) =>
      shortcut && !isHandledByFocus && isShortcut(event, shortcut) && (when?.() ?? true),
  );
  if (!command || isDialogOpen()) return;
  event.preventDefault();
  event.stopPropagation();
  start(command);
}

export async function registerCommands(commands: readonly Command[]): Promise<void> {
  registered = commands;
  // In the capture phase, so that the editor does not take the key first.
  window.addEventListener('keydown', onKeyDown, true);
  await call('app.setMenu', {
    items: commands.map(({ id, title, menu, shortcut }) => ({ id, title, menu, shortcut })),
  });
}
