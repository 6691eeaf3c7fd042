import { fileURLToPath } from 'node:url';
import { toErrorData } from '#shared/errors';
import { startWebHost } from '../web/server';
import { exitCodes, print, printJson, reportError } from './output';

export async function run([workspace]: string[], flags: { port?: number; json?: boolean }): Promise<number> {
  const dist = fileURLToPath(new URL('..', import.meta.url));
  const host = await startWebHost({ dist, port: flags.port ?? 0, workspace });
  const { url } = host;
  // The page may have unsaved work, so the server carries on after a fault.
  process.removeAllListeners('uncaughtException');
  process.on('uncaughtException', (error) => reportError(toErrorData(error), false));
  // Closing lets a run do its tear-down. A second signal ends the process at once.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void host.close().then(() => process.exit()));
  if (flags.json) printJson({ url });
  else print([`Lather is running at ${url}`, 'Open that address in a browser on this computer. Press Ctrl+C to stop.']);
  return exitCodes.success;
}
