import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a script with this Node, and gives its exit code. */
export function node(args, env = {}) {
  return (
    spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit', env: { ...process.env, ...env } }).status ?? 1
  );
}

export function exitOnFailure(code) {
  if (code !== 0) process.exit(code);
}

/** Installs the packages if they are missing, or older than the lock file. */
export function installIfNeeded() {
  const installed = join(root, 'node_modules', '.package-lock.json');
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(join(root, 'package-lock.json')).mtimeMs - 5000)
    return;
  console.error('Installing packages…');
  // On Windows npm is a batch file, which only a shell can run.
  exitOnFailure(
    spawnSync('npm ci --include=dev --loglevel=error', { cwd: root, stdio: 'inherit', shell: true }).status ?? 1,
  );
}

/** Electron's executable, which asking for downloads if need be. Undefined where it cannot be had. */
export function electronPath() {
  const { stdout = '' } = spawnSync(process.execPath, ['--print', "require('electron')"], {
    cwd: root,
    encoding: 'utf8',
    timeout: 600_000,
  });
  const path = stdout.trim().split('\n').at(-1);
  return existsSync(path) ? path : undefined;
}
