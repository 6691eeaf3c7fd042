import { createHash, randomBytes } from 'node:crypto';
import { readFile, rename } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type * as z from 'zod';
import { systemCodeOf } from '#shared/errors';
import { QueuesByKey } from '#shared/queue';
import { explainFileError } from '../base/read-file';
import { writeAtomically } from '../base/atomic-write';
import { withFileLock } from '../base/file-lock';

/** Where all that belongs to the user, and not to a workspace, is kept. Every host uses the same one. */
export function homeFolder(): string {
  const { LATHER_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (LATHER_HOME) return resolve(LATHER_HOME);
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Lather');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Lather');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'lather');
}

export const defaultWorkspaceIn = (home: string): string => join(home, 'workspace');
export const sampleWorkspaceIn = (home: string): string => join(home, 'samples');

/** The folder for one workspace's tabs, history, captured values and secrets. */
export function dataFolderOf(home: string, root: string): string {
  return join(home, 'data', createHash('sha256').update(root).digest('hex').slice(0, 16));
}

export const isMissing = (error: unknown): boolean => ['ENOENT', 'ENOTDIR'].includes(systemCodeOf(error) ?? '');

/** Undefined only if there is no such file. One that is busy is tried again for a moment, and any other failure is thrown. */
export async function readIfPresent(path: string): Promise<Buffer | undefined> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await readFile(path);
    } catch (error) {
      if (isMissing(error)) return undefined;
      const isBusy = ['EBUSY', 'EAGAIN', 'EPERM'].includes(systemCodeOf(error) ?? '');
      if (!isBusy || attempt === 4) throw explainFileError(error, 'read', path);
      await setTimeout(attempt * 20);
    }
  }
}

/** Moves a file out of the way under a name of its own, so that it is never overwritten. */
export async function setAside(path: string, label: string): Promise<void> {
  try {
    await rename(path, `${path}.${randomBytes(4).toString('hex')}.${label}`);
  } catch (error) {
    if (!isMissing(error)) throw explainFileError(error, 'written', path);
  }
}

/** Undefined if the file is missing, or if it is damaged and has been set aside. */
export async function readData<Content>(path: string, schema: z.ZodType<Content>): Promise<Content | undefined> {
  const bytes = await readIfPresent(path);
  if (!bytes) return undefined;
  try {
    return schema.parse(JSON.parse(bytes.toString()));
  } catch {
    await setAside(path, 'unreadable');
    return undefined;
  }
}

const writes = new QueuesByKey();

/** Readable by the user alone. Writes to one file land in the order in which they were asked for. */
export function writeData(path: string, content: unknown): Promise<void> {
  const text = JSON.stringify(content);
  return writes.run(path, () => writeAtomically(path, text, 0o600));
}

/** Reads, changes and writes a file. Threads and processes take turns, so that no change is lost. */
export function changeData<Content>(
  path: string,
  schema: z.ZodType<Content>,
  change: (content: Content | undefined) => Content,
): Promise<void> {
  return withFileLock(path, async () => writeData(path, change(await readData(path, schema))));
}
