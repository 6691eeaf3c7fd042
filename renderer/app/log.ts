import { toErrorData } from '#shared/errors';
import { sendLogTo } from '#shared/log';
import { call } from '../state/connection';
import { showError } from '../ui/toasts';

/** Monaco rejects what it has cancelled, such as a hover in an editor that has closed. */
const isHarmless = (failure: unknown): boolean => failure instanceof Error && failure.message === 'Canceled';

function reportUncaught(failure: unknown): void {
  // The browser reports a resize that had to wait for the next frame with no error at all.
  if (failure && !isHarmless(failure)) showError(toErrorData(failure));
}

/** The page's entries go to the main process, which masks and keeps them. */
export function startLog(): void {
  sendLogTo((entry) => {
    // With no connection there is no log to write to.
    call('help.addToLog', entry).catch(() => undefined);
  });
  window.addEventListener('error', ({ error }) => reportUncaught(error));
  window.addEventListener('unhandledrejection', ({ reason }) => reportUncaught(reason));
}
