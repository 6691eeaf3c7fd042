import { LatherError } from '#shared/errors';
import type { RunScope } from '#shared/kept-runs';
import { plural } from '#shared/text';
import { foldersAbove } from '#shared/workspace/ids';
import { isFolder, type Planned } from './plan';

/** The folders and steps of a plan, each folder before what is in it. */
export function flatten(plan: readonly Planned[]): Planned[] {
  return plan.flatMap((planned) => (isFolder(planned) ? [planned, ...flatten(planned.children)] : planned));
}

/** The ids of the steps and folders that come before `from`. Set-up comes before every ordinary step, and tear-down after. */
export function stepsBefore(plan: readonly Planned[], from: string): Set<string> {
  const all = flatten(plan);
  const start = all.findIndex(({ id }) => id === from);
  const phase = all[start]?.file.step?.phase;
  if (start < 0) throw new LatherError('not-found', `${from} is not part of this run.`, 'Choose another step.');
  const end = { setup: 0, ordinary: start, teardown: all.length }[phase ?? 'ordinary'];
  const around = new Set(['', ...foldersAbove(from)]);
  return new Set(all.slice(0, end).flatMap(({ id }) => (around.has(id) ? [] : id)));
}

/** A row that a table does not have would run nothing, and say nothing about it. */
export function requireRows(plan: readonly Planned[], rows: RunScope['rows'] = {}): void {
  for (const { id, file, table } of flatten(plan).filter(isFolder)) {
    const row = rows[id];
    if (table && row !== undefined && row > table.rows.length) {
      const message = `The table of ${file.name || 'the run'} has ${plural(table.rows.length, 'row')}, and no row ${row}.`;
      throw new LatherError('not-found', message, 'Choose another row.');
    }
  }
}
