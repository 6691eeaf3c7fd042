// Moving requests and folders within the collections.
import { listOf } from '#shared/text';
import { covers, folderChoices, freeName, move, nameOf } from '../../actions/entries';
import { offerUndo } from '../../actions/sidebar-undo';
import { childrenOf, parentOf, useWorkspace } from '../../state/workspace';
import { search } from '../../ui/search-dialog';

function positionBetween(low: number | undefined, high: number | undefined): number {
  if (low === undefined) return (high ?? 2) - 1;
  return high === undefined ? Math.floor(low) + 1 : (low + high) / 2;
}

/** The position before the sibling at `index`. The siblings are numbered anew only if there is no room between them. */
async function makeRoom(parent: string | undefined, index: number): Promise<number> {
  let siblings = childrenOf(parent);
  const above = siblings[index - 1];
  const below = siblings[index];
  if (above && (above.position === undefined || above.position === below?.position)) {
    for (const [at, sibling] of siblings.entries())
      if (!sibling.error && sibling.position !== at + 1) await move(sibling.id, { position: at + 1 });
    siblings = childrenOf(parent);
  }
  return positionBetween(siblings[index - 1]?.position, siblings[index]?.position);
}

interface Placed {
  /** The name that it was given, because its own was taken. */
  newName?: string;
  moveBack: () => Promise<string>;
}

/** Puts an entry before the sibling at `index` in a folder. */
export async function placeAt(id: string, parent: string | undefined, index: number): Promise<Placed> {
  const position = await makeRoom(parent, index);
  const name = nameOf(id);
  const free = parent === parentOf(id) ? name : freeName(name, childrenOf(parent));
  const newName = free === name ? undefined : free;
  const before = { parent: parentOf(id) ?? null, position: useWorkspace.getState().byId.get(id)?.position ?? null };
  const moved = await move(id, { parent: parent ?? null, position, name: newName });
  return { newName, moveBack: () => move(moved, { ...before, name: newName && name }) };
}

export async function step(id: string, by: -1 | 1): Promise<void> {
  const siblings = childrenOf(parentOf(id));
  const own = siblings.findIndex((each) => each.id === id);
  if (own >= 0 && siblings[own + by]) await placeAt(id, parentOf(id), by > 0 ? own + 2 : own - 1);
}

/** Puts an entry before the sibling with the id `below`, or with none at the end of the folder. */
export function placeBefore(id: string, parent: string | undefined, below?: string): Promise<Placed> {
  const siblings = childrenOf(parent);
  const index = siblings.findIndex((each) => each.id === below);
  return placeAt(id, parent, index < 0 ? siblings.length : index);
}

/** Moves entries in their order. One Undo puts back all that were moved, also if a later one could not be. */
export async function moveWithUndo(ids: readonly string[], parent: string | undefined, below?: string): Promise<void> {
  const names = ids.map(nameOf);
  const placed: Placed[] = [];
  try {
    for (const id of ids) placed.push(await placeBefore(id, parent, below));
  } finally {
    const renamed = placed.flatMap(({ newName }, index) => (newName ? `${names[index]} is now ${newName}` : []));
    const note = renamed.length > 0 ? ` To tell it from another of that name, ${listOf(renamed, 'and', 3)}.` : '';
    const reversals = placed.map(({ moveBack }) => moveBack);
    offerUndo('move', `Moved ${listOf(names.slice(0, placed.length), 'and', 3)}.${note}`, reversals);
  }
}

export async function moveTo(...ids: string[]): Promise<void> {
  const isOutside = ([folder]: [string, string]): boolean => !ids.some((id) => covers(id, folder));
  const folders = [['', 'The top level'], ...folderChoices().filter(isOutside)];
  const chosen = await search(
    'Move to',
    folders.map(([value = '', label = '']) => ({ group: 'Folders', label, value })),
  );
  if (chosen !== undefined) await moveWithUndo(ids, chosen || undefined);
}
