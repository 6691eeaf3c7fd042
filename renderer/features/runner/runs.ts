import { toErrorData } from '#shared/errors';
import type { Outcome, RunTotals, StepResult } from '#shared/runs';
import type { RequestFile } from '#shared/workspace/files';
import { foldersAbove } from '#shared/workspace/ids';
import { call, listen } from '../../state/connection';
import { changeTab, openTab } from '../../state/tabs';
import { attempt, notify } from '../../ui/toasts';
import { confirmSecrets } from '../../actions/confirm-secrets';
import { refreshVariables } from '../../state/variables';
import { saveChangedSettings, isDirty, isDraft, useDocuments } from '../../state/documents';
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

const outcomeRanks: Record<Outcome, number> = { skipped: 0, passed: 1, failed: 2 };

/** A step that ran once for each row of a table gets the outcome of its worst row. */
function recordOutcomes(outcomes: Map<string, Outcome>, results: StepResult[]): void {
  for (const { id, outcome } of results)
    if (outcomeRanks[outcome] >= outcomeRanks[outcomes.get(id) ?? 'skipped']) outcomes.set(id, outcome);
}

/**
 * Electron may deliver the reply to a call before events that were sent earlier, so some results may still be on their
 * way.
 */
function waitForAllResults(id: string, { passed, failed, skipped }: RunTotals): Promise<void> {
  return new Promise((resolve) => {
    const resolveIfComplete = (): void => {
      const { run } = useRunner.getState();
      if (run?.id === id && run.results.length < passed + failed + skipped) return;
      unsubscribe();
      resolve();
    };
    const unsubscribe = useRunner.subscribe(resolveIfComplete);
    resolveIfComplete();
  });
}

interface RunOptions {
  failuresOf?: string;
  /** Keeps the current tab active instead of opening the runner. */
  quietly?: boolean;
}

/** Runs folders and requests, or with no ids every collection. */
export async function startRun(ids: string[], { failuresOf, quietly }: RunOptions = {}): Promise<void> {
  // These waits come first, so that there is no moment when the run can be cancelled but has not been requested yet.
  await saveChangedSettings();
  await confirmSecrets();
  if (isRunning()) {
    notify('A run is under way. Cancel it or let it finish.', { label: 'Show', run: () => openTab(runnerTab) });
    return;
  }
  const id = crypto.randomUUID();
  const isCovered = (step: string): boolean =>
    ids.length === 0 || [step, ...foldersAbove(step)].some((each) => ids.includes(each));
  const earlierOutcomes = [...useRunner.getState().outcomes].filter(
    ([step]) => failuresOf !== undefined || !isCovered(step),
  );
  const newOutcomes = new Map<string, Outcome>();
  useRunner.setState({
    run: { id, ids, ofFailures: failuresOf !== undefined, running: true, cancels: 0, results: [] },
    outcomes: new Map(earlierOutcomes),
    onlyFailures: false,
    chosen: undefined,
  });
  if (quietly) changeTab(runnerTab, { ran: ids });
  else openTab(runnerTab, { ran: ids });

  const patch = (changes: Partial<Run>): void =>
    useRunner.setState(({ run }) => (run?.id === id ? { run: { ...run, ...changes } } : {}));
  const stopListening = listen((event) => {
    const { run } = useRunner.getState();
    if (event.type !== 'run' || event.run !== id || run?.id !== id) return;
    recordOutcomes(newOutcomes, event.results);
    useRunner.setState({
      run: { ...run, total: event.total, current: event.current, results: run.results.concat(event.results) },
      outcomes: new Map([...earlierOutcomes, ...newOutcomes]),
    });
  });
  try {
    const { bail } = useRunner.getState();
    const totals = await call('run.start', { run: id, ids, unsaved: unsavedRequests(), failuresOf, bail });
    await waitForAllResults(id, totals);
    patch({ totals });
  } catch (error) {
    patch({ error: toErrorData(error) });
  } finally {
    stopListening();
    patch({ running: false, current: undefined });
  }
  await refreshVariables();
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
    const unsubscribe = useRunner.subscribe(() => {
      if (isRunning()) return;
      unsubscribe();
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
