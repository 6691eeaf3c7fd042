import { readFile, stat } from 'node:fs/promises';
import type * as z from 'zod';
import type { Content } from '#shared/contract/find';
import { LatherError, messageOf } from '#shared/errors';
import { logError } from '#shared/log';
import { listOf } from '#shared/text';
import { fileSchemas } from '#shared/workspace/files';
import { kindOf } from '#shared/workspace/ids';
import { writeAtomically } from '../../base/atomic-write';
import { withFileLock } from '../../base/file-lock';
import { readIfPresent } from '../data-folder';
import type { Workspace } from '../workspace';
import { changedYaml, parseYaml, revisionOf } from '../yaml-file';
import type { IndexedFile } from './text-index';

/** Whole bytes are kept, so that an undo gives back exactly the file that was there. */
export interface Swap {
  id: string;
  before: Buffer;
  after: Buffer;
}

export const reversed = ({ id, before, after }: Swap): Swap => ({ id, before: after, after: before });

export function changedMeanwhile(id: string): LatherError {
  return new LatherError(
    'conflict',
    `${id} has changed in the meantime, so Lather has changed nothing.`,
    'Search again to see the files as they are now.',
  );
}

/** Works out a file's new bytes and reads them back, but writes nothing. */
export async function planSwap(workspace: Workspace, { id, revision }: IndexedFile, content: Content): Promise<Swap> {
  const schema: z.ZodType<object> = fileSchemas[kindOf(id) ?? 'request'];
  const before = await readFile(await workspace.confined(id));
  if (revisionOf(before) !== revision) throw changedMeanwhile(id);
  return { id, before, after: await changedYaml(before, content, (text) => parseYaml(text, schema, id), id) };
}

async function pathIfUnchanged(workspace: Workspace, { id, before }: Swap): Promise<string> {
  const path = await workspace.confined(id);
  if ((await readIfPresent(path))?.equals(before)) return path;
  throw changedMeanwhile(id);
}

async function swapFile(workspace: Workspace, swap: Swap): Promise<void> {
  await withFileLock(await workspace.confined(swap.id), async () => {
    const path = await pathIfUnchanged(workspace, swap);
    await writeAtomically(path, swap.after, (await stat(path)).mode);
  });
}

async function rollBack(workspace: Workspace, done: readonly Swap[], cause: unknown): Promise<void> {
  const stuck: string[] = [];
  for (const swap of done) {
    try {
      await swapFile(workspace, reversed(swap));
    } catch (error) {
      logError('Putting a file back', error);
      stuck.push(swap.id);
    }
  }
  if (stuck.length === 0) return;
  const message = `The change stopped part of the way, and Lather could not put back ${listOf(stuck, 'and')}.`;
  throw new LatherError('file', message, `Check these files. The first failure was: ${messageOf(cause)}`);
}

/** Writes all of the files. If one fails, those before it are put back. */
export async function swapFiles(
  workspace: Workspace,
  swaps: readonly Swap[],
  progress: (text: string) => void,
): Promise<void> {
  for (const swap of swaps) await pathIfUnchanged(workspace, swap);
  for (const [index, swap] of swaps.entries()) {
    progress(`Writing file ${index + 1} of ${swaps.length}…`);
    try {
      await swapFile(workspace, swap);
    } catch (error) {
      await rollBack(workspace, swaps.slice(0, index), error);
      throw error;
    }
  }
}
