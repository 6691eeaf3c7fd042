// What the system that runs the tests can do. A test that needs more is skipped.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const isPosix = process.platform !== 'win32';

/** Windows ends a process outright, whichever signal is named. */
export const hasSignals = isPosix;

/** The `sh` that comes with git for Windows rewrites paths and arguments, so it does not count. */
export const hasShell = isPosix && spawnSync('sh', ['-c', 'command -v curl']).status === 0;

/** The LibreSSL of macOS lacks the options that the tests' certificates are made with. */
export const hasOpenssl =
  isPosix && /^OpenSSL 3/.test(spawnSync('openssl', ['version'], { encoding: 'utf8' }).stdout ?? '');

/** On Windows a link to a file needs a special right. */
export const canLink = (() => {
  const folder = mkdtempSync(join(tmpdir(), 'lather-'));
  try {
    symlinkSync(join(folder, 'target'), join(folder, 'link'));
    return true;
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
})();
