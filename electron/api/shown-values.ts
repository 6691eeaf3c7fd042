import { mask, shorten } from '#shared/text';
import type { Masker } from '../secrets/masker';
import { soundsSecret } from '../secrets/names';

export const longestShown = 500;
const longestMasked = 20_000;
const mostCells = 8;
const longestCell = 40;

/** A table's column cannot be declared as a secret, so a name such as "password" is enough to hide a value. */
export function shownValue(name: string, value: string, masker: Masker): string {
  if (value !== '' && soundsSecret(name)) return mask;
  return shorten(masker.address(masker.quote(shorten(value, longestMasked))), longestShown);
}

/** The first cells of a row on one line. `show` masks a cell. */
export function rowText(
  cells: readonly (readonly [string, string])[],
  show: (name: string, value: string) => string,
): string {
  const shown = cells
    .slice(0, mostCells)
    .map(([name, value]) => `${name} ${shorten(show(name, value), longestCell) || '(empty)'}`);
  return [...shown, ...(cells.length > mostCells ? ['…'] : [])].join(' · ');
}
