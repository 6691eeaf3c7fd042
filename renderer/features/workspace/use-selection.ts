import { useState } from 'react';
import type { SidebarRow, TreeNode } from '../../state/sidebar-tree';

export interface Selection {
  /** Empty unless the user has chosen rows with Ctrl or Shift. */
  keys: ReadonlySet<string>;
  /** What an action on this row applies to: the whole selection if the row is in it, in the order of the tree. */
  nodesAt: (node: TreeNode) => TreeNode[];
  toggle(key: string): void;
  extendTo(key: string): void;
  selectAll(): void;
  /** Ends the selection, and starts the next one at this row. */
  restartAt(key: string | undefined): void;
}

export function useSelection(rows: readonly SidebarRow[]): Selection {
  const [{ keys, anchor }, setState] = useState<{ keys: ReadonlySet<string>; anchor?: string }>({ keys: new Set() });
  const keysOf = (chosen: readonly SidebarRow[]): Set<string> => new Set(chosen.map(({ node }) => node.key));
  return {
    keys,
    nodesAt: (node) => (keys.has(node.key) ? rows.map((row) => row.node).filter(({ key }) => keys.has(key)) : [node]),
    toggle: (key) => {
      // A folder that was clicked only to open it is not meant to be a part of the selection.
      const first = rows.filter(({ node }) => node.key === anchor && node.key !== key && !node.children);
      const next = keys.size > 0 ? new Set(keys) : keysOf(first);
      if (!next.delete(key)) next.add(key);
      setState({ keys: next, anchor: key });
    },
    extendTo: (key) => {
      const end = rows.findIndex(({ node }) => node.key === key);
      const found = rows.findIndex(({ node }) => node.key === anchor);
      const start = found < 0 ? end : found;
      setState({ keys: keysOf(rows.slice(Math.min(start, end), Math.max(start, end) + 1)), anchor: anchor ?? key });
    },
    selectAll: () => setState({ keys: keysOf(rows), anchor }),
    restartAt: (key) => setState({ keys: new Set(), anchor: key }),
  };
}
