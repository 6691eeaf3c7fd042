import { Ellipsis } from 'lucide-react';
import { useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { remove, rename, step, undoRemoval } from '../../actions/entries';
import { visibleRows, type SidebarRow, type TreeNode } from '../../state/sidebar-tree';
import { useTabs } from '../../state/tabs';
import { setExpanded, useWorkspace } from '../../state/workspace';
import { Chip, Input, Twisty } from '../../ui/controls';
import { showMenu } from '../../ui/menu';
import { Empty, SeverityIcon } from '../../ui/states';
import { attempt } from '../../ui/toasts';
import { isMenuKey, VirtualList, type RowProps } from '../../ui/virtual-list';
import { MockState } from '../mocks/parts';
import { StepLabel } from '../runner/step-marks';
import { useSamples } from '../samples/samples';
import { activate, menuFor } from './sidebar-actions';
import { useDragging } from './use-dragging';

const rowClasses: Partial<Record<TreeNode['kind'], string>> = { note: 'dim', page: 'dim' };

/** A tree of the workspace's files, with a filter above it. */
export function Tree({ label, nodes }: { label: string; nodes: readonly TreeNode[] }): ReactNode {
  const expanded = useWorkspace((state) => state.expanded);
  const { port } = useSamples();
  const active = useTabs((state) => state.active);
  const [filter, setFilter] = useState('');
  const [currentKey, setCurrentKey] = useState<string>();
  const dragging = useDragging();
  const rows = useMemo(() => visibleRows(nodes, expanded, filter), [nodes, expanded, filter]);
  const current = useMemo(() => rows.findIndex(({ node }) => node.key === currentKey), [rows, currentKey]);

  const onKey = (event: KeyboardEvent, element: Element): void => {
    const row = rows[current];
    const { key, altKey } = event;
    if (key === 'z' && (event.ctrlKey || event.metaKey)) {
      attempt(undoRemoval);
      return;
    }
    if (!row) return;
    const id = row.node.kind === 'entry' ? row.node.key : undefined;
    if (key === 'Enter' || key === ' ') attempt(() => activate(row));
    else if (isMenuKey(event)) showMenu(element, menuFor(row.node));
    else if (key === 'ArrowRight' && row.expanded === false) setExpanded([row.node.key], true);
    else if (key === 'ArrowLeft' && row.expanded) setExpanded([row.node.key], false);
    else if (key === 'ArrowLeft')
      setCurrentKey(rows.slice(0, current).findLast(({ depth }) => depth < row.depth)?.node.key ?? currentKey);
    else if (id && key === 'F2') attempt(() => rename(id));
    else if (id && key === 'Delete') attempt(() => remove(id));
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
      'aria-selected': node.key === active,
      onClick: () => attempt(() => activate(row)),
      onContextMenu: (event) => showMenu(event, menuFor(node)),
      children: (
        <>
          {isIndented && <Twisty expanded={row.expanded} />}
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
                showMenu(event, menuFor(node));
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
          onCurrent={(index) => setCurrentKey(rows[index]?.node.key)}
          onKey={onKey}
          row={(index) => rows[index] && rowProps(rows[index])}
        />
      )}
    </>
  );
}
