import { ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { inOrder, workspaceId } from '#shared/workspace/ids';
import { openTab } from '../../state/tabs';
import { Button } from '../../ui/controls';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { showCookies } from '../connection/cookies';
import { useWorkspace } from '../../state/workspace';
import { editEnvironment, newEnvironment } from './actions';
import { chooseEnvironment, useVariables } from '../../state/variables';

export function EnvironmentSwitcher(): ReactNode {
  const environment = useVariables((state) => state.environment);
  const name = useWorkspace((state) => state.byId.get(environment ?? '')?.name);
  const menu = (): MenuEntry[] => [
    ...[
      { id: undefined, name: 'No environment' },
      ...useWorkspace
        .getState()
        .entries.filter(({ kind }) => kind === 'environment')
        .sort(inOrder),
    ].map((each) => ({ label: each.name, checked: each.id === environment, run: () => chooseEnvironment(each.id) })),
    'separator',
    name !== undefined && { label: `Edit ${name}`, run: editEnvironment },
    { label: 'Workspace variables', run: () => openTab(workspaceId, { pane: 'variables' }) },
    { label: 'Cookies', run: showCookies },
    { label: 'New environment…', run: newEnvironment },
  ];
  return (
    <Button
      aria-haspopup="menu"
      aria-label={`Environment: ${name ?? 'none'}`}
      onClick={(event) => showMenu(event, menu())}
    >
      <span className={`dot ${name ? 'ok' : 'dim'}`} />
      <span className="cut">{name ?? 'No environment'}</span>
      <ChevronDown className="dim" />
    </Button>
  );
}
