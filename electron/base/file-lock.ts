import { createHash } from 'node:crypto';
import { mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { LatherError, systemCodeOf } from '#shared/errors';
import { QueuesByKey } from '#shared/queue';
import { explainFileError } from './read-file';

/** No save takes this long, so a lock of this age has lost its owner. */
const abandonedMilliseconds = 20_000;
/** A lock is empty only for the moment between its making and its first write. */
const emptyMilliseconds = 1000;
const longestWaitMilliseconds = abandonedMilliseconds + 5000;

const owner = (): string => `${process.pid} ${hostname()}`;

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return systemCodeOf(error) === 'EPERM';
  }
}

/** False if someone else holds the lock. */
async function tryToTake(lock: string): Promise<boolean> {
  try {
    await writeFile(lock, owner(), { flag: 'wx' });
    return true;
  } catch (error) {
    const code = systemCodeOf(error);
    // Windows gives EPERM for a name whose file is still being deleted.
    if (code === 'EEXIST' || (code === 'EPERM' && process.platform === 'win32')) return false;
    throw error;
  }
}

async function isAbandoned(lock: string): Promise<boolean> {
  try {
    const [text, { mtimeMs }] = await Promise.all([readFile(lock, 'utf8'), stat(lock)]);
    const [, pid, host] = /^(\d+) (.*)$/.exec(text) ?? [];
    const age = Math.abs(Date.now() - mtimeMs);
    if (pid === undefined) return age > emptyMilliseconds;
    return age > abandonedMilliseconds || (host === hostname() && !isRunning(Number(pid)));
  } catch {
    // The lock file has just been removed, or is busy. The next attempt checks it again.
    return false;
  }
}

/**
 * Two processes may both find a lock abandoned. Removing it under a second lock keeps the slower one from removing the
 * new lock that the faster one has taken.
 */
async function removeIfAbandoned(lock: string): Promise<void> {
  if (!(await isAbandoned(lock))) return;
  const guard = `${lock}-guard`;
  if (await tryToTake(guard)) {
    if (await isAbandoned(lock)) await rm(lock, { force: true });
    await rm(guard, { force: true });
  } else if (await isAbandoned(guard)) await rm(guard, { force: true });
}

async function take(lock: string, path: string): Promise<void> {
  const deadline = Date.now() + longestWaitMilliseconds;
  await mkdir(dirname(lock), { recursive: true });
  while (!(await tryToTake(lock))) {
    if (Date.now() > deadline)
      throw new LatherError('file', `${path} cannot be written: another program is holding it.`, 'Try again.');
    await removeIfAbandoned(lock);
    await setTimeout(2 + Math.random() * 8);
  }
}

const queues = new QueuesByKey();

/** Does the work while no other thread or process of Lather does any on this file. Within a thread, calls run in order. */
export function withFileLock<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const name = createHash('sha1').update(basename(path).toLowerCase()).digest('hex').slice(0, 12);
  const lock = join(dirname(path), `.lather-${name}.lock`);
  const locked = async (): Promise<Result> => {
    await take(lock, path).catch((error: unknown) => Promise.reject(explainFileError(error, 'written', path)));
    try {
      return await work();
    } finally {
      // The work is done by now. A lock that stays behind is found abandoned later.
      await rm(lock, { force: true, maxRetries: 3 }).catch(() => undefined);
    }
  };
  return queues.run(lock, locked);
}
