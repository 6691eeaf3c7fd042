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
  return ({ key, kind, entry }) => {
    const id = kind === 'entry' && entry?.kind !== 'service' && entry?.kind !== 'mock' ? key : undefined;
    if (id === undefined && key !== 'Collections') return {};
    const dropAt = ({ currentTarget, clientY }: DragEvent): Drop | undefined => {
      if (dragged.current === undefined || dragged.current === id || foldersAbove(key).includes(dragged.current))
        return undefined;
      const { top, height } = currentTarget.getBoundingClientRect();
      const share = (clientY - top) / height;
      return id === undefined || (entry?.kind === 'folder' && share > 0.25 && share < 0.75)
        ? 'inside'
        : share < 0.5
          ? 'before'
          : 'after';
    };
    return {
      draggable: id !== undefined && !entry?.error,
      'data-drop': over?.key === key ? over.drop : undefined,
      onDragStart: ({ dataTransfer }) => {
        dragged.current = id;
        dataTransfer.setData('application/x-lather-entry', key);
      },
      onDragEnd: () => setOver((dragged.current = undefined)),
      onDragLeave: () => setOver(undefined),
      onDragOver: (event) => {
        const drop = dropAt(event);
        if (drop) event.preventDefault();
        if (over?.key !== key || over.drop !== drop) setOver(drop && { key, drop });
      },
      onDrop: (event) => {
        const [moving, drop] = [dragged.current, dropAt(event)];
        setOver((dragged.current = undefined));
        if (!moving || !drop) return;
        const parent = drop === 'inside' ? id : parentOf(key);
        const siblings = childrenOf(parent);
        attempt(() =>
          placeAt(
            moving,
            parent,
            drop === 'inside'
              ? siblings.length
              : siblings.findIndex((each) => each.id === id) + Number(drop === 'after'),
          ),
        );
      },
    };
  };
}
