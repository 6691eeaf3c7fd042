import { renameVariable, showFind, showUsesOfService, showUsesOfVariable } from '../../actions/find';
import { canUndoRewrite, undoRewrite } from '../../actions/rewrite';
import type { Command } from '../../state/commands';
import { call } from '../../state/connection';
import { unsavedContents } from '../../state/find';
import { useWorkspace } from '../../state/workspace';
import { search } from '../../ui/search-dialog';
import { notify } from '../../ui/toasts';

async function withVariable(action: (name: string) => unknown): Promise<void> {
  const names = await call('find.variables', { unsaved: unsavedContents() });
  if (names.length === 0) {
    notify('This workspace has no variables yet.');
    return;
  }
  const choices = names.map((name) => ({ group: 'Variables', label: name, value: name }));
  const chosen = await search('Choose a variable', choices);
  if (chosen !== undefined) await action(chosen);
}

async function listUsesOfService(): Promise<void> {
  const services = useWorkspace.getState().entries.filter(({ kind }) => kind === 'service');
  if (services.length === 0) {
    notify('This workspace has no services yet.');
    return;
  }
  const choices = services.map(({ id, name }) => ({ group: 'Services', label: name, value: id }));
  const chosen = await search('Choose a service', choices);
  if (chosen !== undefined) showUsesOfService(chosen);
}

export const findCommands: Command[] = [
  {
    id: 'find-everywhere',
    menu: 'Edit',
    title: 'Find and replace in the workspace',
    shortcut: 'Mod+Shift+F',
    run: showFind,
  },
  { id: 'rename-variable', menu: 'Edit', title: 'Rename a variable…', run: () => withVariable(renameVariable) },
  {
    id: 'variable-uses',
    menu: 'Edit',
    title: 'List the uses of a variable…',
    run: () => withVariable(showUsesOfVariable),
  },
  { id: 'service-uses', menu: 'Edit', title: 'List the uses of a service…', run: listUsesOfService },
  {
    id: 'undo-rewrite',
    menu: 'Edit',
    title: 'Undo the last replacement or rename',
    when: canUndoRewrite,
    run: undoRewrite,
  },
];
