import { messageOf } from '#shared/errors';
import { finishRun } from '../features/runner/runs';
import { isRunning } from '../features/runner/store';
import { flushDocuments } from '../state/documents';
import { keepSession } from '../state/keep-session';
import { askChoice } from '../ui/dialogs';
import { notify } from '../ui/toasts';
import { call } from '../state/connection';

let isAsking = false;

async function mayStopRun(): Promise<boolean> {
  const text = 'Lather stops the run, does its tear-down steps, and then closes.';
  if (!(await askChoice('Close during the run?', text, ['Stop and close']))) return false;
  notify('Lather closes when the tear-down is done.');
  await finishRun();
  return true;
}

/** Unsaved text is in the session. If that cannot be written, closing would lose it. */
async function isPutAway(): Promise<boolean> {
  await flushDocuments().catch(() => undefined);
  const failure = await keepSession().catch(messageOf);
  if (!failure) return true;
  await call('app.holdClose', {});
  const text = `Your tabs and unsaved changes could not be kept. ${failure}`;
  return (await askChoice('Close and lose unsaved changes?', text, ['Close anyway'])) !== undefined;
}

/** The answer to the window's `closing` event. */
export async function closeWindow(): Promise<void> {
  if (isAsking) return call('app.holdClose', {});
  isAsking = true;
  try {
    if (isRunning()) await call('app.holdClose', {});
    if (isRunning() && !(await mayStopRun())) return;
    if (await isPutAway()) await call('app.readyToClose', {});
  } finally {
    isAsking = false;
  }
}

/** In a browser, all that a page can do is to have the browser ask. */
export function askBeforeLeaving(): void {
  window.addEventListener('beforeunload', (event) => !window.lather && isRunning() && event.preventDefault());
}
