import { readFile, stat } from 'node:fs/promises';
import { LatherError, messageOf, systemCodeOf } from '#shared/errors';
import { megabyte, raiseLimitHint, type Limits } from '#shared/limits';

const causes: Record<string, [cause: string, hint: string]> = {
  ENOENT: ['there is no such file', 'Check the path.'],
  ENOTDIR: ['there is no such file', 'Check the path.'],
  EISDIR: ['it is a folder', 'Choose a file.'],
  EACCES: ['permission is denied', 'Check who may use the file and its folder.'],
  EPERM: ['permission is denied', 'Check who may use the file, and that no other program holds it.'],
  EROFS: ['the disk is read-only', 'Use a folder that can be written to.'],
  ENOSPC: ['the disk is full', 'Free some space and try again.'],
  EDQUOT: ['your disk quota is used up', 'Free some space and try again.'],
  ENAMETOOLONG: ['the path is too long', 'Use shorter names or fewer folders.'],
};

export function explainFileError(error: unknown, verb: 'read' | 'written', path: string): LatherError {
  if (error instanceof LatherError) return error;
  const code = systemCodeOf(error) ?? '';
  const [cause, hint] = causes[code] ?? [messageOf(error), 'Check the path and the disk.'];
  return new LatherError(code === 'ENOENT' ? 'not-found' : 'file', `${path} cannot be ${verb}: ${cause}.`, hint);
}

/** Reads a file that the user named, refusing one over a limit before any of it is in memory. */
export async function readUserFile(
  path: string,
  limits: Limits,
  limit: 'messageMegabytes' | 'definitionMegabytes',
): Promise<Buffer> {
  try {
    const stats = await stat(path);
    if (stats.isCharacterDevice() || stats.isBlockDevice())
      throw new LatherError('file', `${path} is a device, not a file.`, 'Choose a file.');
    if (stats.size > limits[limit] * megabyte)
      throw new LatherError('limit', `${path} is larger than ${limits[limit]} MB.`, raiseLimitHint(limit));
    return await readFile(path);
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
}
