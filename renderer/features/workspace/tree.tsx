import { Ellipsis } from 'lucide-react';
import { useEffect, useMemo, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { foldersAbove } from '#shared/workspace/ids';
import { focusOpenTab } from '../../actions/preview-tab';
import { KindIcon } from '../../parts/kind-icon';
import { remove, rename } from '../../actions/entries';
import { undoInSidebar } from '../../actions/sidebar-undo';
import { visibleRows, type SidebarRow, type TreeNode } from '../../state/sidebar-tree';
import { keepTab, useTabs } from '../../state/tabs';
import { setExpanded, useWorkspace } from '../../state/workspace';
import { Chip, Input, Twisty } from '../../ui/controls';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { Empty, SeverityIcon } from '../../ui/states';
import { attempt, type Action } from '../../ui/toasts';
import { isMenuKey, VirtualList, type RowProps } from '../../ui/virtual-list';
import { MockState } from '../mocks/parts';
import { StepLabel } from '../runner/step-marks';
import { useSamples } from '../samples/samples';
import { step } from './placing';
import { copyEntries, pasteInto } from './selection-actions';
import { activate, folderAt, idsOf, isInCollection, menuFor, menuForSeveral } from './sidebar-actions';
import { useDragging } from './use-dragging';
import { useSelection } from './use-selection';

const rowClasses: Partial<Record<TreeNode['kind'], string>> = { note: 'dim', page: 'dim' };

/** A tree of the workspace's files, with a filter above it. */
export function Tree({ label, nodes }: { label: string; nodes: readonly TreeNode[] }): ReactNode {
  const expanded = useWorkspace((state) => state.expanded);
  const { port } = useSamples();
  const active = useTabs((state) => state.active);
  const [filter, setFilter] = useState('');
  const [currentKey, setCurrentKey] = useState<string>();
  const rows = useMemo(() => visibleRows(nodes, expanded, filter), [nodes, expanded, filter]);
  const current = useMemo(() => rows.findIndex(({ node }) => node.key === currentKey), [rows, currentKey]);
  const selection = useSelection(rows);
  const dragging = useDragging(selection.nodesAt);
  // The file of the open tab is brought into view.
  useEffect(() => {
    if (active === undefined || !useWorkspace.getState().byId.has(active)) return;
    const closed = foldersAbove(active).filter((id) => id !== active && !useWorkspace.getState().expanded.has(id));
    if (closed.length > 0) setExpanded(closed, true);
  }, [active]);
  const [revealed, setRevealed] = useState<string>();
  if (revealed !== active) {
    setRevealed(active);
    if (useWorkspace.getState().byId.has(active ?? '')) setCurrentKey(active);
  }

  const menuAt = (node: TreeNode): MenuEntry[] => {
    const chosen = selection.nodesAt(node);
    return chosen.length > 1 ? menuForSeveral(chosen) : menuFor(node);
  };
  const onCurrent = (index: number, event?: KeyboardEvent): void => {
    const key = rows[index]?.node.key;
    setCurrentKey(key);
    if (event?.shiftKey && key) selection.extendTo(key);
    else if (event) selection.restartAt(key);
  };
  const onClick = (row: SidebarRow, { shiftKey, ctrlKey, metaKey }: MouseEvent): void => {
    if (shiftKey) selection.extendTo(row.node.key);
    else if (ctrlKey || metaKey) selection.toggle(row.node.key);
    else {
      selection.restartAt(row.node.key);
      attempt(() => activate(row));
    }
  };
  /** What Ctrl and a letter do. */
  const shortcutsAt = (node: TreeNode | undefined): Partial<Record<string, Action>> => {
    const always = { z: undoInSidebar, a: () => selection.selectAll() };
    const entry = node?.entry;
    if (!node || !entry || !isInCollection(entry)) return always;
    const ids = idsOf(selection.nodesAt(node));
    return {
      ...always,
      c: () => copyEntries(ids),
      x: () => copyEntries(ids, true),
      v: () => pasteInto(folderAt(entry)),
    };
  };
  const onKey = (event: KeyboardEvent, element: Element): void => {
    const row = rows[current];
    const { key, altKey } = event;
    const shortcut = (event.ctrlKey || event.metaKey) && shortcutsAt(row?.node)[key];
    if (shortcut) {
      event.preventDefault();
      attempt(shortcut);
      return;
    }
    if (!row) return;
    const id = row.node.kind === 'entry' ? row.node.key : undefined;
    if (key === 'Enter' || key === ' ') attempt(() => activate(row));
    else if (key === 'Escape') selection.restartAt(row.node.key);
    else if (isMenuKey(event)) showMenu(element, menuAt(row.node));
    else if (key === 'ArrowRight' && row.expanded === false) setExpanded([row.node.key], true);
    else if (key === 'ArrowLeft' && row.expanded) setExpanded([row.node.key], false);
    else if (key === 'ArrowLeft')
      setCurrentKey(rows.slice(0, current).findLast(({ depth }) => depth < row.depth)?.node.key ?? currentKey);
    else if (id && key === 'F2') attempt(() => rename(id));
    else if (id && key === 'Delete') attempt(() => remove(...idsOf(selection.nodesAt(row.node))));
    else if (id && altKey && (key === 'ArrowUp' || key === 'ArrowDown'))
      attempt(() => step(id, key === 'ArrowUp' ? -1 : 1));
    else return;
    event.preventDefault();
  };

  const rowProps = (row: SidebarRow): RowProps => {
    const { node, depth } = row;
    const isIndented = depth > 0 || (node.kind === 'entry' && node.entry?.kind !== 'mock');
    return {
      ...dragging(node),
      key: node.key,
      title: node.problem ?? node.label,
      className: rowClasses[node.kind] ?? '',
      style: { paddingLeft: isIndented ? `calc(var(--space-4) + ${depth} * var(--space-12))` : 'var(--space-8)' },
      'aria-label': node.label,
      'aria-level': depth + 1,
      'aria-expanded': row.expanded,
      'aria-selected': selection.keys.size > 0 ? selection.keys.has(node.key) : node.key === active,
      onClick: (event) => onClick(row, event),
      onDoubleClick: () => {
        if (node.children) return;
        keepTab(useTabs.getState().active ?? '');
        focusOpenTab();
      },
      onContextMenu: (event) => showMenu(event, menuAt(node)),
      children: (
        <>
          {isIndented && <Twisty expanded={row.expanded} />}
          {node.kind === 'entry' && node.entry && <KindIcon {...node.entry} isOpen={row.expanded} />}
          {node.entry?.kind === 'request' || node.entry?.kind === 'folder' ? (
            <StepLabel entry={node.entry} />
          ) : (
            <span className="grow cut">{node.label}</span>
          )}
          {node.problem && <SeverityIcon severity="error" />}
          {node.chip && <Chip>{node.chip}</Chip>}
          {node.entry?.kind === 'mock' && !node.problem && <MockState id={node.key} />}
          {node.kind === 'samples' &&
            (port ? (
              <>
                <span className="dot ok" />
                <span className="mono dim">:{port}</span>
              </>
            ) : (
              <Chip>stopped</Chip>
            ))}
          {(node.kind === 'entry' || node.kind === 'samples') && (
            <span
              className="row-action"
              onClick={(event) => {
                event.stopPropagation();
                showMenu(event, menuAt(node));
              }}
            >
              <Ellipsis />
            </span>
          )}
        </>
      ),
    };
  };

  return (
    <>
      <div className="sidebar-filter">
        <Input type="search" label="Filter" placeholder="Filter" value={filter} onChange={setFilter} />
      </div>
      {rows.length === 0 ? (
        <Empty title="Nothing matches" />
      ) : (
        <VirtualList
          label={label}
          role="tree"
          count={rows.length}
          current={current}
          onCurrent={onCurrent}
          multiselectable
          onKey={onKey}
          row={(index) => rows[index] && rowProps(rows[index])}
        />
      )}
    </>
  );
}
