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
  /** Absent until the workspace has been looked through. */
  problems?: Problem[];
  error?: ErrorData;
  /** The one that the user last went to. */
  revealed?: Problem;
}

export const useProblems = create<ProblemsState>(() => ({}));

let isLooking = false;
let mustLookAgain = false;

/** One search at a time. Changes that come during it lead to one more. */
export async function refreshProblems(): Promise<void> {
  mustLookAgain = true;
  if (isLooking) return;
  isLooking = true;
  while (mustLookAgain) {
    mustLookAgain = false;
    const { root } = useWorkspace.getState();
    const found = await call('problems.list', {}).then(
      (problems) => ({ problems, error: undefined }),
      (failure: unknown) => ({ problems: undefined, error: toErrorData(failure) }),
    );
    if (root === useWorkspace.getState().root) useProblems.setState(found);
  }
  isLooking = false;
}

/** Long enough for the window to have started, and for a burst of saves to be over. */
const quietMilliseconds = 1200;

/** Keeps the problems in step with the saved files and the environment. */
export function useWatchedProblems(): void {
  const root = useWorkspace((state) => state.root);
  const entries = useWorkspace((state) => state.entries);
  const environment = useVariables((state) => state.environment);
  useEffect(() => useProblems.setState({ problems: undefined, error: undefined }), [root]);
  useEffect(() => {
    if (root === undefined) return undefined;
    const look = (): void => void refreshProblems();
    const timer = setTimeout(look, quietMilliseconds);
    // A table, or a file that is left out, can change with no entry changing.
    window.addEventListener('focus', look);
    return () => {
      clearTimeout(timer);
      window.removeEventListener('focus', look);
    };
  }, [root, entries, environment]);
}

/** The pane that edits each key of a file. */
const panes = new Map(
  Object.entries({
    checks: 'checks',
    captures: 'headers',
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

/** The index in one of a file's lists that the user came to see. */
export function useRevealedIndex(id: string, list: string): number | undefined {
  const { file, key: [key, index] = [] } = useProblems((state) => state.revealed) ?? {};
  return file === id && key === list && typeof index === 'number' ? index : undefined;
}
