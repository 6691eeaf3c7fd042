import type { OpenedWorkspace } from '#shared/contract/workspace';
import { toErrorData } from '#shared/errors';
import { call } from '../state/connection';
import { loadPreferences } from '../state/preferences';
import { useTabs } from '../state/tabs';
import { askChoice } from '../ui/dialogs';
import { attempt, showError } from '../ui/toasts';
import { useVariables } from '../state/variables';
import { saveChangedSettings, inTurn, useDocuments } from '../state/documents';
import { pickPath } from './pick-path';
import { keepSession, scrollPositions, unsavedDocuments } from '../state/keep-session';
import { useOutlines } from '../state/outlines';
import { followDisk, showEntries } from '../state/refresh';
import { useWorkspace } from '../state/workspace';
import { viewOf } from '../state/tab-kinds';
import { panelIds, turnToPanel } from '../state/panels';

/** Asks the user first if the workspace's lather.yaml is a link to a file outside it. */
async function openWithConsent(root: string | undefined, create: boolean): Promise<OpenedWorkspace> {
  try {
    return await call('workspace.open', { root, create });
  } catch (failure) {
    const { code, message, file } = toErrorData(failure);
    if (code !== 'unapproved-file' || file === undefined) throw failure;
    if (!(await askChoice('Follow this link?', `${message}\n${file}`, ['Allow this file']))) throw failure;
    await call('files.adopt', { path: file, root });
    return call('workspace.open', { root, create });
  }
}

/** Opens the default workspace if no root is given. The current session is saved first, to be restored later. */
export async function openWorkspace(wanted: string | undefined, create = false): Promise<void> {
  // An edit that cannot be saved is not lost, because the session keeps it.
  await saveChangedSettings().catch(() => undefined);
  await keepSession();
  await inTurn(async () => {
    const { root, isSamples, entries, session, problem } = await openWithConsent(wanted, create);
    if (problem) showError(problem);
    const ids = new Set(entries.map(({ id }) => id));
    const environment = ids.has(session.environment ?? '') ? session.environment : undefined;
    if (environment) await call('variables.choose', { environment });

    const documents = unsavedDocuments(session);
    const tabs = (session.tabs ?? []).filter(({ id }) => ids.has(id) || id in documents || viewOf(id).kind !== 'file');
    scrollPositions.clear();
    useOutlines.setState({ outlines: {} });
    useDocuments.setState({ documents, failures: {} });
    useTabs.setState({ tabs, active: (tabs.find(({ id }) => id === session.active) ?? tabs[0])?.id });
    useVariables.setState({ environment, variables: new Map() });
    // A small workspace starts with all of its folders expanded.
    const expandedByDefault =
      entries.length < 60 ? entries.filter(({ kind }) => kind === 'folder').map(({ id }) => id) : [];
    useWorkspace.setState({
      root,
      isSamples,
      entries: [],
      byId: new Map(),
      expanded: new Set(session.expanded ?? expandedByDefault),
    });
    turnToPanel(panelIds.find((id) => id === session.panel) ?? 'requests');
    showEntries(entries);
    await followDisk();
  });
  await loadPreferences();
}

/** Opens the workspace that was asked for, or else the last one used, or else the default. */
export async function openFirstWorkspace(asked: string | undefined, last: string | undefined): Promise<void> {
  try {
    await openWorkspace(asked ?? last, asked !== undefined);
  } catch (error) {
    await openWorkspace(undefined).then(
      // The user is still told why the first choice could not be opened.
      () => attempt(() => Promise.reject(error)),
      (failure: unknown) => useWorkspace.setState({ failure: toErrorData(failure) }),
    );
  }
}

export async function chooseWorkspace(create = false): Promise<void> {
  const root = await pickPath({
    mode: 'folder',
    title: create ? 'Choose a folder for the new workspace' : 'Open a workspace',
  });
  if (root === undefined) return;
  try {
    await openWorkspace(root, create);
  } catch (error) {
    if (toErrorData(error).code !== 'not-found') throw error;
    if (await askChoice('Start a workspace here?', `${root} has no lather.yaml.`, ['Start a workspace']))
      await openWorkspace(root, true);
  }
}
