import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LatherError } from '#shared/errors';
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

  // Asking the package for its path is what downloads Electron. In a child, a failure cannot print a stack trace here.
  if (process.stderr.isTTY) warn('Starting Electron. The first time, it has to be downloaded.');
  const found = spawnSync(process.execPath, ['--print', "require('electron')"], {
    cwd: packageRoot,
    encoding: 'utf8',
    timeout: 600_000,
  });
  const executable = found.stdout?.trim().split('\n').at(-1) ?? '';
  if (found.status !== 0 || !existsSync(executable)) {
    if (/Cannot find module 'electron'/.test(found.stderr)) return 'the electron package is not installed';
    const oldNode = Number(process.versions.node.split('.')[0]) < 22;
    return `Electron could not be downloaded${oldNode ? ' (that needs the network, and may need Node 22.12 or later)' : ''}`;
  }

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
  child.stderr.on('data', (chunk: Buffer) => (complaints = (complaints + chunk.toString()).slice(-4000)));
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
      settle(failedAtOnce ? `Electron did not start${cause ? ` (${cause})` : ''}` : (code ?? exitCodes.success));
    });
  });
}
