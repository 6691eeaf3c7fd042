import { fileURLToPath } from 'node:url';
import { startWebHost } from '../web/server';
import { exitCodes, print, printJson } from './output';

export async function run([workspace]: string[], flags: { port?: number; json?: boolean }): Promise<number> {
  const dist = fileURLToPath(new URL('..', import.meta.url));
  const { url } = await startWebHost({ dist, port: flags.port ?? 0, workspace });
  if (flags.json) printJson({ url });
  else print([`Lather is running at ${url}`, 'Open that address in a browser on this computer. Press Ctrl+C to stop.']);
  return exitCodes.success;
}
