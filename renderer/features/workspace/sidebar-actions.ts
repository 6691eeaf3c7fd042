import type { Entry } from '#shared/contract/workspace';
import { plural } from '#shared/text';
import { serviceOf } from '#shared/workspace/ids';
import { openTab } from '../../state/tabs';
import type { MenuEntry } from '../../ui/menu';
import { openBridge } from '../../actions/bridge';
import { showUpdate } from '../contract/update-dialog';
import { mockMenu, serveMock } from '../mocks/deploying';
import { generateClient } from '../proxy-wizard/generate-dialog';
import { newRequest, pickOperation } from '../../actions/requests';
import { runFromHere, startRun, stepThrough } from '../runner/runs';
import { newScriptStep, newWait, setEnabled, stepOf } from '../runner/steps';
import { toggleSamples, useSamples } from '../samples/samples';
import { exportMenu } from '../transfer/export';
import { fileAt } from '../../state/documents';
import { duplicate, newFolder, remove, rename } from '../../actions/entries';
import type { SidebarRow, TreeNode } from '../../state/sidebar-tree';
import { parentOf, setExpanded } from '../../state/workspace';
import { openAsPreview } from '../../actions/preview-tab';
import {
  addOperationsToCollection,
  canPaste,
  changeEndpoints,
  copyEntries,
  outermost,
  pasteInto,
} from './selection-actions';
import { moveTo } from './placing';
import { showUsesOfService } from '../../actions/find';
import { newStep, newSteps } from '../runner/new-steps';

/**
 * Does what a click on the row asks for.
 * Returns the promise of any work that it starts, so that a failure is reported.
 */
export function activate({ node: { key, kind, entry, address, pane, problem }, expanded }: SidebarRow): unknown {
  if (expanded !== undefined) setExpanded([key], !expanded);
  if (expanded !== undefined && !problem) return undefined;
  if (address) return openAsPreview(() => newRequest(address));
  if (entry) return openAsPreview(() => openTab(entry.id, pane ? { pane } : {}));
  if (kind === 'samples') {
    const isStopped = useSamples.getState().port === undefined;
    return isStopped ? toggleSamples() : undefined;
  }
  return undefined;
}

export function menuFor({ kind, entry, address }: TreeNode): MenuEntry[] {
  if (address) {
    return [
      { label: 'New request', run: () => newRequest(address, { fresh: true }) },
      {
        label: 'New request with required fields only',
        run: () => newRequest(address, { fresh: true, requiredOnly: true }),
      },
      { label: 'Add to a collection…', run: () => addOperationsToCollection([address]) },
    ];
  }
  if (kind === 'samples')
    return [{ label: useSamples.getState().port === undefined ? 'Start' : 'Stop', run: toggleSamples }];
  return kind === 'entry' && entry ? entryMenu(entry) : [];
}

export const isInCollection = (entry: Entry | undefined): boolean =>
  entry?.kind === 'request' || entry?.kind === 'folder';

/** The folder itself, or the one that a request is in. */
export const folderAt = ({ id, kind }: Entry): string | undefined => (kind === 'folder' ? id : parentOf(id));

function placingEntries(ids: string[]): MenuEntry[] {
  return [
    { label: 'Move to…', run: () => moveTo(...ids) },
    { label: 'Cut', run: () => copyEntries(ids, true) },
    { label: 'Copy', run: () => copyEntries(ids) },
  ];
}

export const idsOf = (nodes: readonly TreeNode[]): string[] =>
  outermost(nodes.filter(({ kind }) => kind === 'entry').map(({ key }) => key));

export function menuForSeveral(nodes: readonly TreeNode[]): MenuEntry[] {
  const addresses = nodes.flatMap(({ address }) => address ?? []);
  if (addresses.length > 0)
    return [
      {
        label: `Add ${plural(addresses.length, 'operation')} to a collection…`,
        run: () => addOperationsToCollection(addresses),
      },
    ];
  const ids = idsOf(nodes);
  const ofCollections: MenuEntry[] = [
    { label: 'Run', run: () => startRun(ids) },
    { label: 'Change the endpoint…', run: () => changeEndpoints(ids) },
    'separator',
    ...placingEntries(ids),
    'separator',
  ];
  return [
    ...(nodes.every(({ entry }) => isInCollection(entry)) ? ofCollections : []),
    ids.length > 0 && { label: `Delete ${plural(ids.length, 'entry', 'entries')}`, run: () => remove(...ids) },
  ];
}

function entryMenu(entry: Entry): MenuEntry[] {
  const { id } = entry;
  const pane = (label: string, name: string): MenuEntry => ({ label, run: () => openTab(id, { pane: name }) });
  const hasWsdl = !fileAt('service', id)?.router;
  const newRequestInFolder = async (): Promise<void> => {
    const chosen = await pickOperation();
    if (chosen) await newRequest(chosen, { parent: id });
  };
  const run: MenuEntry = { label: 'Run', run: () => startRun([id]) };
  const disabled = stepOf(id)?.enabled === false;
  const toggle: MenuEntry = { label: disabled ? 'Enable' : 'Disable', run: () => setEnabled(id, disabled) };
  const entriesByKind: Partial<Record<typeof entry.kind, MenuEntry[]>> = {
    service: [
      pane(hasWsdl ? 'Contract' : 'Methods', 'contract'),
      pane('Headers', 'headers'),
      pane('Type mappings', 'mappings'),
      pane('Endpoints and options', 'options'),
      { label: 'List its uses', run: () => showUsesOfService(id) },
      { label: 'Open in the bridge', run: () => openBridge({ service: serviceOf(id) }) },
      { label: 'Serve a mock', run: () => serveMock(serviceOf(id)) },
      { label: 'Generate a client…', run: () => generateClient(serviceOf(id)) },
      hasWsdl && { label: 'Update the definition…', run: () => showUpdate(serviceOf(id)) },
    ],
    mock: mockMenu(id),
    request: [run, { label: 'Run from here', run: () => runFromHere(id) }, toggle, pane('Step options', 'options')],
    folder: [
      run,
      { label: 'Step through', run: () => stepThrough([id]) },
      toggle,
      'separator',
      { label: 'New request…', run: newRequestInFolder },
      ...newSteps.map((step) => ({ label: `${step.title}…`, run: () => newStep(step, id) })),
      { label: 'New script step…', run: () => newScriptStep(id) },
      { label: 'New wait…', run: () => newWait(id) },
      { label: 'New folder…', run: () => newFolder(id) },
      'separator',
      pane('Table and run options', 'run'),
      pane('Variables', 'variables'),
      pane('Checks', 'checks'),
      pane('Headers and options', 'headers'),
      pane('Notes', 'notes'),
      { label: 'Change the endpoint…', run: () => changeEndpoints([id]) },
      'separator',
      ...exportMenu(id),
    ],
  };
  const changes: MenuEntry[] = [
    'separator',
    { label: 'Rename…', run: () => rename(id) },
    { label: 'Duplicate', run: () => duplicate(id) },
    ...(isInCollection(entry) ? placingEntries([id]) : []),
    isInCollection(entry) && canPaste() && { label: 'Paste', run: () => pasteInto(folderAt(entry)) },
  ];
  return [
    ...(entry.error ? [] : [...(entriesByKind[entry.kind] ?? []), ...changes]),
    'separator',
    { label: 'Delete', run: () => remove(id) },
  ];
}
