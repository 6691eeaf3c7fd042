import { toErrorData } from '#shared/errors';
import type { RowTexts, RunLabel, RunSummary } from '#shared/kept-runs';
import type { StepResult } from '#shared/runs';
import { call } from '../../state/connection';
import { useWorkspace } from '../../state/workspace';
import { newView, useRunner, type Run } from './store';

export async function loadKeptRuns(): Promise<void> {
  const { root } = useWorkspace.getState();
  const loaded = await call('run.list', {}).then(
    (kept) => ({ kept, keptError: undefined }),
    (error: unknown) => ({ kept: [], keptError: toErrorData(error) }),
  );
  if (useWorkspace.getState().root === root) useRunner.setState(loaded);
}

async function readRun(id: string): Promise<Pick<Run, 'results' | 'rowTexts' | 'totals'>> {
  const results: StepResult[] = [];
  const rows: RowTexts = [];
  let read = await call('run.read', { run: id, part: 0 });
  for (;;) {
    results.push(...read.results);
    rows.push(...read.rows);
    if (read.next === undefined) return { results, rowTexts: new Map(rows), totals: read.totals };
    read = await call('run.read', { run: id, part: read.next });
  }
}

export function showLatestRun(): void {
  if (useRunner.getState().opened) useRunner.setState({ ...newView, opened: undefined });
}

/** Shows a run in the runner. Until its results have been read, it has neither totals nor an error. */
export async function showRun(label: RunLabel): Promise<void> {
  const { run, opened } = useRunner.getState();
  if (label.id === run?.id) showLatestRun();
  if (label.id === run?.id || (label.id === opened?.id && !opened.error)) return;
  const empty: Run = { ...label, running: false, cancels: 0, results: [], rowTexts: new Map(), totals: undefined };
  useRunner.setState({ ...newView, opened: empty });
  const read = await readRun(label.id).catch((error: unknown) => ({ error: toErrorData(error) }));
  if (useRunner.getState().opened === empty) useRunner.setState({ opened: { ...empty, ...read } });
}

const coverage = ({ ids, from, rows, shard, environment }: RunLabel): string =>
  JSON.stringify([ids, from, rows, shard, environment]);

/** The last whole run of the same steps in the same environment. */
export function runBefore(run: RunLabel, kept: readonly RunSummary[] = []): RunSummary | undefined {
  return kept.find(
    (each) => each.time < run.time && !each.ofFailures && !each.totals.cancelled && coverage(each) === coverage(run),
  );
}
