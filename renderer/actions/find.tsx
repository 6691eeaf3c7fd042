import { serviceOf } from '#shared/workspace/ids';
import { useFind } from '../state/find';
import { showPanel } from '../state/panels';
import { showDialog } from '../ui/dialogs';
import { RenameDialog } from './rewrite-dialogs';
import type { MenuEntry } from '../ui/menu';

export function showFind(): void {
  useFind.setState({ uses: undefined, wantsFocus: true });
  showPanel('find');
}

export function showUsesOfVariable(name: string): void {
  useFind.setState({ uses: { kind: 'variable', name }, wantsFocus: true });
  showPanel('find');
}

/** `serviceId` is the id of the service's file. */
export function showUsesOfService(serviceId: string): void {
  useFind.setState({ uses: { kind: 'service', name: serviceOf(serviceId) }, wantsFocus: true });
  showPanel('find');
}

/** Asks for the new name, with a preview, and renames the variable everywhere. Gives the new name, if it was renamed. */
export function renameVariable(name: string): Promise<string | undefined> {
  return showDialog<string>((close) => <RenameDialog name={name} close={close} />);
}

export const usesMenu = (name: string): MenuEntry[] => [
  { label: 'List its uses', run: () => showUsesOfVariable(name) },
  { label: 'Rename it everywhere…', run: () => renameVariable(name) },
];
