import { directoryOf } from '#shared/workspace/ids';
import { newRequest } from '../actions/requests';
import { startRun } from '../features/runner/runs';
import { folderChoices } from '../actions/entries';
import { operationChoices } from '../state/outlines';
import { useWorkspace } from '../state/workspace';
import { Chip } from '../ui/controls';
import { Modal, showDialog } from '../ui/dialogs';
import { search, type Choice } from '../ui/search-dialog';
import type { Action } from '../ui/toasts';
import { allCommands, availableCommands } from '../state/commands';
import { shortcutLabel } from '../state/shortcuts';
import { openTab } from '../state/tabs';
import { focusOpenTab } from '../actions/preview-tab';

const groups = {
  request: 'Requests',
  service: 'Services',
  environment: 'Environments',
  folder: 'Folders',
  mock: 'Mocks',
};

export async function showPalette(): Promise<void> {
  const choices: Choice<Action>[] = [
    ...useWorkspace.getState().entries.flatMap(({ id, kind, name, operation = '' }) => {
      if (kind === 'workspace') return [];
      return {
        group: groups[kind],
        label: name,
        detail: kind === 'request' ? `${directoryOf(id).slice('collections/'.length)} · ${operation}` : undefined,
        value: () => {
          openTab(id);
          focusOpenTab();
        },
      };
    }),
    ...operationChoices().map((choice) => ({ ...choice, value: () => newRequest(choice.value).then(focusOpenTab) })),
    ...availableCommands()
      .filter(({ id, isHandledByFocus }) => id !== 'palette' && !isHandledByFocus)
      .map(({ title, menu, shortcut, run }) => ({
        group: 'Commands',
        detail: menu === 'Help' ? menu : undefined,
        label: title,
        key: shortcut && shortcutLabel(shortcut),
        value: run,
      })),
    ...folderChoices().map(([id, path]) => ({ group: 'Runs', label: `Run ${path}`, value: () => startRun([id]) })),
  ];
  const action = await search('Search operations, requests and commands', choices);
  await action?.();
}

const otherShortcuts = [
  ['Complete an element, attribute or value', 'Ctrl+Space'],
  ['Find in the XML', 'Mod+F'],
  ['Let Tab leave the editor', 'Ctrl+M'],
  ['In a tree: open the menu', 'Shift+F10'],
  ['In the sidebar: rename', 'F2'],
  ['In the sidebar: choose several', 'Shift+↑ ↓'],
  ['In the sidebar: delete', 'Delete'],
  ['In the sidebar: move up or down', 'Alt+↑ ↓'],
] as const;

export function showShortcuts(): Promise<undefined> {
  const rows = [
    ...allCommands().flatMap(({ title, shortcut }) => (shortcut ? [[title, shortcut] as const] : [])),
    ...otherShortcuts,
  ];
  return showDialog((close) => (
    <Modal title="Keyboard shortcuts" size="wide" close={close}>
      <ul className="shortcuts" aria-label="Shortcuts" tabIndex={0}>
        {rows.map(([title, shortcut]) => (
          <li key={title} className="line">
            <span className="grow">{title}</span>
            <Chip>{shortcutLabel(shortcut)}</Chip>
          </li>
        ))}
      </ul>
    </Modal>
  ));
}
