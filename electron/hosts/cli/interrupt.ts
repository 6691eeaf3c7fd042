import type { Run } from '../../runner/run';
import { exitCodes, warn } from './output';

/** One Ctrl+C can arrive twice: from the terminal, and passed on by npm or `timeout`. */
const echoMilliseconds = 500;

/** Whatever would end the process cancels the run instead, so that its tear-down is done. */
export function cancelOnInterrupt(run: Run): void {
  let first: number | undefined;
  let second: number | undefined;
  const begin = (): void => {
    if (first !== undefined) return;
    first = performance.now();
    warn('\nCancelling. Tear-down steps still run, unless you interrupt again.');
    run.cancel();
  };
  const interrupt = (): void => {
    if (first === undefined) return begin();
    if (performance.now() - (second ?? first) <= echoMilliseconds) return undefined;
    // Nothing should be left to wait for after the second, so a third means that something is stuck.
    if (second !== undefined) process.exit(exitCodes.failed);
    second = performance.now();
    return run.cancel();
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt).on('SIGHUP', begin);
  // The reader has gone, as `head` does, and `tee` on Ctrl+C. Other commands just exit.
  for (const stream of [process.stdout, process.stderr]) stream.removeAllListeners('error').on('error', begin);
}
