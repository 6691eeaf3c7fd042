import { useState, type DragEvent } from 'react';
import { covers } from '../../actions/entries';
import { addRequest } from '../../actions/requests';
import type { TreeNode } from '../../state/sidebar-tree';
import { childrenOf, parentOf } from '../../state/workspace';
import { attempt } from '../../ui/toasts';
import type { RowProps } from '../../ui/virtual-list';
import { moveWithUndo, placeBefore } from './placing';
import { idsOf, isInCollection } from './sidebar-actions';

type Drop = 'before' | 'inside' | 'after';

export const rowsDragType = 'application/x-lather-rows';

/** It is kept outside any tree, because an operation is dragged from one panel into another. */
let dragged: readonly TreeNode[] = [];

/** Moves the entries, or makes a request for each operation, from this place in a folder on. */
async function dropAll(nodes: readonly TreeNode[], parent: string | undefined, index: number): Promise<void> {
  const addresses = nodes.flatMap(({ address }) => address ?? []);
  // Indexes shift as entries arrive, so each is put before the same sibling.
  const below = childrenOf(parent)
    .slice(index)
    .find(({ id }) => !nodes.some(({ key }) => key === id));
  for (const address of addresses) await placeBefore(await addRequest(address, parent), parent, below?.id);
  if (addresses.length === 0) await moveWithUndo(idsOf(nodes), parent, below?.id);
}

/** Gives the attributes that let a row be dragged with the others of its selection, and be dropped on. */
export function useDragging(nodesAt: (node: TreeNode) => TreeNode[]): (node: TreeNode) => RowProps {
  const [over, setOver] = useState<{ key: string; drop: Drop }>();
  return (node) => {
    const { key, entry, address } = node;
    const source: RowProps = {
      draggable: address !== undefined || (isInCollection(entry) && !entry?.error),
      onDragStart: ({ dataTransfer }) => {
        dragged = nodesAt(node);
        dataTransfer.setData(rowsDragType, key);
      },
      onDragEnd: () => setOver(undefined),
    };
    if (!isInCollection(entry)) return source;
    const dropAt = ({ currentTarget, clientY, dataTransfer }: DragEvent): Drop | undefined => {
      if (!dataTransfer.types.includes(rowsDragType) || dragged.some((each) => covers(each.key, key))) return undefined;
      const { top, height } = currentTarget.getBoundingClientRect();
      const fractionFromTop = (clientY - top) / height;
      if (entry?.kind === 'folder' && fractionFromTop > 0.25 && fractionFromTop < 0.75) return 'inside';
      return fractionFromTop < 0.5 ? 'before' : 'after';
    };
    return {
      ...source,
      'data-drop': over?.key === key ? over.drop : undefined,
      onDragLeave: () => setOver(undefined),
      onDragOver: (event) => {
        const drop = dropAt(event);
        if (drop) event.preventDefault();
        if (over?.key !== key || over.drop !== drop) setOver(drop && { key, drop });
      },
      onDrop: (event) => {
        const drop = dropAt(event);
        setOver(undefined);
        if (!drop) return;
        const parent = drop === 'inside' ? key : parentOf(key);
        const siblings = childrenOf(parent);
        const ownIndex = siblings.findIndex((each) => each.id === key);
        const index = { before: ownIndex, after: ownIndex + 1, inside: siblings.length }[drop];
        attempt(() => dropAll(dragged, parent, index));
      },
    };
  };
}
