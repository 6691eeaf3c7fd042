import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cp, mkdir, readFile, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { LatherError } from '#shared/errors';
import type { FileKind } from '#shared/workspace/files';
import { directoryOf, foldersAbove, kindOf } from '#shared/workspace/ids';
import { explainFileError } from '../exchange/read-file';
import { renamePatiently, writeAtomically } from './atomic-write';
import { entriesOf } from './file-names';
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
  position?: number;
}

/** Renames, reorders or moves, and gives the new id. */
export async function moveEntry(workspace: Workspace, id: string, { name, parent, position }: Move): Promise<string> {
  const kind = movableKind(id);
  if (parent && (kindOf(parent) !== 'folder' || parent === id || foldersAbove(parent).includes(id))) {
    throw new LatherError('usage', 'It cannot go there.', 'Choose a folder that is not inside it.');
  }
  const { content } = await workspace.read(kind, id);
  const changed = { ...content, name: name ?? content.name, ...(position === undefined ? {} : { position }) };
  await workspace.write(kind, id, changed);
  // Requests name a service by its folder, and secrets an environment by its file, and a mock is deployed by
  // its file, so those three stay put.
  const from = foldersAbove(id).at(-1);
  const to = parent === undefined ? from : (parent ?? undefined);
  if (kind === 'service' || kind === 'environment' || kind === 'mock' || (name === undefined && to === from)) return id;
  const moved = await workspace.freeId(kind, changed.name, to, id);
  const path = wholePath(workspace, moved);
  if (moved !== id) await writing(path, () => renamePatiently(wholePath(workspace, id), path));
  return moved;
}

export async function duplicateEntry(
  workspace: Workspace,
  id: string,
  name: string,
  position?: number,
): Promise<string> {
  const kind = movableKind(id);
  const { content } = await workspace.read(kind, id);
  const copy = await workspace.freeId(kind, name, foldersAbove(id).at(-1));
  const path = wholePath(workspace, copy);
  await writing(path, () => cp(wholePath(workspace, id), path, { recursive: true }));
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
