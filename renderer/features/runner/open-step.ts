import type { StepResult } from '#shared/runs';
import { listOf } from '#shared/text';
import { call } from '../../state/connection';
import { openTab } from '../../state/tabs';
import { chooseRows, refreshVariables, useVariables } from '../../state/variables';
import { useWorkspace } from '../../state/workspace';
import { notify } from '../../ui/toasts';
import type { Run } from './store';

/** A step's row in each table around it, by the id of the table's folder. */
export function rowsOf({ tables = [], rows }: StepResult): Record<string, number> {
  return Object.fromEntries(tables.map((folder, depth) => [folder, rows[depth] ?? 1]));
}

/** The run's own table, which an option gives, is in no folder. So a single request cannot be sent on its rows. */
export const isOnFolderRow = ({ tables = [] }: StepResult): boolean => tables.length > 0 && !tables.includes('');

/** A run leaves the window with the captured values of its last row, which would be wrong for any other. */
async function restoreCaptured(run: Run, step: number): Promise<void> {
  const chosen = useWorkspace.getState().byId.get(useVariables.getState().environment ?? '')?.name;
  if (chosen !== run.environment) {
    notify('The run used another environment, so its captured values are not used here.');
    return;
  }
  const { restored, notKept } = await call('run.restoreCaptured', { run: run.id, step });
  const messages = [
    restored.length > 0 && `These captured values are now as they were on this row: ${listOf(restored, 'and', 4)}.`,
    notKept.length > 0 &&
      `These were masked or too long to keep, and may be from another row: ${listOf(notKept, 'and', 4)}.`,
  ].filter(Boolean);
  if (messages.length > 0) notify(messages.join(' '));
  await refreshVariables();
}

/** Opens a step's request so that sending it repeats the step, with its response if that is still kept. */
export async function openStep(run: Run, step: number, exchange: string | undefined): Promise<void> {
  const result = run.results[step];
  if (!result) return;
  if (isOnFolderRow(result)) {
    await chooseRows(rowsOf(result));
    await restoreCaptured(run, step);
  }
  openTab(result.id, exchange === undefined ? {} : { exchange });
}
