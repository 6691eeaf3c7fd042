import { fileURLToPath } from 'node:url';
import { toErrorData } from '#shared/errors';
import { startWebHost } from '../web/server';
import { exitCodes, print, printJson, reportError, warn } from './output';

export async function run([workspace]: string[], flags: { port?: number; json?: boolean }): Promise<number> {
  const dist = fileURLToPath(new URL('..', import.meta.url));
  const host = await startWebHost({ dist, port: flags.port ?? 0, workspace });
  const { url } = host;
  // The page may have unsaved work, so the server carries on after a fault.
  process.removeAllListeners('uncaughtException');
  process.on('uncaughtException', (error) => reportError(toErrorData(error), false));
  const stop = (): void => {
    warn('Stopping. If a run is under way, its tear-down is done first. Interrupt again to stop at once.');
    void host.close().then(() => process.exit());
  };
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, stop);
  if (flags.json) printJson({ url });
  else print([`Lather is running at ${url}`, 'Open that address in a browser on this computer. Press Ctrl+C to stop.']);
  return exitCodes.success;
}
