import { workspaceId } from '#shared/workspace/ids';
import { undoInFocus } from '../actions/undo';
import { bridgeCommands } from '../features/bridge/commands';
import { showCookies } from '../features/connection/cookies';
import { editEnvironment, newEnvironment } from '../features/environments/actions';
import { helpCommands } from '../features/help/commands';
import { mockCommands } from '../features/mocks/commands';
import { chooseAndGenerate } from '../features/proxy-wizard/generate-dialog';
import { openWizard } from '../features/proxy-wizard/wizard';
import {
  activeRequest,
  activeSoapRequest,
  formatRequest,
  newRequest,
  previewWire,
  regenerate,
} from '../actions/requests';
import { cancelSend, isSending, send } from '../actions/send';
import { runCommands } from '../features/runner/commands';
import { openSamples } from '../features/samples/samples';
import { copyAsCurl, exportTo } from '../features/transfer/export';
import { showImport } from '../features/transfer/import-dialog';
import { showLastImportReport } from '../features/transfer/import-report';
import { closeTab, reopenTab, saveAll, saveTab } from '../actions/close-tabs';
import { duplicate, newFolder, rename } from '../actions/entries';
import { undoRemoval } from '../actions/sidebar-undo';
import { chooseWorkspace } from '../actions/open-workspace';
import { useWorkspace } from '../state/workspace';
import type { Action } from '../ui/toasts';
import type { Command } from '../state/commands';
import { showPalette, showShortcuts } from './palette';
import { prefer, useApp } from '../state/preferences';
import { openTab, stepTab, useTabs } from '../state/tabs';
import { toolTab } from '../state/tab-kinds';
import { findCommands } from '../features/find/commands';
import { environmentCommands } from '../features/environments/commands';
import { inspectorCommands } from '../features/inspector/commands';
import { showPanel, toggleSidebar, usePanel } from '../state/panels';
import { panels } from './rail';
import { focusOpenTab } from '../actions/preview-tab';
import { openGroovySettings } from '../actions/groovy-consent';

const activeTab = (): string | undefined => useTabs.getState().active;
const activeFile = (): string | undefined => useWorkspace.getState().byId.get(activeTab() ?? '')?.id;

function on(subject: () => string | undefined, action: (id: string) => unknown): Pick<Command, 'when' | 'run'> {
  return { when: () => subject() !== undefined, run: () => action(subject() ?? '') };
}

const focus =
  (selector: string): Action =>
  () =>
    document.querySelector<HTMLElement>(selector)?.focus();

function focusFilter(): void {
  const { panel } = usePanel.getState();
  showPanel(panel === 'services' || panel === 'mocks' ? panel : 'requests');
  setTimeout(focus('[aria-label="Filter"]'));
}

/** A browser zooms by itself, on the same keys. */
function zoom(step: number): Pick<Command, 'when' | 'run'> {
  const level = (): number =>
    step === 0 ? 0 : Math.max(-3, Math.min(5, (useApp.getState().preferences.zoom ?? 0) + step));
  return { when: () => useApp.getState().native, run: () => prefer({ zoom: level() }) };
}

export const commandList: Command[] = [
  { id: 'add-service', menu: 'File', title: 'Add a service…', shortcut: 'Mod+Shift+A', run: () => openWizard() },
  { id: 'import', menu: 'File', title: 'Import from SoapUI, Postman, curl or HAR…', run: showImport },
  { id: 'import-report', menu: 'File', title: "Show the last import's report", run: showLastImportReport },
  { id: 'export', menu: 'File', title: 'Export every collection for Postman…', run: () => exportTo('postman') },
  {
    id: 'new-request',
    menu: 'File',
    title: 'New request',
    shortcut: 'Mod+N',
    run: () => newRequest({}).then(focusOpenTab),
  },
  { id: 'new-collection', menu: 'File', title: 'New collection…', run: () => newFolder(undefined) },
  { id: 'new-environment', menu: 'File', title: 'New environment…', run: newEnvironment },
  ...mockCommands,
  { id: 'generate-client', menu: 'File', title: 'Generate a client…', run: chooseAndGenerate },
  { id: 'save', menu: 'File', title: 'Save', shortcut: 'Mod+S', ...on(activeTab, saveTab) },
  { id: 'save-all', menu: 'File', title: 'Save all', shortcut: 'Mod+Alt+S', run: saveAll },
  { id: 'close-tab', menu: 'File', title: 'Close the tab', shortcut: 'Mod+W', ...on(activeTab, closeTab) },
  { id: 'reopen-tab', menu: 'File', title: 'Reopen the last closed tab', shortcut: 'Mod+Shift+T', run: reopenTab },
  { id: 'open-workspace', menu: 'File', title: 'Open a workspace…', shortcut: 'Mod+O', run: () => chooseWorkspace() },
  { id: 'new-workspace', menu: 'File', title: 'New workspace…', run: () => chooseWorkspace(true) },
  {
    id: 'workspace-settings',
    menu: 'File',
    title: 'Workspace settings',
    shortcut: 'Mod+,',
    run: () => openTab(workspaceId),
  },
  { id: 'groovy-settings', menu: 'File', title: 'Groovy settings', run: openGroovySettings },

  {
    id: 'undo',
    menu: 'Edit',
    title: 'Undo',
    shortcut: 'Mod+Z',
    isHandledByFocus: true,
    run: () => undoInFocus('undo'),
  },
  {
    id: 'redo',
    menu: 'Edit',
    title: 'Redo',
    shortcut: 'Mod+Shift+Z',
    isHandledByFocus: true,
    run: () => undoInFocus('redo'),
  },
  { id: 'undo-delete', menu: 'Edit', title: 'Bring back what was last deleted', run: undoRemoval },
  { id: 'rename', menu: 'Edit', title: 'Rename…', ...on(activeFile, rename) },
  { id: 'duplicate', menu: 'Edit', title: 'Duplicate', shortcut: 'Mod+Shift+D', ...on(activeFile, duplicate) },
  { id: 'edit-variables', menu: 'Edit', title: 'Edit variables', shortcut: 'Mod+E', run: editEnvironment },

  { id: 'send', menu: 'Request', title: 'Send', shortcut: 'Mod+Enter', ...on(activeRequest, send) },
  {
    id: 'cancel',
    menu: 'Request',
    title: 'Cancel the call',
    shortcut: 'Mod+.',
    ...on(() => (isSending(activeRequest()) ? activeRequest() : undefined), cancelSend),
  },
  {
    id: 'preview',
    menu: 'Request',
    title: 'Preview the wire',
    shortcut: 'Mod+Shift+Enter',
    ...on(activeRequest, previewWire),
  },
  { id: 'copy-curl', menu: 'Request', title: 'Copy as curl', ...on(activeRequest, copyAsCurl) },
  {
    id: 'format',
    menu: 'Request',
    title: 'Format the XML',
    shortcut: 'Shift+Alt+F',
    ...on(activeSoapRequest, formatRequest),
  },
  {
    id: 'sample',
    menu: 'Request',
    title: 'Replace with a full sample',
    ...on(activeSoapRequest, (id) => regenerate(id, false)),
  },
  {
    id: 'sample-required',
    menu: 'Request',
    title: 'Replace with a required-only sample',
    ...on(activeSoapRequest, (id) => regenerate(id, true)),
  },
  {
    id: 'focus-endpoint',
    menu: 'Request',
    title: 'Go to the endpoint',
    shortcut: 'Mod+L',
    ...on(activeRequest, focus('[aria-label="Endpoint"]')),
  },

  {
    id: 'palette',
    menu: 'View',
    title: 'Search operations, requests and commands',
    shortcut: 'Mod+K',
    run: showPalette,
  },
  {
    id: 'focus-filter',
    menu: 'View',
    title: 'Filter the sidebar',
    shortcut: 'Mod+Shift+L',
    run: focusFilter,
  },
  { id: 'toggle-sidebar', menu: 'View', title: 'Show or hide the sidebar', shortcut: 'Mod+B', run: toggleSidebar },
  ...panels.map(({ id, label }, index): Command => ({
    id: `panel-${id}`,
    menu: 'View',
    title: `Sidebar: ${label}`,
    shortcut: `Mod+${index + 1}`,
    run: () => showPanel(id),
  })),
  { id: 'history', menu: 'View', title: 'History', shortcut: 'Mod+Shift+H', run: () => openTab(toolTab('history')) },
  {
    id: 'doctor',
    menu: 'View',
    title: 'Interop doctor: examine or compare',
    shortcut: 'Mod+Shift+E',
    run: () => openTab(toolTab('doctor')),
  },
  { id: 'cookies', menu: 'View', title: 'Cookies', run: showCookies },
  { id: 'next-tab', menu: 'View', title: 'Next tab', shortcut: 'Ctrl+Tab', run: () => stepTab(1) },
  { id: 'previous-tab', menu: 'View', title: 'Previous tab', shortcut: 'Ctrl+Shift+Tab', run: () => stepTab(-1) },
  { id: 'zoom-in', menu: 'View', title: 'Zoom in', shortcut: 'Mod+=', ...zoom(0.5) },
  { id: 'zoom-out', menu: 'View', title: 'Zoom out', shortcut: 'Mod+-', ...zoom(-0.5) },
  { id: 'zoom-reset', menu: 'View', title: 'Actual size', shortcut: 'Mod+0', ...zoom(0) },
  { id: 'theme-system', menu: 'View', title: 'Theme: follow the system', run: () => prefer({ theme: 'system' }) },
  { id: 'theme-light', menu: 'View', title: 'Theme: light', run: () => prefer({ theme: 'light' }) },
  { id: 'theme-dark', menu: 'View', title: 'Theme: dark', run: () => prefer({ theme: 'dark' }) },

  ...bridgeCommands,
  ...runCommands,
  ...inspectorCommands,
  ...environmentCommands,
  ...findCommands,

  { id: 'samples', menu: 'Help', title: 'Try the samples', run: openSamples },
  { id: 'shortcuts', menu: 'Help', title: 'Keyboard shortcuts', shortcut: 'F1', run: showShortcuts },
  ...helpCommands,
];
