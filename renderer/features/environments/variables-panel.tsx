import './environments.css';
import { Check, Columns3, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { VariableInfo } from '#shared/contract/variables';
import { foldersAbove, kindOf, workspaceId } from '#shared/workspace/ids';
import { loadDocument } from '../../state/documents';
import { openTab, useTabs } from '../../state/tabs';
import { chooseEnvironment, describeVariable, useVariables } from '../../state/variables';
import { useWorkspace } from '../../state/workspace';
import { Button, IconButton, Input } from '../../ui/controls';
import { showMenu } from '../../ui/menu';
import { SidePanel } from '../../ui/side-panel';
import { attempt } from '../../ui/toasts';
import { VirtualList, type RowProps } from '../../ui/virtual-list';
import { editEnvironment, newEnvironment, openEnvironments } from './actions';
import { environmentMenu } from './environment-menu';
import { useEnvironments } from './holders';
import { EnvironmentLabel } from './marks';
import { renameVariable, usesMenu } from '../../actions/find';

function EnvironmentList(): ReactNode {
  const chosen = useVariables((state) => state.environment);
  const choices = [{ id: undefined, name: 'No environment' }, ...useEnvironments()];
  return (
    <div className="environment-list" role="group" aria-label="Environments">
      {choices.map(({ id, name }) => (
        <Button
          key={id ?? ''}
          look="quiet"
          aria-current={id === chosen}
          onClick={() => chooseEnvironment(id)}
          onContextMenu={(event) => showMenu(event, id ? environmentMenu(id) : [])}
        >
          <EnvironmentLabel id={id} name={name} />
          {id === chosen && <Check />}
        </Button>
      ))}
    </div>
  );
}

function shownValue({ missing, secret, value }: VariableInfo): string {
  if (missing) return 'No value yet';
  return secret ? '••••••' : value || 'Empty text';
}

function sourceName({ source, origin }: VariableInfo, environment: string): string {
  const names = { workspace: 'Workspace', environment, folder: 'Folder', table: 'Table', captured: 'Captured' };
  return origin ? `Captured from ${origin.name}` : names[source];
}

/** Opens the innermost folder around the active tab that sets the variable, or that has a table. */
async function openFolderOf({ name, source }: VariableInfo): Promise<void> {
  const { tabs, active = '' } = useTabs.getState();
  const id = tabs.find((tab) => tab.id === active)?.beside ?? active;
  for (const folder of [...foldersAbove(id), ...(kindOf(id) === 'folder' ? [id] : [])].reverse()) {
    const document = await loadDocument(folder);
    if (document.kind !== 'folder') continue;
    const { data, variables = {} } = document.content;
    if (source === 'table' ? data : Object.hasOwn(variables, name)) {
      openTab(folder, { pane: source === 'table' ? 'run' : 'variables' });
      return;
    }
  }
}

async function openSource(variable: VariableInfo): Promise<void> {
  if (variable.source === 'folder' || variable.source === 'table') await openFolderOf(variable);
  else if (variable.source === 'workspace') openTab(workspaceId, { pane: 'variables' });
  else editEnvironment();
}

function VariablesInForce(): ReactNode {
  const { variables, environment = '' } = useVariables();
  const environmentName = useWorkspace((state) => state.byId.get(environment)?.name) ?? 'Environment';
  const [filter, setFilter] = useState('');
  const [current, setCurrent] = useState<number>();
  const shown = [...variables.values()]
    .filter(({ name }) => name.toLowerCase().includes(filter.trim().toLowerCase()))
    .sort((a, b) => a.name.localeCompare(b.name));
  const row = (index: number): RowProps | undefined => {
    const variable = shown[index];
    return (
      variable && {
        key: variable.name,
        className: 'variable-row',
        title: describeVariable(variable.name),
        onClick: () => attempt(() => openSource(variable)),
        onContextMenu: (event) => showMenu(event, usesMenu(variable.name)),
        children: (
          <>
            <code className="cut">{variable.name}</code>
            <span className="dim cut">{sourceName(variable, environmentName)}</span>
            <span className={`cut ${variable.missing ? 'warning' : 'dim'}`}>{shownValue(variable)}</span>
          </>
        ),
      }
    );
  };
  return (
    <>
      <h3 className="variables-heading">In force in the open tab</h3>
      <div className="sidebar-filter">
        <Input label="Filter the variables in force" placeholder="Filter" value={filter} onChange={setFilter} />
      </div>
      {shown.length === 0 ? (
        <p className="variables-heading dim">
          {variables.size > 0 ? 'No variable has that in its name. ' : 'There are none yet. '}
          <Button look="link" onClick={openEnvironments}>
            Add a variable
          </Button>
        </p>
      ) : (
        <VirtualList
          label="Variables in force"
          role="listbox"
          count={shown.length}
          rowHeight={44}
          row={row}
          current={current}
          onCurrent={setCurrent}
          onKey={({ key }) => {
            const variable = shown[current ?? -1];
            if (key === 'Enter' && variable) attempt(() => openSource(variable));
            if (key === 'F2' && variable) attempt(() => renameVariable(variable.name));
          }}
        />
      )}
    </>
  );
}

export function VariablesPanel(): ReactNode {
  const actions = (
    <>
      <IconButton icon={Plus} label="New environment" onClick={newEnvironment} />
      <IconButton icon={Columns3} label="Show the environments side by side" onClick={openEnvironments} />
    </>
  );
  return (
    <SidePanel title="Variables" actions={actions}>
      <EnvironmentList />
      <VariablesInForce />
    </SidePanel>
  );
}
