import { mostBridgeRows, type BridgeRow, type RunningBridge } from '#shared/contract/bridge';
import { LatherError, toErrorData } from '#shared/errors';
import { logWarning } from '#shared/log';
import { serviceId } from '#shared/workspace/ids';
import type { BridgeSettings } from '#shared/workspace/session';
import { call, listen } from '../state/connection';
import { changeTab, openTab, useTabs } from '../state/tabs';
import { askChoice } from '../ui/dialogs';
import { attempt } from '../ui/toasts';
import { confirmSecrets } from './confirm-secrets';
import { saveChangedSettings } from '../state/documents';
import { useWorkspace } from '../state/workspace';
import { bridgeSettings, bridgeTab, useBridge } from '../state/bridge';

export interface OpenBridgeOptions {
  /** The name of the service's folder. */
  service?: string;
  /** By default, the service's endpoint. */
  target?: string;
  /** Repairs to turn on, in addition to those that are already on. */
  repairs?: readonly string[];
}

function endpointOf(service: string | undefined): Promise<string> {
  if (service === undefined) return Promise.resolve('');
  return call('request.effective', { target: { service } }).then(
    ({ endpoint }) => endpoint,
    (error: unknown) => {
      logWarning("Finding a service's endpoint for the bridge", error);
      return '';
    },
  );
}

/** The settings that can change while the bridge runs. A service that has since been deleted is left out. */
function adjustableSettings(): Pick<BridgeSettings, 'service' | 'repairs'> {
  const { service, repairs } = bridgeSettings();
  return { repairs, service: useWorkspace.getState().byId.has(serviceId(service ?? '')) ? service : undefined };
}

async function adjust(): Promise<void> {
  if (!useBridge.getState().running) return;
  const error = await call('bridge.adjust', adjustableSettings()).then(() => undefined, toErrorData);
  useBridge.setState({ error });
}

/** Changes to the repairs and the service apply at once to a bridge that is running. */
export function changeSettings(changes: Partial<BridgeSettings>): Promise<void> {
  const settings = { ...bridgeSettings(), ...changes };
  useBridge.setState({ settings, error: undefined });
  changeTab(bridgeTab, { bridge: settings });
  return adjust();
}

/** The target follows the service, unless the user has typed one of their own. */
export async function chooseService(service: string | undefined): Promise<void> {
  const before = bridgeSettings();
  const [last, next] = await Promise.all([endpointOf(before.service), endpointOf(service)]);
  const hasOwnTarget = !['', last].includes(before.target.trim());
  const followsService = next && !useBridge.getState().running && !hasOwnTarget;
  await changeSettings(followsService ? { service, target: next } : { service });
}

/** Shows the bridge's tab, filled in from the options. Starting is left to the user, because it opens a port. */
export async function openBridge({ service, target, repairs = [] }: OpenBridgeOptions = {}): Promise<void> {
  const isOwnTraffic = target !== undefined && useTabs.getState().active === bridgeTab;
  openTab(bridgeTab);
  const before = bridgeSettings();
  const wanted = target || (await endpointOf(service)) || before.target;
  const changesTarget = !isOwnTraffic && wanted !== before.target && wanted !== useBridge.getState().running?.target;
  if (changesTarget && useBridge.getState().running) {
    const text = `It forwards to ${before.target}\nIt would be set up for ${wanted}`;
    if (!(await askChoice('Stop the bridge that is running?', text, ['Stop it']))) return;
    await stopBridge();
  }
  await changeSettings({
    target: changesTarget ? wanted : before.target,
    service: service ?? (changesTarget ? undefined : before.service),
    repairs: [...new Set([...before.repairs, ...repairs])],
  });
}

async function whileBusy(work: () => Promise<void>): Promise<void> {
  if (useBridge.getState().busy) return;
  useBridge.setState({ busy: true, error: undefined });
  const error = await work().then(() => undefined, toErrorData);
  useBridge.setState({ busy: false, error: error?.code === 'cancelled' ? undefined : error });
}

function portOf(typed: string): number {
  if (/^\d{0,5}$/.test(typed.trim()) && Number(typed) < 65536) return Number(typed);
  throw new LatherError(
    'usage',
    `"${typed}" is not a port.`,
    'Give a number up to 65535, or leave it empty for any free one.',
  );
}

function showRunning(running: RunningBridge): void {
  useBridge.setState({ running });
  void call('bridge.stopped', {})
    .then(() => undefined, toErrorData)
    .then((error) => {
      if (useBridge.getState().running === running)
        useBridge.setState({ running: undefined, error: error?.code === 'cancelled' ? undefined : error });
    });
}

async function showIfRunning(): Promise<void> {
  const running = await call('bridge.status', {});
  if (running) showRunning(running);
}

export function startBridge(): Promise<void> {
  return whileBusy(async () => {
    await saveChangedSettings();
    await confirmSecrets();
    const { target, port } = bridgeSettings();
    const running = await call('bridge.start', { target, port: portOf(port), ...adjustableSettings() });
    showRunning(running);
    // Clients have been given this address, so the next start keeps it.
    await changeSettings({ port: String(running.port) });
  });
}

export function stopBridge(): Promise<void> {
  return whileBusy(async () => {
    await call('bridge.stop', {});
    useBridge.setState({ running: undefined });
  });
}

export async function clearTraffic(): Promise<void> {
  useBridge.setState({ rows: [], chosen: undefined });
  await call('bridge.clear', {});
}

const redrawMilliseconds = 100;
let arrived: BridgeRow[] = [];

function showArrived(): void {
  const latest = arrived.toReversed();
  arrived = [];
  useBridge.setState(({ rows }) => ({ rows: [...latest, ...rows].slice(0, mostBridgeRows) }));
}

listen((event) => {
  if (event.type !== 'bridge') return;
  arrived.push(event.row);
  if (arrived.length === 1) setTimeout(showArrived, redrawMilliseconds);
});

useWorkspace.subscribe(({ root, stamp }, before) => {
  // The main process has stopped the bridge along with the workspace.
  if (root !== before.root) {
    arrived = [];
    useBridge.setState({ busy: false, rows: [] }, true);
    // The bridge keeps running when the page is only reloaded.
    if (before.root === undefined) attempt(showIfRunning);
  } else if (stamp !== before.stamp) attempt(adjust);
});
