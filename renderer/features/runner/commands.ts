import { sendsRequest, stepKindOf } from '#shared/workspace/step';
import type { Command } from '../../state/commands';
import { openTab, useTabs } from '../../state/tabs';
import { search } from '../../ui/search-dialog';
import { notify } from '../../ui/toasts';
import { problemsTab } from '../problems/store';
import { fileAt } from '../../state/documents';
import { folderChoices } from '../../actions/entries';
import { parentOf, useWorkspace } from '../../state/workspace';
import { chooseComparison } from './comparison';
import { editRunOptions } from './run-options';
import { cancelRun, hasFailures, nextStep, runAgain, runFailures, runFromHere, startRun, stepThrough } from './runs';
import { newScriptStep, newWait } from './steps';
import { isPaused, isRunning, runnerTab, shownRun, useRunner } from './store';
import { newStep, newSteps } from './new-steps';
import { runStep } from './run-step';

const activeTab = (): string => useTabs.getState().active ?? '';
const activeKind = (): string | undefined => useWorkspace.getState().byId.get(activeTab())?.kind;

/** The folder of the active tab, or the folder that contains the active request. */
function activeFolder(): string | undefined {
  if (activeKind() === 'folder') return activeTab();
  if (activeKind() === 'request') return parentOf(activeTab());
  return undefined;
}

function runActiveTab(stepping = false): Promise<void> {
  const tab = useTabs.getState().tabs.find(({ id }) => id === activeTab());
  if (tab?.id === runnerTab) return runAgain(shownRun() ?? { ids: tab.ran ?? [] }, { stepping });
  const id = activeFolder() ?? (activeKind() === 'request' ? activeTab() : undefined);
  const start = stepping ? stepThrough : startRun;
  return id === undefined ? inFolder((folder) => start([folder])) : start([id]);
}

async function inFolder(action: (folder: string) => Promise<void>): Promise<void> {
  const choices = folderChoices().map(([value, label]) => ({ group: 'Folders', label, value }));
  if (choices.length === 0) {
    notify('There is no collection yet. Save a request to start one.');
    return;
  }
  const folder = activeFolder() ?? (await search('Choose a folder', choices));
  if (folder !== undefined) await action(folder);
}

export const runCommands: Command[] = [
  { id: 'run', menu: 'Request', title: 'Run the folder', shortcut: 'Mod+Shift+R', run: () => runActiveTab() },
  {
    id: 'run-request',
    menu: 'Request',
    title: 'Run with its set-up and tear-down',
    when: () => activeKind() === 'request',
    run: () => startRun([activeTab()]),
  },
  {
    id: 'run-script',
    menu: 'Request',
    title: 'Run the step',
    shortcut: 'Mod+Enter',
    when: () => !sendsRequest(stepKindOf(fileAt('request', activeTab()) ?? {})),
    run: () => runStep(activeTab()),
  },
  {
    id: 'run-from-here',
    menu: 'Request',
    title: 'Run from here',
    when: () => activeKind() === 'request',
    run: () => runFromHere(activeTab()),
  },
  { id: 'step-through', menu: 'Request', title: 'Step through the folder', run: () => runActiveTab(true) },
  {
    id: 'next-step',
    menu: 'Request',
    title: 'Run the next step',
    shortcut: 'F10',
    when: isPaused,
    run: () => nextStep(),
  },
  { id: 'run-to-end', menu: 'Request', title: 'Run to the end', when: isPaused, run: () => nextStep(true) },
  { id: 'run-options', menu: 'Request', title: 'Run options…', run: editRunOptions },
  {
    id: 'compare-runs',
    menu: 'Request',
    title: 'Compare with an earlier run…',
    when: () => activeTab() === runnerTab && shownRun()?.totals !== undefined,
    run: chooseComparison,
  },
  { id: 'run-all', menu: 'Request', title: 'Run every collection', run: () => startRun([]) },
  { id: 'run-failures', menu: 'Request', title: 'Run the failures again', when: hasFailures, run: runFailures },
  {
    id: 'cancel-run',
    menu: 'Request',
    title: 'Cancel the run',
    shortcut: 'Mod+.',
    // The command works only once for each run, so that a key held down cannot stop the tear-down.
    when: () => isRunning() && useRunner.getState().run?.cancels === 0,
    run: cancelRun,
  },
  { id: 'new-script', menu: 'File', title: 'New script step…', run: () => inFolder(newScriptStep) },
  { id: 'new-wait', menu: 'File', title: 'New wait…', run: () => inFolder(newWait) },
  ...newSteps.map((step): Command => ({
    id: step.id,
    menu: 'File',
    title: `${step.title}…`,
    run: () => inFolder((folder) => newStep(step, folder)),
  })),
  { id: 'problems', menu: 'View', title: 'Problems', run: () => openTab(problemsTab) },
  { id: 'runner', menu: 'View', title: 'Runner', run: () => openTab(runnerTab) },
];
