import { useEffect } from 'react';
import { create } from 'zustand';
import { toErrorData, type ErrorData } from '#shared/errors';
import type { Problem } from '#shared/problems';
import { call } from '../../state/connection';
import { openTab } from '../../state/tabs';
import { useVariables } from '../../state/variables';
import { useWorkspace } from '../../state/workspace';
import { toolTab } from '../../state/tab-kinds';

export const problemsTab = toolTab('problems');

interface ProblemsState {
  /** Undefined until the workspace has been searched for problems. */
  problems?: Problem[];
  error?: ErrorData;
  /** The problem that the user last opened. */
  revealed?: Problem;
}

export const useProblems = create<ProblemsState>(() => ({}));

let isRefreshing = false;
let needsRefresh = false;

/** Runs one search at a time. Calls that arrive during a search cause one more search after it. */
export async function refreshProblems(): Promise<void> {
  needsRefresh = true;
  if (isRefreshing) return;
  isRefreshing = true;
  while (needsRefresh) {
    needsRefresh = false;
    const { root } = useWorkspace.getState();
    const found = await call('problems.list', {}).then(
      (problems) => ({ problems, error: undefined }),
      (failure: unknown) => ({ problems: undefined, error: toErrorData(failure) }),
    );
    if (root === useWorkspace.getState().root) useProblems.setState(found);
  }
  isRefreshing = false;
}

/** This delay lets the window finish starting, and lets a burst of saves end. */
const quietMilliseconds = 1200;

/** Keeps the problems in step with the saved files and the environment. */
export function useWatchedProblems(): void {
  const root = useWorkspace((state) => state.root);
  const entries = useWorkspace((state) => state.entries);
  const environment = useVariables((state) => state.environment);
  useEffect(() => useProblems.setState({ problems: undefined, error: undefined }), [root]);
  useEffect(() => {
    if (root === undefined) return undefined;
    const refresh = (): void => {
      void refreshProblems();
    };
    const timer = setTimeout(refresh, quietMilliseconds);
    // A data table, or a file that the workspace leaves out, can change without a change to any entry.
    window.addEventListener('focus', refresh);
    return () => {
      clearTimeout(timer);
      window.removeEventListener('focus', refresh);
    };
  }, [root, entries, environment]);
}

/** The pane that edits each key of a file. */
const panes = new Map(
  Object.entries({
    checks: 'checks',
    captures: 'captures',
    httpHeaders: 'headers',
    soapHeaders: 'headers',
    mappings: 'mappings',
    attachments: 'attachments',
    variables: 'variables',
    envelope: 'xml',
    script: 'script',
    settings: 'options',
    step: 'options',
    data: 'run',
  }),
);

export function showProblem(problem: Problem): void {
  const { file = '', key: [key] = [] } = problem;
  const isFolder = useWorkspace.getState().byId.get(file)?.kind === 'folder';
  const pane = isFolder && key === 'step' ? 'run' : panes.get(String(key));
  useProblems.setState({ revealed: problem });
  openTab(file, pane ? { pane } : {});
}

/** The index of the item in a file's `list` that the last opened problem is about, if there is one. */
export function useRevealedIndex(id: string, list: string): number | undefined {
  const { file, key: [key, index] = [] } = useProblems((state) => state.revealed) ?? {};
  return file === id && key === list && typeof index === 'number' ? index : undefined;
}
