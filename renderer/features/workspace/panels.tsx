import { ChevronsDownUp, Ellipsis, FolderPlus, Plus } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { newFolder } from '../../actions/entries';
import { runCommand } from '../../state/commands';
import { useOutlines } from '../../state/outlines';
import { collectionNodes, mockNodes, serviceNodes, type TreeNode } from '../../state/sidebar-tree';
import { setExpanded, useWorkspace } from '../../state/workspace';
import { IconButton } from '../../ui/controls';
import { showMenu, type MenuEntry } from '../../ui/menu';
import { SidePanel } from '../../ui/side-panel';
import { Empty } from '../../ui/states';
import { deployDescriptor, newMock } from '../mocks/deploying';
import { startRun } from '../runner/runs';
import { useSamples } from '../samples/samples';
import { exportMenu } from '../transfer/export';
import { Tree } from './tree';
import { canPaste, pasteInto } from './selection-actions';

function branchesOf(nodes: readonly TreeNode[]): string[] {
  return nodes.flatMap(({ key, children }) => (children ? [key, ...branchesOf(children)] : []));
}

function CollapseButton({ nodes }: { nodes: readonly TreeNode[] }): ReactNode {
  return (
    <IconButton icon={ChevronsDownUp} label="Collapse all" onClick={() => setExpanded(branchesOf(nodes), false)} />
  );
}

function MenuButton({ label, entries }: { label: string; entries: () => MenuEntry[] }): ReactNode {
  return (
    <IconButton icon={Ellipsis} label={label} aria-haspopup="menu" onClick={(event) => showMenu(event, entries())} />
  );
}

const collectionsMenu = (): MenuEntry[] => [
  { label: 'Run every collection', run: () => startRun([]) },
  canPaste() && { label: 'Paste at the top level', run: () => pasteInto(undefined) },
  { label: 'Import…', run: () => runCommand('import') },
  ...exportMenu(),
];

export function RequestsPanel(): ReactNode {
  const entries = useWorkspace((state) => state.entries);
  const nodes = useMemo(() => collectionNodes(entries), [entries]);
  const actions = (
    <>
      <IconButton icon={Plus} label="New request" onClick={() => runCommand('new-request')} />
      <IconButton icon={FolderPlus} label="New collection" onClick={() => newFolder(undefined)} />
      <CollapseButton nodes={nodes} />
      <MenuButton label="More for all collections" entries={collectionsMenu} />
    </>
  );
  return (
    <SidePanel title="Requests" actions={actions}>
      {nodes.length > 0 ? (
        <Tree label="Collections" nodes={nodes} />
      ) : (
        <Empty title="No requests yet">Choose an operation under Services, and save it. Saved requests go here.</Empty>
      )}
    </SidePanel>
  );
}

export function ServicesPanel(): ReactNode {
  const entries = useWorkspace((state) => state.entries);
  const { outlines } = useOutlines();
  const nodes = useMemo(() => serviceNodes(entries, outlines), [entries, outlines]);
  const actions = (
    <>
      <IconButton icon={Plus} label="Add a service" onClick={() => runCommand('add-service')} />
      <CollapseButton nodes={nodes} />
    </>
  );
  return (
    <SidePanel title="Services" actions={actions}>
      {nodes.length > 0 ? (
        <Tree label="Services and operations" nodes={nodes} />
      ) : (
        <Empty title="No services yet">Add one by its WSDL or its address.</Empty>
      )}
    </SidePanel>
  );
}

const samplesNode: TreeNode = { key: 'samples', kind: 'samples', label: 'Sample services' };

const mocksMenu = (): MenuEntry[] => [
  { label: 'All mocks and their calls', run: () => runCommand('service-manager') },
  { label: 'Deploy a descriptor…', run: deployDescriptor },
];

export function MocksPanel(): ReactNode {
  const entries = useWorkspace((state) => state.entries);
  const isSamples = useWorkspace((state) => state.isSamples);
  const hasSamples = useSamples().port !== undefined || isSamples;
  const nodes = useMemo(() => [...(hasSamples ? [samplesNode] : []), ...mockNodes(entries)], [entries, hasSamples]);
  const actions = (
    <>
      <IconButton icon={Plus} label="New mock" onClick={newMock} />
      <MenuButton label="More for all mocks" entries={mocksMenu} />
    </>
  );
  return (
    <SidePanel title="Mocks" actions={actions}>
      {nodes.length > 0 ? (
        <Tree label="Mocks" nodes={nodes} />
      ) : (
        <Empty title="No mocks yet">A mock answers in the place of a service. Any service can have one.</Empty>
      )}
    </SidePanel>
  );
}
