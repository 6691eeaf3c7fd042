import { useRef, useState, type DragEvent } from 'react';
import { foldersAbove } from '#shared/workspace/ids';
import { attempt } from '../../ui/toasts';
import type { RowProps } from '../../ui/virtual-list';
import { placeAt } from '../../actions/entries';
import type { TreeNode } from '../../state/sidebar-tree';
import { childrenOf, parentOf } from '../../state/workspace';

type Drop = 'before' | 'inside' | 'after';

/** Gives the attributes that let a row of the collections be dragged, and be dropped on. */
export function useDragging(): (node: TreeNode) => RowProps {
  const [over, setOver] = useState<{ key: string; drop: Drop }>();
  const dragged = useRef<string>(undefined);
  const endDrag = (): void => {
    dragged.current = undefined;
    setOver(undefined);
  };
  return ({ key, kind, entry }) => {
    const id = kind === 'entry' && entry?.kind !== 'service' && entry?.kind !== 'mock' ? key : undefined;
    if (id === undefined && key !== 'Collections') return {};
    const dropAt = ({ currentTarget, clientY }: DragEvent): Drop | undefined => {
      if (dragged.current === undefined || dragged.current === id || foldersAbove(key).includes(dragged.current))
        return undefined;
      const { top, height } = currentTarget.getBoundingClientRect();
      const fractionFromTop = (clientY - top) / height;
      const isOverMiddle = fractionFromTop > 0.25 && fractionFromTop < 0.75;
      if (id === undefined || (entry?.kind === 'folder' && isOverMiddle)) return 'inside';
      return fractionFromTop < 0.5 ? 'before' : 'after';
    };
    return {
      draggable: id !== undefined && !entry?.error,
      'data-drop': over?.key === key ? over.drop : undefined,
      onDragStart: ({ dataTransfer }) => {
        dragged.current = id;
        dataTransfer.setData('application/x-lather-entry', key);
      },
      onDragEnd: endDrag,
      onDragLeave: () => setOver(undefined),
      onDragOver: (event) => {
        const drop = dropAt(event);
        if (drop) event.preventDefault();
        if (over?.key !== key || over.drop !== drop) setOver(drop && { key, drop });
      },
      onDrop: (event) => {
        const moving = dragged.current;
        const drop = dropAt(event);
        endDrag();
        if (!moving || !drop) return;
        const parent = drop === 'inside' ? id : parentOf(key);
        const siblings = childrenOf(parent);
        const ownIndex = siblings.findIndex((each) => each.id === id);
        const index = { before: ownIndex, after: ownIndex + 1, inside: siblings.length }[drop];
        attempt(() => placeAt(moving, parent, index));
      },
    };
  };
}
