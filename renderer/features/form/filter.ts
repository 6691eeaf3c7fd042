import type { FormRow } from '#shared/contract/editing';
import { matcher } from '../../ui/lists';

/** Returns the rows that match the search, with their ancestors and descendants. */
export function filterRows(rows: readonly FormRow[], search: string): FormRow[] {
  const matches = matcher(search);
  const kept = new Set<FormRow>();
  const path: { row: FormRow; wanted: boolean }[] = [];
  for (const row of rows) {
    path.splice(row.depth);
    const wanted = path.at(-1)?.wanted === true || matches(row.label.toLowerCase());
    path.push({ row, wanted });
    if (wanted) for (const each of path) kept.add(each.row);
  }
  return rows.filter((row) => kept.has(row));
}
