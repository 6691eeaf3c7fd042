import { loadEditor } from '../editor/code-editor';
import { refreshVariables } from '../features/environments/store';
import { watchMocks } from '../features/mocks/store';
import { startSamplesIfNeeded } from '../features/samples/samples';
import { keepSession, watchSession } from '../features/workspace/keep-session';
import { openFirstWorkspace, openWorkspace } from '../features/workspace/opening';
import { refresh } from '../features/workspace/refresh';
import { useWorkspace } from '../features/workspace/store';
import { attempt, showError } from '../ui/toasts';
import { askBeforeLeaving, closeWindow } from './closing';
import { commandList } from './command-list';
import { registerCommands, runCommand } from './commands';
import { listen } from './connection';
import { loadPreferences } from './preferences';
import { useTabs } from './tabs';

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
  // A tab also knows the variables of its folders and their tables.
  useTabs.subscribe(({ active }, before) => active !== before.active && attempt(refreshVariables));
  // Some network drives report no changes.
  window.addEventListener('focus', () => useWorkspace.getState().root && attempt(refresh));
  window.addEventListener('pagehide', () => void keepSession());
  askBeforeLeaving();
  watchSession();
  watchMocks();
  void loadEditor();

  const { workspace, preferences, problem } = await loadPreferences();
  if (problem) showError(problem);
  const opened = openFirstWorkspace(workspace, preferences.recent?.[0]?.root);
  attempt(() => registerCommands(commandList));

  await opened;
}
