import { toErrorData } from '#shared/errors';
import type { Outcome, RunTotals, StepResult } from '#shared/runs';
import type { RequestFile } from '#shared/workspace/files';
import { foldersAbove } from '#shared/workspace/ids';
import { call, listen } from '../../state/connection';
import { changeTab, openTab } from '../../state/tabs';
import { attempt, notify } from '../../ui/toasts';
import { confirmSecrets } from '../../actions/confirm-secrets';
import { refreshVariables } from '../../state/variables';
import { flushDocuments, isDirty, isDraft, useDocuments } from '../../state/documents';
import { pickPath } from '../../actions/pick-path';
import { useWorkspace } from '../../state/workspace';
import { hasFailed, isRunning, runnerTab, useRunner, type Run } from './store';

function unsavedRequests(): Record<string, RequestFile> {
  return Object.fromEntries(
    Object.entries(useDocuments.getState().documents).flatMap(([id, document]) =>
      document?.kind === 'request' && !isDraft(id) && isDirty(document) ? [[id, document.content]] : [],
    ),
  );
}

const weights: Record<Outcome, number> = { skipped: 0, passed: 1, failed: 2 };

/** A step that ran once for each row of a table is as good as its worst row. */
function noteOutcomes(outcomes: Map<string, Outcome>, results: StepResult[]): void {
  for (const { id, outcome } of results)
    if (weights[outcome] >= weights[outcomes.get(id) ?? 'skipped']) outcomes.set(id, outcome);
}

/** Electron does not keep an answer behind the events that were sent before it. */
function allResults(id: string, { passed, failed, skipped }: RunTotals): Promise<void> {
  return new Promise((resolve) => {
    const look = (): void => {
      const { run } = useRunner.getState();
      if (run?.id === id && run.results.length < passed + failed + skipped) return;
      stopLooking();
      resolve();
    };
    const stopLooking = useRunner.subscribe(look);
    look();
  });
}

interface RunOptions {
  failuresOf?: string;
  /** Leaves the present tab in front. */
  quietly?: boolean;
}

/** Runs folders and requests, or with no ids every collection. */
export async function startRun(ids: string[], { failuresOf, quietly }: RunOptions = {}): Promise<void> {
  // First, so that there is no moment in which the run can be cancelled but has not been asked for.
  await flushDocuments();
  await confirmSecrets();
  if (isRunning())
    return notify('A run is under way. Cancel it or let it finish.', { label: 'Show', run: () => openTab(runnerTab) });
  const id = crypto.randomUUID();
  const isCovered = (step: string): boolean =>
    ids.length === 0 || [step, ...foldersAbove(step)].some((each) => ids.includes(each));
  const earlier = [...useRunner.getState().outcomes].filter(([step]) => failuresOf !== undefined || !isCovered(step));
  const own = new Map<string, Outcome>();
  useRunner.setState({
    run: { id, ids, ofFailures: failuresOf !== undefined, running: true, cancels: 0, results: [] },
    outcomes: new Map(earlier),
    onlyFailures: false,
    chosen: undefined,
  });
  (quietly ? changeTab : openTab)(runnerTab, { ran: ids });

  const patch = (changes: Partial<Run>): void =>
    useRunner.setState(({ run }) => (run?.id === id ? { run: { ...run, ...changes } } : {}));
  const stopListening = listen((event) => {
    const { run } = useRunner.getState();
    if (event.type !== 'run' || event.run !== id || run?.id !== id) return;
    noteOutcomes(own, event.results);
    useRunner.setState({
      run: { ...run, total: event.total, current: event.current, results: run.results.concat(event.results) },
      outcomes: new Map([...earlier, ...own]),
    });
  });
  try {
    const { bail } = useRunner.getState();
    const totals = await call('run.start', { run: id, ids, unsaved: unsavedRequests(), failuresOf, bail });
    await allResults(id, totals);
    patch({ totals });
  } catch (error) {
    patch({ error: toErrorData(error) });
  } finally {
    stopListening();
    patch({ running: false, current: undefined });
  }
  return refreshVariables();
}

export async function cancelRun(): Promise<void> {
  const { run } = useRunner.getState();
  if (!run?.running) return;
  useRunner.setState({ run: { ...run, cancels: run.cancels + 1 } });
  await call('run.cancel', { run: run.id });
}

/** Cancels the run, unless that has been done, and waits for its tear-down. */
export async function finishRun(): Promise<void> {
  if (useRunner.getState().run?.cancels === 0) await cancelRun();
  if (!isRunning()) return;
  await new Promise<void>((resolve) => {
    const stopLooking = useRunner.subscribe(() => {
      if (isRunning()) return;
      stopLooking();
      resolve();
    });
  });
}

export function hasFailures(): boolean {
  const { run } = useRunner.getState();
  return run?.totals !== undefined && run.results.some(hasFailed);
}

export async function runFailures(): Promise<void> {
  const { run } = useRunner.getState();
  if (run) await startRun(run.ids, { failuresOf: run.id });
}

export async function saveReport(run: string, format: 'junit' | 'html'): Promise<void> {
  const suggestedName = format === 'junit' ? 'junit.xml' : 'report.html';
  const file = await pickPath({ mode: 'save', title: 'Save the report', suggestedName });
  if (file === undefined) return;
  await call('run.report', { run, format, file });
  notify(`Saved ${file}.`);
}

useWorkspace.subscribe(({ root }, before) => {
  if (root === before.root) return;
  attempt(cancelRun);
  useRunner.setState({ run: undefined, outcomes: new Map(), chosen: undefined });
});
