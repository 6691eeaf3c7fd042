import { ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { workspaceId } from '#shared/workspace/ids';
import { useFile } from '../../state/documents';
import { openTab } from '../../state/tabs';
import { Button } from '../../ui/controls';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { showCookies } from '../connection/cookies';
import { editEnvironment, newEnvironment, openEnvironments } from './actions';
import { useEnvironments } from './holders';
import { EnvironmentLabel } from './marks';
import { chooseEnvironment, useVariables } from '../../state/variables';

export function EnvironmentSwitcher(): ReactNode {
  const environment = useVariables((state) => state.environment);
  const environments = useEnvironments();
  const name = environments.find(({ id }) => id === environment)?.name;
  const isProduction = useFile('environment', environment ?? '')?.production;
  const menu = (): MenuEntry[] => [
    ...[{ id: undefined, name: 'No environment' }, ...environments].map((each) => ({
      label: each.name,
      checked: each.id === environment,
      run: () => chooseEnvironment(each.id),
    })),
    'separator',
    name !== undefined && { label: `Edit ${name}`, run: editEnvironment },
    { label: 'Environments side by side', run: openEnvironments },
    { label: 'Workspace variables', run: () => openTab(workspaceId, { pane: 'variables' }) },
    { label: 'Cookies', run: showCookies },
    { label: 'New environment…', run: newEnvironment },
  ];
  return (
    <Button
      aria-haspopup="menu"
      aria-label={`Environment: ${name ?? 'none'}${isProduction ? ', production' : ''}`}
      onClick={(event) => showMenu(event, menu())}
    >
      <EnvironmentLabel id={environment} name={name ?? 'No environment'} />
      <ChevronDown className="dim" />
    </Button>
  );
}
