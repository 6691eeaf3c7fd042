import { createHash, randomBytes } from 'node:crypto';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import * as z from 'zod';
import { systemCodeOf } from '#shared/errors';
import { logWarning } from '#shared/log';
import { QueuesByKey } from '#shared/queue';
import { explainFileError } from '../base/read-file';
import { writeAtomically } from '../base/atomic-write';
import { withFileLock } from '../base/file-lock';

export const defaultWorkspaceIn = (home: string): string => join(home, 'workspace');
export const sampleWorkspaceIn = (home: string): string => join(home, 'samples');

const recentSchema = z.object({ recent: z.array(z.object({ root: z.string() })) });

/** The ways in which this Windows path may have been typed before, under which an earlier Lather filed its data. */
function otherSpellings(home: string, root: string): string[] {
  const spellings = [root.charAt(0).toUpperCase() + root.slice(1), root.charAt(0).toLowerCase() + root.slice(1)];
  try {
    if (existsSync(root)) spellings.push(realpathSync.native(root));
    const { recent } = recentSchema.parse(JSON.parse(readFileSync(join(home, 'preferences.json'), 'utf8')));
    spellings.push(...recent.map((each) => each.root));
  } catch {
    // A workspace that is new, or a user with no recent ones, has no earlier data to find.
  }
  return spellings.filter((each) => each.toLowerCase() === root.toLowerCase());
}

/** The folder for one workspace's tabs, history, captured values and secrets. */
export function dataFolderOf(home: string, root: string, ignoresCase = process.platform === 'win32'): string {
  const folderFor = (path: string): string =>
    join(home, 'data', createHash('sha256').update(path).digest('hex').slice(0, 16));
  if (!ignoresCase) return folderFor(root);
  const usual = folderFor(root.toLowerCase());
  const existing = [folderFor(root), usual].find((each) => existsSync(each));
  return (
    existing ??
    otherSpellings(home, root)
      .map(folderFor)
      .find((each) => existsSync(each)) ??
    usual
  );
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
    // The parser's message may quote the file, which can hold secrets.
    logWarning(path, 'It is damaged, and has been set aside.');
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
