import { loadEditor } from '../editor/code-editor';
import { refreshVariables } from '../features/environments/store';
import { watchMocks } from '../features/mocks/store';
import { startSamplesIfNeeded } from '../features/samples/samples';
import { flushDocuments } from '../features/workspace/documents';
import { keepSession, watchSession } from '../features/workspace/keep-session';
import { openFirstWorkspace, openWorkspace } from '../features/workspace/opening';
import { refresh } from '../features/workspace/refresh';
import { useWorkspace } from '../features/workspace/store';
import { attempt } from '../ui/toasts';
import { commandList } from './command-list';
import { registerCommands, runCommand } from './commands';
import { call, listen } from './connection';
import { loadPreferences } from './preferences';
import { useTabs } from './tabs';

async function putAway(): Promise<void> {
  await flushDocuments().catch(() => undefined);
  await keepSession();
}

export async function start(): Promise<void> {
  listen((event) => {
    if (event.type === 'workspace-changed' && useWorkspace.getState().root) attempt(refresh);
    else if (event.type === 'command') runCommand(event.id);
    else if (event.type === 'open-workspace') attempt(() => openWorkspace(event.root, true));
    else if (event.type === 'disconnected') useWorkspace.setState({ disconnected: true });
    else if (event.type === 'closing') attempt(() => putAway().finally(() => call('app.readyToClose', {})));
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
  watchSession();
  watchMocks();
  void loadEditor();

  const { workspace, preferences } = await loadPreferences();
  const opened = openFirstWorkspace(workspace, preferences.recent?.[0]?.root);
  attempt(() => registerCommands(commandList));

  await opened;
}
