import { loadEditor } from '../editor/code-editor';
import { refreshVariables } from '../state/variables';
import { watchMocks } from '../features/mocks/store';
import { startSamplesIfNeeded } from '../features/samples/samples';
import { keepSession, watchSession } from '../state/keep-session';
import { openFirstWorkspace, openWorkspace } from '../actions/open-workspace';
import { refresh } from '../state/refresh';
import { useWorkspace } from '../state/workspace';
import { attempt, showError } from '../ui/toasts';
import { askBeforeLeaving, closeWindow } from './close-window';
import { commandList } from './command-list';
import { registerCommands, runCommand } from '../state/commands';
import { listen } from '../state/connection';
import { loadPreferences } from '../state/preferences';
import { useTabs } from '../state/tabs';
import { watchUndoKeys } from '../actions/undo';

export async function start(): Promise<void> {
  listen((event) => {
    if (event.type === 'workspace-changed' && useWorkspace.getState().root) attempt(refresh);
    else if (event.type === 'command') runCommand(event.id);
    else if (event.type === 'open-workspace') attempt(() => openWorkspace(event.root, true));
    else if (event.type === 'disconnected') useWorkspace.setState({ disconnected: true });
    else if (event.type === 'closing') attempt(closeWindow);
  });
  useWorkspace.subscribe(({ root, stamp }, before) => {
    if (root !== before.root) attempt(startSamplesIfNeeded);
    if (stamp !== before.stamp) attempt(refreshVariables);
  });
  // The variables in force depend on the active tab, because its folders and their tables add some.
  useTabs.subscribe(({ active }, before) => {
    if (active !== before.active) attempt(refreshVariables);
  });
  // Some network drives report no changes, so the workspace is read again whenever the window gets the focus.
  window.addEventListener('focus', () => {
    if (useWorkspace.getState().root) attempt(refresh);
  });
  window.addEventListener('pagehide', () => void keepSession());
  askBeforeLeaving();
  watchUndoKeys();
  watchSession();
  watchMocks();
  void loadEditor();

  const { workspace, preferences, problem } = await loadPreferences();
  if (problem) showError(problem);
  const opened = openFirstWorkspace(workspace, preferences.recent?.[0]?.root);
  attempt(() => registerCommands(commandList));

  await opened;
}
