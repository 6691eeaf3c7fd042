import { ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { workspaceId } from '#shared/workspace/ids';
import { EnvironmentSwitcher } from '../features/environments/switcher';
import { openWorkspace } from '../actions/open-workspace';
import { useWorkspace } from '../state/workspace';
import { Button, Chip } from '../ui/controls';
import { showMenu, type MenuEntry } from '../ui/menu';
import { allCommands, runCommand } from '../state/commands';
import { useApp } from '../state/preferences';
import { shortcutLabel } from '../state/shortcuts';

const command = (id: string, checked?: boolean): MenuEntry => ({
  label: allCommands().find((each) => each.id === id)?.title ?? id,
  checked,
  run: () => runCommand(id),
});

function workspaceMenu(): MenuEntry[] {
  const { recent = [], theme = 'system' } = useApp.getState().preferences;
  return [
    ...recent.map(({ root, name }) => ({
      label: name,
      detail: root,
      checked: root === useWorkspace.getState().root,
      run: () => openWorkspace(root),
    })),
    'separator',
    ...['open-workspace', 'new-workspace', 'import', 'workspace-settings', 'samples'].map((id) => command(id)),
    'separator',
    ...['system', 'light', 'dark'].map((each) => command(`theme-${each}`, each === theme)),
    'separator',
    ...['shortcuts', 'manual', 'log', 'about'].map((id) => command(id)),
  ];
}

/** These commands have a menu here because a browser has no menu bar. */
const tools = ['runner', 'doctor', 'service-manager', 'bridge', 'history', 'cookies'];

export function TitleBar(): ReactNode {
  const name = useWorkspace((state) => state.byId.get(workspaceId)?.name);
  return (
    <header className="title-bar">
      <div className="line" style={{ gap: 'var(--space-4)' }}>
        <h1>Lather</h1>
        <span className="dim" aria-hidden>
          &nbsp;/
        </span>
        <Button
          look="quiet"
          aria-haspopup="menu"
          aria-label={`Workspace: ${name}`}
          onClick={(event) => showMenu(event, workspaceMenu())}
        >
          <strong className="cut">{name}</strong>
          <ChevronDown className="dim" />
        </Button>
      </div>
      <Button className="search" onClick={() => runCommand('palette')}>
        <span className="grow cut">Search operations, requests and commands</span>
        <Chip>{shortcutLabel('Mod+K')}</Chip>
      </Button>
      <div className="line" style={{ justifyContent: 'flex-end' }}>
        <Button
          look="quiet"
          aria-haspopup="menu"
          onClick={(event) =>
            showMenu(
              event,
              tools.map((id) => command(id)),
            )
          }
        >
          Tools <ChevronDown className="dim" />
        </Button>
        <EnvironmentSwitcher />
        <Button onClick={() => runCommand('add-service')}>Add service</Button>
      </div>
    </header>
  );
}
