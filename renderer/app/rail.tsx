import {
  ArrowLeftRight,
  Braces,
  Drama,
  FolderTree,
  History,
  ListChecks,
  Search,
  Server,
  Stethoscope,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { HistoryPanel } from '../features/history/history-panel';
import { MocksPanel, RequestsPanel, ServicesPanel } from '../features/workspace/panels';
import { runCommand } from '../state/commands';
import { showPanel, toggleSidebar, usePanel, type PanelId } from '../state/panels';
import { FindPanel } from '../features/find/find-panel';
import { RunsPanel } from '../features/runner/runs-panel';
import { VariablesPanel } from '../features/environments/variables-panel';
import { rowsDragType } from '../features/workspace/use-dragging';

interface Panel {
  id: PanelId;
  label: string;
  icon: LucideIcon;
  content: () => ReactNode;
}

export const panels: Panel[] = [
  { id: 'requests', label: 'Requests', icon: FolderTree, content: RequestsPanel },
  { id: 'services', label: 'Services', icon: Server, content: ServicesPanel },
  { id: 'find', label: 'Find', icon: Search, content: FindPanel },
  { id: 'runs', label: 'Runs', icon: ListChecks, content: RunsPanel },
  { id: 'history', label: 'History', icon: History, content: HistoryPanel },
  { id: 'variables', label: 'Variables', icon: Braces, content: VariablesPanel },
  { id: 'mocks', label: 'Mocks', icon: Drama, content: MocksPanel },
];

/** These need more room than a panel has, and open a tab. */
const tools = [
  { command: 'bridge', label: 'Bridge', icon: ArrowLeftRight },
  { command: 'doctor', label: 'Doctor', icon: Stethoscope },
];

export function Rail(): ReactNode {
  const { panel, isHidden } = usePanel();
  const shown = isHidden ? undefined : panel;
  return (
    <div className="rail" role="toolbar" aria-label="Panels" aria-orientation="vertical">
      {panels.map(({ id, label, icon: Icon }) => (
        <button
          key={id}
          aria-pressed={id === shown}
          onDragEnter={({ dataTransfer }) => {
            // This is the way from an operation to a collection.
            if (id === 'requests' && dataTransfer.types.includes(rowsDragType)) showPanel(id);
          }}
          onClick={() => (id === shown ? toggleSidebar() : showPanel(id))}
        >
          <Icon />
          {label}
        </button>
      ))}
      {tools.map(({ command, label, icon: Icon }) => (
        <button key={command} onClick={() => runCommand(command)}>
          <Icon />
          {label}
        </button>
      ))}
    </div>
  );
}

export function CurrentPanel(): ReactNode {
  const panel = usePanel((state) => state.panel);
  const Content = panels.find(({ id }) => id === panel)?.content ?? RequestsPanel;
  return <Content key={panel} />;
}
