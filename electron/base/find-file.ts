import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { LatherError } from '#shared/errors';
import { foldCase, listOf } from '#shared/text';

/** Links that lead back to their own folder could otherwise multiply the paths without end. */
const mostPaths = 64;

/** The files below a folder whose paths are this relative one, if case is ignored. */
export async function filesIgnoringCase(folder: string, path: string): Promise<string[]> {
  let found = [folder];
  for (const step of path.split(/[/\\]/)) {
    const next: string[] = [];
    for (const parent of found) {
      // A folder that cannot be listed may still be passed through, by the name as it is written.
      const names = await readdir(parent).catch(() => [step]);
      for (const name of names) if (foldCase(name) === foldCase(step)) next.push(join(parent, name));
    }
    found = next.sort().slice(0, mostPaths);
  }
  const files: string[] = [];
  for (const each of found) {
    // What cannot be looked at is no candidate. The caller reports the file that it wanted as missing.
    const stats = await stat(each).catch(() => undefined);
    if (stats?.isFile()) files.push(each);
  }
  return files;
}

/** The one file that can stand for a missing one, if there is any. Lather does not guess between several. */
export function onlyFile(wanted: string, candidates: readonly string[]): string | undefined {
  if (candidates.length <= 1) return candidates[0];
  const message = `There is no file ${wanted}, and ${listOf([...candidates], 'and')} differ from it only in case.`;
  throw new LatherError('file', message, 'Write the name of the right one exactly, or remove the others.');
}
