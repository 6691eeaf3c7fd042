import { LatherError } from '#shared/errors';
import { workspaceId } from '#shared/workspace/ids';
import { openTab } from '../../state/tabs';
import { askText } from '../../ui/dialogs';
import { createFile } from '../../actions/entries';
import { chooseEnvironment, useVariables } from '../../state/variables';

export async function newEnvironment(): Promise<void> {
  const name = await askText({
    title: 'New environment',
    label: 'Name',
    hint: 'Such as Staging or Production.',
    submit: 'Create',
  });
  if (!name) return;
  const id = await createFile({ kind: 'environment', content: { name } });
  await chooseEnvironment(id);
  openTab(id);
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
