import './sidebar.css';
import { Ellipsis, History, Plus, Server } from 'lucide-react';
import { useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { useTabs } from '../../state/tabs';
import { Chip, Input, Twisty } from '../../ui/controls';
import { showMenu } from '../../ui/menu';
import { Empty, SeverityIcon } from '../../ui/states';
import { attempt } from '../../ui/toasts';
import { isMenuKey, VirtualList, type RowProps } from '../../ui/virtual-list';
import { BridgeState } from '../bridge/bridge-state';
import { bridgeTab } from '../../state/bridge';
import { Age, StatusCode } from '../history/parts';
import { useRecentHistory } from '../../actions/history';
import { MockState } from '../mocks/parts';
import { StepLabel } from '../runner/step-marks';
import { useSamples } from '../samples/samples';
import { remove, rename, step, undoRemoval } from '../../actions/entries';
import { useOutlines } from '../../state/outlines';
import { activate, menuFor } from './sidebar-actions';
import {
  collectionNodes,
  mockNodes,
  serviceNodes,
  visibleRows,
  type SidebarRow,
  type TreeNode,
} from '../../state/sidebar-tree';
import { setExpanded, useWorkspace } from '../../state/workspace';
import { useDragging } from './use-dragging';

function section(label: string, children: TreeNode[], emptyText = ''): TreeNode {
  return {
    key: label,
    kind: 'heading',
    label,
    children: children.length > 0 ? children : [{ key: `no ${label}`, kind: 'note', label: emptyText }],
  };
}

const rowClasses: Partial<Record<TreeNode['kind'], string>> = { heading: 'heading', note: 'dim', page: 'dim' };

function headingIcon(key: string): ReactNode {
  if (key === 'History') return <History />;
  if (key === 'Mocks') return <Server />;
  return <Plus />;
}

export function Sidebar(): ReactNode {
  const { entries, expanded, isSamples } = useWorkspace();
  const { outlines } = useOutlines();
  const { port } = useSamples();
  const recent = useRecentHistory();
  const active = useTabs((state) => state.active);
  const [filter, setFilter] = useState('');
  const [currentKey, setCurrentKey] = useState<string>();
  const dragging = useDragging();

  const services = useMemo(() => serviceNodes(entries, outlines), [entries, outlines]);
  const collections = useMemo(() => collectionNodes(entries), [entries]);
  const mocks = useMemo(() => mockNodes(entries), [entries]);
  const rows = useMemo(() => {
    const exchanges = recent.map(({ id, operation, name }): TreeNode => ({
      key: id,
      kind: 'exchange',
      label: operation ?? name,
    }));
    const samples: TreeNode[] =
      isSamples || port ? [{ key: 'samples', kind: 'samples', label: 'Sample services' }] : [];
    return visibleRows(
      [
        section('Services', services, 'None yet'),
        section('Collections', collections, 'Saved requests go here'),
        section('Mocks', [...samples, ...mocks], 'Any service can have one'),
        section('Bridge', [
          { key: bridgeTab, kind: 'bridge', label: 'Traffic and repairs', words: 'bridge traffic and repairs' },
        ]),
        section('History', exchanges, 'Nothing sent yet'),
      ],
      expanded,
      filter,
    );
  }, [services, collections, mocks, recent, isSamples, port, expanded, filter]);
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
    const exchange = node.kind === 'exchange' ? recent.find(({ id }) => id === node.key) : undefined;
    const isIndented = depth > 0 || (node.kind === 'entry' && node.entry?.kind !== 'mock');
    return {
      ...dragging(node),
      key: node.key,
      title: node.problem ?? node.label,
      className: rowClasses[node.kind] ?? '',
      style: { paddingLeft: isIndented ? `calc(var(--space-4) + ${depth} * var(--space-12))` : 'var(--space-8)' },
      'aria-label': exchange ? `${node.label}, sent earlier` : node.label,
      'aria-level': depth + 2,
      'aria-expanded': row.expanded,
      'aria-selected': node.key === active,
      onClick: () => attempt(() => activate(row)),
      onContextMenu: (event) => showMenu(event, menuFor(node)),
      children: (
        <>
          {isIndented && <Twisty expanded={row.expanded} />}
          {exchange && <StatusCode entry={exchange} />}
          {node.entry?.kind === 'request' || node.entry?.kind === 'folder' ? (
            <StepLabel entry={node.entry} />
          ) : (
            <span className="grow cut">{node.label}</span>
          )}
          {node.problem && <SeverityIcon severity="error" />}
          {node.chip && <Chip>{node.chip}</Chip>}
          {node.kind === 'bridge' && <BridgeState />}
          {exchange && <Age time={exchange.time} />}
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
          {node.kind === 'heading' && node.key !== 'Bridge' && (
            <span className="row-action">{headingIcon(node.key)}</span>
          )}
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
    <nav className="sidebar fill" aria-label="Workspace">
      <div className="sidebar-filter">
        <Input type="search" label="Filter" placeholder="Filter" value={filter} onChange={setFilter} />
      </div>
      {rows.length === 0 ? (
        <Empty title="Nothing matches" />
      ) : (
        <VirtualList
          label="Services, collections and history"
          role="tree"
          count={rows.length}
          current={current}
          onCurrent={(index) => setCurrentKey(rows[index]?.node.key)}
          onKey={onKey}
          row={(index) => rows[index] && rowProps(rows[index])}
        />
      )}
    </nav>
  );
}
