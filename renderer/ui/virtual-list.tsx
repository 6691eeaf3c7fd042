import { useVirtualizer } from '@tanstack/react-virtual';
import { useCallback, useEffect, useId, useRef, type HTMLAttributes, type KeyboardEvent, type ReactNode } from 'react';

export type RowProps = HTMLAttributes<HTMLDivElement> & { 'data-drop'?: string; key?: string };

interface VirtualListProps {
  label: string;
  count: number;
  rowHeight?: number;
  /** For rows of different heights. All are measured again when this is another function. */
  heightOf?: (index: number) => number;
  /** A row's attributes and children. */
  row: (index: number) => RowProps | undefined;
  /** With these two, the arrow keys move through the rows. */
  current?: number;
  onCurrent?: (index: number, key?: KeyboardEvent) => void;
  multiselectable?: boolean;
  role?: 'tree' | 'listbox' | 'list';
  /** Other keys, with the element of the current row. */
  onKey?: (event: KeyboardEvent, row: Element) => void;
  onFirstRow?: (index: number) => void;
  /** Above the rows, and scrolled sideways with them. */
  head?: ReactNode;
  width?: number;
  /** The scroll position outlasts the list under this key. */
  keepAs?: string;
}

const keptOffsets = new Map<string, number>();

const rowRoles = { tree: 'treeitem', listbox: 'option', list: 'listitem' } as const;

/** Draws only the rows in view. */
export function VirtualList({
  label,
  count,
  rowHeight = 26,
  heightOf,
  row,
  current,
  onCurrent,
  multiselectable,
  role = 'list',
  onKey,
  onFirstRow,
  head,
  width,
  keepAs,
}: VirtualListProps): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const id = useId();
  // The virtualizer keeps its sizes until it is given another function for the keys.
  // oxlint-disable-next-line react-hooks/exhaustive-deps -- the dependency is there to renew the function
  const getItemKey = useCallback((index: number) => index, [heightOf]);
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: heightOf ?? (() => rowHeight),
    getItemKey,
    overscan: 6,
    initialOffset: keptOffsets.get(keepAs ?? '') ?? 0,
  });
  const items = virtualizer.getVirtualItems();
  const first = items[0]?.index ?? 0;
  const last = items.at(-1)?.index ?? 0;
  useEffect(() => onFirstRow?.(first), [first, onFirstRow]);
  // The current row may be set before the rows have loaded, so scrolling waits until it exists.
  const reachable = current !== undefined && current >= 0 && current < count ? current : undefined;
  useEffect(() => {
    if (reachable !== undefined) virtualizer.scrollToIndex(reachable);
  }, [reachable, virtualizer]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (!onCurrent || event.target !== event.currentTarget) return;
    const at = current ?? -1;
    const page = Math.max(1, last - first - 12);
    const moves: Record<string, number> = {
      ArrowDown: at + 1,
      ArrowUp: at - 1,
      PageDown: at + page,
      PageUp: at - page,
      Home: 0,
      End: count - 1,
    };
    const next = event.altKey ? undefined : moves[event.key];
    if (next === undefined) {
      onKey?.(event, document.getElementById(`${id}-${at}`) ?? event.currentTarget);
      return;
    }
    event.preventDefault();
    onCurrent(Math.max(0, Math.min(count - 1, next)), event);
  };
  const inView = current !== undefined && count > 0 && current >= first && current <= last;
  return (
    <div
      ref={scroller}
      className="list"
      role={count > 0 && !head ? role : 'group'}
      aria-label={label}
      aria-multiselectable={multiselectable}
      tabIndex={0}
      aria-activedescendant={inView ? `${id}-${current}` : undefined}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget }) => {
        if (keepAs !== undefined) keptOffsets.set(keepAs, currentTarget.scrollTop);
      }}
    >
      {head}
      <div
        role={head && count > 0 ? role : 'presentation'}
        style={{ position: 'relative', height: virtualizer.getTotalSize(), minWidth: width }}
      >
        {items.map(({ index, start, size }) => {
          const { className = '', style, key, ...props } = row(index) ?? { 'aria-label': 'Loading' };
          return (
            <div
              key={key ?? index}
              id={`${id}-${index}`}
              role={rowRoles[role]}
              aria-selected={onCurrent && index === current}
              data-current={index === current ? '' : undefined}
              className={`list-row ${onCurrent ? 'selectable' : ''} ${className}`}
              style={{ ...style, height: size, transform: `translateY(${start}px)` }}
              onMouseDown={() => onCurrent?.(index)}
              {...props}
            />
          );
        })}
      </div>
    </div>
  );
}

export function isMenuKey({ key, shiftKey }: KeyboardEvent): boolean {
  return key === 'ContextMenu' || (key === 'F10' && shiftKey);
}
