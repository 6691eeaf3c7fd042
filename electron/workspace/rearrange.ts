import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cp, mkdir, readdir, readFile, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { LatherError } from '#shared/errors';
import type { FileKind } from '#shared/workspace/files';
import { directoryOf, foldersAbove, kindOf } from '#shared/workspace/ids';
import { explainFileError } from '../base/read-file';
import { renamePatiently, writeAtomically } from '../base/atomic-write';
import { entriesOf, longestPath } from './file-names';
import type { Workspace } from './workspace';

type Movable = Exclude<FileKind, 'workspace'>;

function movableKind(id: string): Movable {
  const kind = kindOf(id);
  if (kind && kind !== 'workspace') return kind;
  throw new LatherError(
    'usage',
    `${id} cannot be moved or removed.`,
    'Choose a request, a folder, a service, an environment or a mock.',
  );
}

/** A folder and a service are directories, and go with all that is in them. */
function wholePath(workspace: Workspace, id: string): string {
  const kind = movableKind(id);
  return workspace.pathOf(kind === 'folder' || kind === 'service' ? directoryOf(id) : id);
}

async function writing(path: string, work: () => Promise<void>): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await work();
  } catch (error) {
    throw explainFileError(error, 'written', path);
  }
}

export interface Move {
  name?: string;
  /** A folder's id, or null for the top. Absent leaves it where it is. */
  parent?: string | null;
  /** Null takes its position away. */
  position?: number | null;
}

/** Renames, reorders or moves, and gives the new id. */
export async function moveEntry(workspace: Workspace, id: string, { name, parent, position }: Move): Promise<string> {
  const kind = movableKind(id);
  if (parent && (kindOf(parent) !== 'folder' || parent === id || foldersAbove(parent).includes(id))) {
    throw new LatherError('usage', 'It cannot go there.', 'Choose a folder that is not inside it.');
  }
  const { content, revision } = await workspace.read(kind, id);
  const changed = {
    ...content,
    name: name ?? content.name,
    ...(position === undefined ? {} : { position: position ?? undefined }),
  };
  // Services, environments and mocks keep their paths, because requests, secrets and deployments refer to them by path.
  const from = foldersAbove(id).at(-1);
  const to = parent === undefined ? from : (parent ?? undefined);
  const staysPut =
    kind === 'service' || kind === 'environment' || kind === 'mock' || (name === undefined && to === from);
  const moved = staysPut ? id : await placeFor(workspace, id, changed.name, to, id);
  await workspace.write(kind, id, changed, revision);
  const path = wholePath(workspace, moved);
  if (moved !== id) await writing(path, () => renamePatiently(wholePath(workspace, id), path));
  return moved;
}

async function longestPathIn(directory: string): Promise<number> {
  let longest = 0;
  for (const entry of await readdir(directory, { withFileTypes: true })) {
    const below = entry.isDirectory() ? await longestPathIn(join(directory, entry.name)) : 0;
    longest = Math.max(longest, 1 + entry.name.length + below);
  }
  return longest;
}

/** The id for something that is moved or copied, at which all that it holds has a path that Windows can take. */
async function placeFor(
  workspace: Workspace,
  id: string,
  name: string,
  parent?: string,
  except?: string,
): Promise<string> {
  const kind = movableKind(id);
  const inside = kind === 'folder' ? await longestPathIn(wholePath(workspace, id)) : 0;
  const placed = await workspace.freeId(kind, name, parent, except, inside);
  await workspace.confined(placed);
  const lengthAt = (each: string): number => (inside > 0 ? directoryOf(each).length + inside : each.length);
  if (lengthAt(placed) <= Math.max(longestPath, lengthAt(id))) return placed;
  throw new LatherError(
    'usage',
    `There, a path would be longer than ${longestPath} characters, which is too long for Windows.`,
    'Choose a folder further up, or shorten the names inside.',
  );
}

export async function duplicateEntry(
  workspace: Workspace,
  id: string,
  name: string,
  position?: number,
): Promise<string> {
  const kind = movableKind(id);
  const { content } = await workspace.read(kind, id);
  const copy = await placeFor(workspace, id, name, foldersAbove(id).at(-1));
  const path = wholePath(workspace, copy);
  // The copy of a link would be a link to the same file, and naming the copy would then rename the original.
  const ownFile = await workspace.confined(id);
  await writing(path, async () => {
    await cp(wholePath(workspace, id), path, { recursive: true });
    if (!existsSync(ownFile)) return;
    await rm(workspace.pathOf(copy), { force: true });
    await cp(ownFile, workspace.pathOf(copy));
  });
  await workspace.write(kind, copy, { ...content, name, ...(position === undefined ? {} : { position }) });
  return copy;
}

const trashMilliseconds = 30 * 24 * 60 * 60 * 1000;

/** Moves it to the trash in the data folder, where it stays for 30 days. Gives the ticket for `restoreEntry`. */
export async function removeEntry(workspace: Workspace, id: string, trash: string): Promise<string> {
  for (const old of await entriesOf(trash)) {
    if (Date.now() - (await stat(join(trash, old))).mtimeMs > trashMilliseconds)
      await rm(join(trash, old), { recursive: true, force: true });
  }
  const ticket = randomUUID();
  const path = wholePath(workspace, id);
  await writeAtomically(join(trash, ticket, 'id'), id);
  await writing(path, async () => {
    // Copied, because the trash may be on another disk.
    await cp(path, join(trash, ticket, 'content'), { recursive: true });
    await rm(path, { recursive: true });
  });
  return ticket;
}

export async function restoreEntry(workspace: Workspace, ticket: string, trash: string): Promise<void> {
  if (!(await entriesOf(trash)).includes(ticket))
    throw new LatherError('not-found', 'It is no longer in the trash.', 'It may have been restored already.');
  const id = await readFile(join(trash, ticket, 'id'), 'utf8');
  const path = wholePath(workspace, id);
  if (existsSync(path))
    throw new LatherError('conflict', `Something new has taken the place of ${id}.`, 'Rename that, then undo again.');
  await writing(path, () => cp(join(trash, ticket, 'content'), path, { recursive: true }));
  await rm(join(trash, ticket), { recursive: true });
}
