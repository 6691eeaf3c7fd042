import { messageOf } from '#shared/errors';
import { finishRun } from '../features/runner/runs';
import { isRunning } from '../features/runner/store';
import { saveChangedSettings } from '../state/documents';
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

/** Saves the session, which holds unsaved text. If that fails, the user decides whether the window may still close. */
async function saveBeforeClosing(): Promise<boolean> {
  // An edit that cannot be saved is not lost, because the session keeps it.
  await saveChangedSettings().catch(() => undefined);
  const failure = await keepSession().catch(messageOf);
  if (!failure) return true;
  await call('app.holdClose', {});
  const text = `Your tabs and unsaved changes could not be kept. ${failure}`;
  return (await askChoice('Close and lose unsaved changes?', text, ['Close anyway'])) !== undefined;
}

/** Handles the window's `closing` event. */
export async function closeWindow(): Promise<void> {
  if (isAsking) {
    await call('app.holdClose', {});
    return;
  }
  isAsking = true;
  try {
    if (isRunning()) await call('app.holdClose', {});
    if (isRunning() && !(await mayStopRun())) return;
    if (await saveBeforeClosing()) await call('app.readyToClose', {});
  } finally {
    isAsking = false;
  }
}

/** A page cannot stop a browser from closing it, so during a run it has the browser ask the user. */
export function askBeforeLeaving(): void {
  window.addEventListener('beforeunload', (event) => {
    if (!window.lather && isRunning()) event.preventDefault();
  });
}
