import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { fileFaults, LatherError, messageOf, systemCodeOf } from '#shared/errors';
import { megabyte, raiseLimitHint, type Limits } from '#shared/limits';
import { readBodyWithin } from './read-stream';

export function explainFileError(error: unknown, verb: 'read' | 'written', path: string): LatherError {
  if (error instanceof LatherError) return error;
  const code = systemCodeOf(error) ?? '';
  const [cause, hint] = fileFaults[code] ?? [messageOf(error), 'Check the path and the disk.'];
  return new LatherError(code === 'ENOENT' ? 'not-found' : 'file', `${path} cannot be ${verb}: ${cause}.`, hint);
}

type SizeLimit = 'messageMegabytes' | 'definitionMegabytes';

const tooLarge = (what: string, limits: Limits, limit: SizeLimit): LatherError =>
  new LatherError('limit', `${what} is larger than ${limits[limit]} MB.`, raiseLimitHint(limit));

/** For a pipe, whose size is not known beforehand. */
export async function readWithin(
  stream: AsyncIterable<Buffer>,
  what: string,
  limits: Limits,
  limit: SizeLimit,
): Promise<Buffer> {
  const bytes = await readBodyWithin(stream, limits[limit] * megabyte);
  if (!bytes) throw tooLarge(what, limits, limit);
  return bytes;
}

/** Reads a file that the user named, refusing one over a limit before any of it is in memory. */
export async function readUserFile(path: string, limits: Limits, limit: SizeLimit): Promise<Buffer> {
  try {
    const stats = await stat(path);
    if (stats.isCharacterDevice() || stats.isBlockDevice())
      throw new LatherError('file', `${path} is a device, not a file.`, 'Choose a file.');
    if (stats.size > limits[limit] * megabyte) throw tooLarge(path, limits, limit);
    return await (stats.isFIFO() ? readWithin(createReadStream(path), path, limits, limit) : readFile(path));
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
}
