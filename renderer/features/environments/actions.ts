import { LatherError } from '#shared/errors';
import { inOrder, workspaceId } from '#shared/workspace/ids';
import { openTab } from '../../state/tabs';
import { toolTab } from '../../state/tab-kinds';
import { useWorkspace } from '../../state/workspace';
import { search } from '../../ui/search-dialog';
import { askText } from '../../ui/dialogs';
import { createFile } from '../../actions/entries';
import { chooseEnvironment, useVariables } from '../../state/variables';

/** Asks for a name, and gives the id of the new file. */
export async function askForEnvironment(): Promise<string | undefined> {
  const name = await askText({
    title: 'New environment',
    label: 'Name',
    hint: 'Such as Staging or Production.',
    submit: 'Create',
  });
  return name ? createFile({ kind: 'environment', content: { name } }) : undefined;
}

export async function newEnvironment(): Promise<void> {
  const id = await askForEnvironment();
  if (!id) return;
  await chooseEnvironment(id);
  openTab(id);
}

export const openEnvironments = (): void => openTab(toolTab('environments'));

export async function switchEnvironment(): Promise<void> {
  const environments = useWorkspace.getState().entries.filter(({ kind }) => kind === 'environment');
  const choices = [...environments.sort(inOrder), { id: '', name: 'No environment' }];
  const chosen = await search(
    'Switch the environment',
    choices.map(({ id, name }) => ({ group: 'Environments', label: name, value: id })),
  );
  if (chosen !== undefined) await chooseEnvironment(chosen || undefined);
}

export function editEnvironment(): void {
  openTab(useVariables.getState().environment ?? workspaceId, { pane: 'variables' });
}

export function checkedVariableName(written: string): string {
  const name = written.trim();
  if (/^[^{}<>$][^{}<>]*$/.test(name)) return name;
  throw new LatherError(
    'invalid-value',
    `"${name}" cannot be the name of a variable.`,
    'A name has no braces or angle brackets, and does not start with $.',
  );
}
