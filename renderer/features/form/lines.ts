import type { FormRow, HiddenField } from '#shared/contract/editing';
import { ranker } from '../../ui/lists';

export interface Fold {
  kind: 'fold';
  key: string;
  depth: number;
  /** The keys of the optional fields that are left out. */
  fields: string[];
  open: boolean;
}

/** What the form's list shows at one index. */
export type Line =
  | { kind: 'row'; key: string; row: FormRow }
  | Fold
  | { kind: 'found'; key: string; field: HiddenField }
  | { kind: 'note'; key: string; text: string };

/** A group with more optional fields than this folds those that are left out. */
const mostUnfolded = 8;

export const lineOf = (row: FormRow): Line => ({ kind: 'row', key: row.key, row });

const isOptional = (row: FormRow): boolean => !row.required && row.kind !== 'addition';

/** The rows, with a fold at the end of each large group. `unfolded` says which folds the user has opened. */
export function foldedLines(rows: readonly FormRow[], unfolded: Record<string, boolean>): Line[] {
  const lines: Line[] = [];
  const hidden = new Set<string>();
  const groups: { key: string; optional: FormRow[] }[] = [{ key: '', optional: [] }];
  const endGroupsBelow = (depth: number): void => {
    for (const { key: parent, optional } of groups.splice(depth + 1).reverse()) {
      const absent = optional.filter(({ state }) => state === 'absent');
      // Fields that are present count too, so that a group does not change its layout as it is filled in.
      if (optional.length <= mostUnfolded || !absent[0]) continue;
      const key = `${parent}/optional`;
      const open = unfolded[key] === true;
      const fields = absent.map((row) => row.key);
      if (!open) for (const field of fields) hidden.add(field);
      lines.push({ kind: 'fold', key, depth: absent[0].depth, fields, open });
    }
  };
  for (const row of rows) {
    endGroupsBelow(row.depth);
    if (isOptional(row)) groups.at(-1)?.optional.push(row);
    groups.push({ key: row.key, optional: [] });
    lines.push(lineOf(row));
  }
  endGroupsBelow(-1);
  return lines.filter(({ key }) => !hidden.has(key));
}

/** The fields whose names answer the search best come first. */
export function foundLines({ fields, more }: { fields: HiddenField[]; more: boolean }, search: string): Line[] {
  if (fields.length === 0) return [];
  const rankName = ranker(search);
  const rank = ({ path }: HiddenField): number => rankName((path.at(-1) ?? '').replace('@', '').toLowerCase());
  const sorted = [...fields].sort((a, b) => rank(a) - rank(b));
  const lines: Line[] = [
    { kind: 'note', key: 'found', text: 'These fields are inside parts that are left out.' },
    ...sorted.map((field, index) => ({ kind: 'found', key: `found ${index}`, field }) as const),
  ];
  if (more)
    lines.push({ kind: 'note', key: 'more', text: 'More fields match. Add the name of a parent to the search.' });
  return lines;
}

/** Tab passes over notes, and over the headings of groups that are in the message. */
export function isTabStop(line: Line): boolean {
  if (line.kind !== 'row') return line.kind !== 'note';
  const { input, variants, state, kind } = line.row;
  return input !== undefined || variants !== undefined || (state !== 'present' && kind !== 'choice');
}
