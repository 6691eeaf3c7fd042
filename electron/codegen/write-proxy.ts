import { createHash } from 'node:crypto';
import { lstat, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { GeneratedFile, WrittenProxy } from '#shared/contract/proxy';
import { LatherError, systemCodeOf } from '#shared/errors';
import { listOf } from '#shared/text';
import { explainFileError } from '../base/read-file';
import { writeAtomically } from '../base/atomic-write';

const recordName = '.lather-generated.json';

/** The record may come from anyone's repository, so it can name only files directly in the folder. */
const recordSchema = z.object({ files: z.record(z.string().regex(/^[a-z\d][a-z\d-]*\.(ts|json)$/), z.string()) });

/** Git and editors change line ends and add byte order marks, and that is not an edit. */
const digestOf = (text: string): string =>
  createHash('sha256')
    .update(text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n'))
    .digest('hex');

/**
 * Writes a client into a folder, with a record of what was written. Only a file that is still as Lather left it is
 * replaced or removed. If another is in the way, nothing is written unless the user asks to `overwrite`.
 */
export async function writeProxy(
  folder: string,
  files: readonly GeneratedFile[],
  overwrite = false,
): Promise<WrittenProxy> {
  const recorded = await readRecord(folder);
  const wanted = new Map(files.map(({ path, text }) => [path, digestOf(text)]));
  const present = new Map<string, string>();
  for (const path of new Set([...wanted.keys(), ...recorded.keys()])) {
    const text = await textAt(join(folder, path));
    if (text !== undefined) present.set(path, digestOf(text));
  }
  const isUnchanged = (path: string): boolean => present.get(path) === recorded.get(path);
  const changing = files.filter(({ path }) => present.get(path) !== wanted.get(path));
  const conflicting = changing.map(({ path }) => path).filter((path) => present.has(path) && !isUnchanged(path));
  if (conflicting.length > 0 && !overwrite) {
    throw new LatherError(
      'conflict',
      `Nothing was written, because ${listOf(conflicting, 'and')} in ${folder} ` +
        (conflicting.length > 1 ? 'are not as Lather wrote them.' : 'is not as Lather wrote it.'),
      'Choose another folder, or pass --force to overwrite.',
    );
  }

  for (const { path, text } of changing) await writeAtomically(join(folder, path), text);
  const stale = [...recorded.keys()].filter((path) => !wanted.has(path) && present.has(path));
  const removed = stale.filter(isUnchanged);
  for (const path of removed.map((each) => join(folder, each)))
    await rm(path).catch((error: unknown) => Promise.reject(explainFileError(error, 'written', path)));
  await writeAtomically(
    join(folder, recordName),
    `${JSON.stringify({ files: Object.fromEntries(wanted) }, null, 2)}\n`,
  );
  return { files: [...wanted.keys()], removed, kept: stale.filter((path) => !isUnchanged(path)) };
}

/** Undefined if the path does not exist. Lather never writes a link or a folder, so those count as empty files. */
async function textAt(path: string): Promise<string | undefined> {
  try {
    return (await lstat(path)).isFile() ? await readFile(path, 'utf8') : '';
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    if (systemCodeOf(error) !== 'ENOTDIR') throw explainFileError(error, 'read', path);
    throw new LatherError('file', `${join(path, '..')} is not a folder.`, 'Choose a folder for the client.');
  }
}

/** The digest of each file that Lather wrote, by its name. */
async function readRecord(folder: string): Promise<Map<string, string>> {
  const text = await textAt(join(folder, recordName));
  try {
    return new Map(Object.entries(recordSchema.parse(JSON.parse(text?.trim() ?? '')).files));
  } catch {
    // The record is missing in a new folder, and may be damaged by a bad merge. No file then counts as Lather's own.
    return new Map();
  }
}
