import type { RunLabel, RunSummary } from '#shared/kept-runs';
import { listOf, plural } from '#shared/text';
import { directoryOf, kindOf } from '#shared/workspace/ids';
import { useWorkspace } from '../../state/workspace';

/** An entry that has since been moved or deleted is named by its file. */
function nameOf(id: string): string {
  const path = kindOf(id) === 'folder' ? directoryOf(id) : id.replace(/\.yaml$/, '');
  return useWorkspace.getState().byId.get(id)?.name ?? path.slice(path.lastIndexOf('/') + 1);
}

/** What a run covers, such as "Pricing, row 3". */
export function runTitle({
  ids,
  from,
  rows = {},
  shard,
  ofFailures,
}: Partial<RunLabel> & Pick<RunLabel, 'ids'>): string {
  const numbers = Object.values(rows);
  return [
    ids.length === 0 ? 'Every collection' : listOf(ids.map(nameOf), 'and', 2),
    ...(from === undefined ? [] : [`from ${nameOf(from)}`]),
    ...(numbers.length === 0 ? [] : [`row ${numbers.join('.')}`]),
    ...(shard ? [`shard ${shard.index} of ${shard.count}`] : []),
    ...(ofFailures ? ['failures only'] : []),
  ].join(', ');
}

export const environmentOf = ({ environment }: RunLabel): string => environment ?? 'No environment';

/** Such as "Today 14:32" or "4 Mar 2026 14:32". Seconds tell apart the runs of one minute. */
export function runTime(time: number, { withSeconds = false } = {}): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  const day = isToday ? 'Today' : date.toLocaleDateString('en-GB', { dateStyle: 'medium' });
  return `${day} ${date.toTimeString().slice(0, withSeconds ? 8 : 5)}`;
}

export const stepCount = ({ totals: { passed, failed, skipped } }: RunSummary): number => passed + failed + skipped;

export function runResult({ totals: { cancelled, failed, passed, outcome } }: RunSummary): string {
  if (cancelled) return 'Cancelled';
  if (failed > 0) return plural(failed, 'failed', 'failed');
  return outcome === 'failed' ? 'Failed' : plural(passed, 'passed', 'passed');
}
