import { LatherError, toErrorData } from '#shared/errors';
import { recordOutcomes, type RunBasis, type RunScope } from '#shared/kept-runs';
import { logAndContinue } from '#shared/log';
import type { Outcome, RunTotals, StepResult } from '#shared/runs';
import type { RequestFile } from '#shared/workspace/files';
import { call, listen } from '../../state/connection';
import { changeTab, openTab } from '../../state/tabs';
import { attempt, notify } from '../../ui/toasts';
import { confirmProduction } from '../../actions/confirm-production';
import { confirmSecrets } from '../../actions/confirm-secrets';
import { refreshVariables } from '../../state/variables';
import { saveChangedSettings, isDirty, isDraft, useDocuments } from '../../state/documents';
import { pickPath } from '../../actions/pick-path';
import { childrenOf, parentOf, useWorkspace } from '../../state/workspace';
import { loadKeptRuns, showLatestRun } from './kept-runs';
import { loadMarks, markRunFailure, useMarks } from './marks';
import { useRunOptions } from './run-options';
import { hasFailed, isRunning, newView, runnerTab, shownRun, useRunner, type Run } from './store';
import { withGroovyConsent } from '../../actions/groovy-consent';

export function unsavedRequests(): Record<string, RequestFile> {
  return Object.fromEntries(
    Object.entries(useDocuments.getState().documents).flatMap(([id, document]) =>
      document?.kind === 'request' && !isDraft(id) && isDirty(document) ? [[id, document.content]] : [],
    ),
  );
}

/** Gives the function that marks a run's steps in the sidebar as their results arrive. */
function markerFor(
  scope: RunScope,
  basis: RunBasis,
  unsaved: Record<string, RequestFile>,
): (results: StepResult[]) => void {
  const outcomes = new Map<string, Outcome>();
  return (results) => {
    if (results.length === 0) return;
    recordOutcomes(outcomes, results, scope);
    const marks = new Map(useMarks.getState().marks);
    for (const { id } of results) {
      const outcome = outcomes.get(id);
      if (outcome) marks.set(id, { outcome, basis, unsaved: unsaved[id] });
    }
    useMarks.setState({ marks });
  };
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

interface StartOptions extends Omit<RunScope, 'ids'> {
  failuresOf?: string;
  /** Waits for the user before each step. */
  stepping?: boolean;
  /** Keeps the current tab active instead of opening the runner. */
  quietly?: boolean;
}

export function openLatestRun(): void {
  showLatestRun();
  openTab(runnerTab);
}

function refusesSecondRun(): boolean {
  if (isRunning()) notify('A run is under way. Cancel it or let it finish.', { label: 'Show', run: openLatestRun });
  return isRunning();
}

/** Runs folders and requests, or with no ids every collection. */
export async function startRun(ids: string[], options: StartOptions = {}): Promise<void> {
  const { failuresOf, quietly, stepping, from, rows } = options;
  // These waits come first, so that there is no moment when the run can be cancelled but has not been requested yet.
  await saveChangedSettings();
  if (refusesSecondRun() || !(await confirmProduction())) return;
  await confirmSecrets();
  if (refusesSecondRun()) return;
  const id = crypto.randomUUID();
  const scope = { ids, from, rows };
  const unsaved = unsavedRequests();
  const label = { ...scope, id, time: Date.now(), ofFailures: failuresOf !== undefined, unsaved: [], options: [] };
  // This grows in place, because copying the rows of a long table at every event would be slow.
  const rowTexts = new Map<string, string>();
  useRunner.setState({
    ...newView,
    run: { ...label, running: true, stepping, cancels: 0, results: [], rowTexts },
    opened: undefined,
  });
  if (quietly) changeTab(runnerTab, { ran: ids });
  else openTab(runnerTab, { ran: ids });

  const patch = (changes: Partial<Run>): void =>
    useRunner.setState(({ run }) => (run?.id === id ? { run: { ...run, ...changes } } : {}));
  let mark: ReturnType<typeof markerFor> | undefined;
  let basis: RunBasis | undefined;
  const stopListening = listen((event) => {
    const { run, opened } = useRunner.getState();
    if (event.type !== 'run' || event.run !== id || run?.id !== id) return;
    const { total, current, paused, question } = event;
    if (event.basis) mark = markerFor(scope, event.basis, unsaved);
    basis ??= event.basis;
    mark?.(event.results);
    for (const [key, text] of event.rows ?? []) rowTexts.set(key, text);
    const results = event.results.length > 0 ? run.results.concat(event.results) : run.results;
    // Someone who steps through a run wants to see the step that has just ended.
    if (run.stepping && !opened && event.results.length > 0) useRunner.setState({ chosen: results.length - 1 });
    patch({ ...event.label, total, current, paused, question, results });
  });
  try {
    const asked = { ...useRunOptions.getState(), ...scope, run: id, unsaved, failuresOf, stepping };
    const totals = await withGroovyConsent('Run without Groovy', (stopForGroovy) => {
      // A cancel that came while the question was open found no run to stop.
      if (useRunner.getState().run?.cancels) throw new LatherError('cancelled', 'The run was cancelled.', '');
      return call('run.start', { ...asked, stopForGroovy });
    });
    await waitForAllResults(id, totals);
    await loadKeptRuns();
    patch({ totals });
    if (basis && totals.reason) markRunFailure(basis, totals.reason);
  } catch (error) {
    patch({ error: toErrorData(error) });
  } finally {
    stopListening();
    patch({ running: false, paused: false, current: undefined });
  }
  await refreshVariables();
}

/** Runs a step and the rest of its folder, on the chosen row and with the window's captured values and cookies. */
export async function runFromHere(id: string, chosenRows?: Record<string, number>): Promise<void> {
  await saveChangedSettings();
  const parent = parentOf(id);
  const siblings = childrenOf(parent).map((each) => each.id);
  const ids = parent ? [parent] : siblings.slice(siblings.indexOf(id));
  const tables = chosenRows ? [] : await call('variables.rows', { id });
  await startRun(ids, {
    from: id,
    rows: chosenRows ?? Object.fromEntries(tables.map(({ folder, row }) => [folder, row])),
  });
}

/** Starts a run that waits for the user before each step. */
export function stepThrough(ids: string[]): Promise<void> {
  return startRun(ids, { stepping: true });
}

/** Lets the run that waits do its next step, or with `toEnd` all the rest. */
export async function nextStep(toEnd = false): Promise<void> {
  const { run } = useRunner.getState();
  if (!run?.paused) return;
  useRunner.setState({ run: { ...run, paused: false, stepping: !toEnd } });
  await call('run.step', { run: run.id, toEnd });
}

export function runAgain({ ids, from, rows }: RunScope, options: StartOptions = {}): Promise<void> {
  return startRun(ids, { from, rows, ...options });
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
  const run = shownRun();
  return run?.totals !== undefined && run.results.some(hasFailed);
}

export async function runFailures(): Promise<void> {
  const run = shownRun();
  if (run) await runAgain(run, { failuresOf: run.id });
}

export async function saveReport(run: string, format: 'junit' | 'html'): Promise<void> {
  const suggestedName = format === 'junit' ? 'junit.xml' : 'report.html';
  const file = await pickPath({ mode: 'save', title: 'Save the report', suggestedName });
  if (file === undefined) return;
  await call('run.report', { run, format, file });
  notify(`Saved ${file}.`);
}

/** Reading the marks starts a thread, which must not slow the window's start. */
const marksDelayMilliseconds = 1500;
let marksTimer: ReturnType<typeof setTimeout> | undefined;

useWorkspace.subscribe(({ root }, before) => {
  if (root === before.root) return;
  attempt(cancelRun);
  useRunner.setState({ ...newView, run: undefined, opened: undefined, kept: undefined, keptError: undefined });
  useRunOptions.setState({}, true);
  useMarks.setState({ marks: new Map() });
  clearTimeout(marksTimer);
  marksTimer = setTimeout(() => void loadMarks().catch(logAndContinue('Reading the marks')), marksDelayMilliseconds);
});
