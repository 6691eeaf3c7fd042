import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LatherError } from '#shared/errors';
import { findElectron } from './find-electron';
import { exitCodes, warn } from './output';

const packageRoot = fileURLToPath(new URL('../..', import.meta.url));

export async function run([workspace]: string[]): Promise<number> {
  if (workspace !== undefined && !existsSync(workspace)) {
    throw new LatherError('usage', `"${workspace}" is neither a command nor a folder.`, 'See lather --help.');
  }
  const outcome = await openDesktop(workspace);
  if (typeof outcome === 'number') return outcome;
  warn(`The desktop window cannot open because ${outcome}, so Lather is serving the same workbench to your browser.`);
  return (await import('./serve')).run(workspace === undefined ? [] : [workspace], {});
}

/** The app's exit code, or why it could not run. */
async function openDesktop(workspace: string | undefined): Promise<number | string> {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return 'there is no display';

  const { executable, problem } = await findElectron(packageRoot);
  if (executable === undefined) return problem;

  // Chromium refuses to run as root with its sandbox on. An inherited ELECTRON_RUN_AS_NODE would start no window.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const environment = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(
    executable,
    [...flags, packageRoot, ...(workspace ? [`--workspace=${resolve(workspace)}`] : [])],
    { env: environment, stdio: ['ignore', 'inherit', 'pipe'] },
  );
  const started = Date.now();
  let complaints = '';
  child.stderr.on('data', (chunk: Buffer) => {
    complaints = (complaints + chunk.toString()).slice(-4000);
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, () => child.kill(signal));

  return new Promise((settle) => {
    child.on('error', (error) => settle(`Electron did not start (${error.message})`));
    child.on('exit', (code) => {
      const lines = complaints.trim().split('\n');
      const cause = (lines.find((line) => /FATAL|Missing X|shared libraries/.test(line)) ?? lines.at(-1))?.replace(
        /^\[[^\]]*\]\s*/,
        '',
      );
      const failedAtOnce = code !== 0 && !child.killed && Date.now() - started < 10_000;
      const failure = cause ? `Electron did not start (${cause})` : 'Electron did not start';
      settle(failedAtOnce ? failure : (code ?? exitCodes.success));
    });
  });
}
