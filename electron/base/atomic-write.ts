import { randomBytes } from 'node:crypto';
import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { systemCodeOf } from '#shared/errors';
import { explainFileError } from './read-file';

/** A hidden name beside `path`, which the workspace's readers pass over if a crash leaves it behind. */
export function temporaryBeside(path: string): string {
  return join(dirname(path), `.lather-${randomBytes(6).toString('hex')}.tmp`);
}

/** Replaces a file so that a crash at any moment leaves either the old content or the new, whole. */
export async function writeAtomically(
  path: string,
  content: string | Uint8Array | Uint8Array[] | Generator<string | Uint8Array>,
  mode?: number,
): Promise<void> {
  const temporary = temporaryBeside(path);
  try {
    await mkdir(dirname(path), { recursive: true });
    const file = await open(temporary, 'wx', mode);
    try {
      if (Array.isArray(content)) {
        const { bytesWritten } = await file.writev(content);
        const size = content.reduce((sum, piece) => sum + piece.length, 0);
        if (bytesWritten < size) throw new Error('only part of it fitted');
      } else {
        await writeFile(file, content);
      }
      await file.sync();
    } finally {
      await file.close();
    }
    await renamePatiently(temporary, path);
  } catch (error) {
    // The error to report is the failed write. A temporary file that cannot be removed is ignored by readers.
    await rm(temporary, { force: true }).catch(() => undefined);
    throw explainFileError(error, 'written', path);
  }
}

/** On Windows a virus scanner or an indexer holds a new file for a moment, and renaming fails until it lets go. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await rename(from, to);
      return;
    } catch (error) {
      const held = process.platform === 'win32' && ['EPERM', 'EBUSY', 'EACCES'].includes(systemCodeOf(error) ?? '');
      if (!held || attempt === 10) throw error;
      await setTimeout(attempt * 20);
    }
  }
}
