import type { Run } from '../../runner/run';
import { exitCodes, warn } from './output';

/** One Ctrl+C can arrive twice: from the terminal, and passed on by npm or `timeout`. */
const duplicateSignalMilliseconds = 500;

/** Whatever would end the process cancels the run instead, so that its tear-down is done. */
export function cancelOnInterrupt(run: Run): void {
  let firstInterruptAt: number | undefined;
  let secondInterruptAt: number | undefined;
  const startCancelling = (): void => {
    if (firstInterruptAt !== undefined) return;
    firstInterruptAt = performance.now();
    warn('\nCancelling. Tear-down steps still run, unless you interrupt again.');
    run.cancel();
  };
  const interrupt = (): void => {
    if (firstInterruptAt === undefined) {
      startCancelling();
      return;
    }
    const isDuplicate = performance.now() - (secondInterruptAt ?? firstInterruptAt) <= duplicateSignalMilliseconds;
    if (isDuplicate) return;
    // The second interrupt cancels the tear-down too, so a third means that something is stuck.
    if (secondInterruptAt !== undefined) process.exit(exitCodes.failed);
    secondInterruptAt = performance.now();
    run.cancel();
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt).on('SIGHUP', startCancelling);
  // A write fails once the pipe's reader has exited, as `head` does, or `tee` on Ctrl+C.
  // The listeners that are removed here would exit at once, with no tear-down.
  for (const stream of [process.stdout, process.stderr])
    stream.removeAllListeners('error').on('error', startCancelling);
}
