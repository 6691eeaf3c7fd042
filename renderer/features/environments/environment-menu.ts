import { duplicate, remove, rename } from '../../actions/entries';
import { fileAt } from '../../state/documents';
import { openTab } from '../../state/tabs';
import { chooseEnvironment, useVariables } from '../../state/variables';
import type { MenuEntry } from '../../ui/menu';
import { colourChoices, colourOf, setColour, setProduction } from './marks';

export function environmentMenu(id: string): MenuEntry[] {
  const environment = fileAt('environment', id);
  const open = { label: 'Open', run: () => openTab(id) };
  const deletion = { label: 'Delete', run: () => remove(id) };
  if (!environment) return [open, deletion];
  const isProduction = environment.production === true;
  return [
    useVariables.getState().environment !== id && { label: 'Use it', run: () => chooseEnvironment(id) },
    open,
    { label: 'Mark as production', checked: isProduction, run: () => setProduction(id, !isProduction) },
    'separator',
    ...colourChoices.map(([colour, label]) => ({
      label,
      checked: colour === colourOf(environment),
      run: () => setColour(id, colour),
    })),
    'separator',
    { label: 'Rename…', run: () => rename(id) },
    { label: 'Duplicate', run: () => duplicate(id) },
    deletion,
  ];
}
