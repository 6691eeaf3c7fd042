import { mostBridgeRows, type bridgeMethods, type BridgeRow, type RunningBridge } from '#shared/contract/bridge';
import type { Handlers } from '#shared/contract/method';
import { toErrorData } from '#shared/errors';
import { headerValue } from '#shared/http';
import { megabyte } from '#shared/limits';
import { Queue } from '#shared/queue';
import type { Bridge } from '../bridge/bridge';
import { hasFailed, pathOf, type RelayedCall } from '../bridge/relayed-call';
import type { BridgeSettings } from '../bridge/relay';
import { transportOptionsOf, userHeadersOf } from '../settings/connection-settings';
import { expand } from '../settings/expand';
import { Masker } from '../secrets/masker';
import { secretsIn } from '../secrets/variables';
import { unpack } from '../soap/mime/unpack';
import { allOperations } from '../soap/wsdl/find-operation';
import { bridgeHistoryFolder, History } from '../workspace/history';
import { indented, longestShown, recordRelayedCall, type Owner } from './record-relayed-call';
import type { WorkerContext } from './worker/context';

interface Running {
  bridge: Bridge;
  owner: Owner;
  onStop: (() => void)[];
}

let running: Running | undefined;
let history: Promise<History> | undefined;
let lastNumber = 0;
/** Starting, adjusting and stopping are queued, so that they take effect in the order in which they were asked for. */
const changes = new Queue();
/** A repaired exchange is kept twice. */
const bounds = { entries: 2 * mostBridgeRows, bytes: 500 * megabyte };

/** The bridge has its own history, so that a busy client cannot push out single calls. It starts empty with each workspace. */
function bridgeHistory({ state: { dataFolder } }: WorkerContext): Promise<History> {
  const folder = bridgeHistoryFolder(dataFolder);
  history ??= History.emptied(folder, bounds);
  return history;
}

async function ownerOf(service: string | undefined, context: WorkerContext): Promise<Owner> {
  return { service, resolved: await context.resolve({ service }), variables: (await context.surroundings()).variables };
}

async function settingsFor(
  { resolved, variables }: Owner,
  repairs: string[],
  { locate, systemProxy }: WorkerContext,
): Promise<BridgeSettings> {
  const { levels, definition, registry } = resolved;
  const surroundings = { levels, variables, locate, systemProxy };
  // The bridge uses credentials only to fetch a contract. A service already has a contract, so they are left out.
  const own = definition
    ? {
        ...surroundings,
        levels: levels.map((level) => ({
          ...level,
          scope: { settings: { ...level.scope.settings, auth: undefined } },
        })),
      }
    : surroundings;
  return {
    repairs,
    contract: definition && { operations: allOperations(definition), schemas: registry.schemas },
    levels,
    transport: { ...(await transportOptionsOf(own)), headers: userHeadersOf(own) },
    secrets: secretsIn(variables),
  };
}

function nextRowNumber(): number {
  lastNumber++;
  return lastNumber;
}

function rowOf(relayedCall: RelayedCall): BridgeRow {
  const { time, name, status, came, findings, repairs, notes } = relayedCall;
  return {
    number: nextRowNumber(),
    time,
    name: name ?? came.request.method,
    path: pathOf(relayedCall),
    status,
    failed: hasFailed(relayedCall),
    duration: came.timing.total,
    isDocument: came.request.method === 'GET' && !hasFailed(relayedCall) && (came.response?.body.length ?? 0) > 0,
    warnings: findings.filter(({ severity }) => severity !== 'info').length,
    repairs: repairs.length,
    hasNotes: notes.length > 0,
  };
}

function describe({ bridge: { url, port, target }, owner }: Running): RunningBridge {
  return { url, port, target: new Masker(secretsIn(owner.variables)).address(target) };
}

async function stop(): Promise<void> {
  const last = running;
  await last?.bridge.close();
  running = undefined;
  for (const listener of last?.onStop ?? []) listener();
}

export const bridgeHandlers: Handlers<typeof bridgeMethods, WorkerContext> = {
  'bridge.start': ({ target, port, service, repairs }, context) =>
    changes.run(async () => {
      await stop();
      const owner = await ownerOf(service, context);
      const kept = await bridgeHistory(context);
      const { startBridge } = await import('../bridge/bridge');
      const bridge = await startBridge({
        target: expand(target, owner.variables, 'address'),
        port,
        settings: await settingsFor(owner, repairs, context),
        onRelayedCall: async (relayedCall) => {
          const ids = await recordRelayedCall(relayedCall, running?.owner ?? owner, kept).catch((error: unknown) => ({
            error: toErrorData(error),
          }));
          context.emit({ type: 'bridge', row: { ...rowOf(relayedCall), ...ids } });
        },
        onFailure: (error) => {
          const row = {
            number: nextRowNumber(),
            time: Date.now(),
            name: 'Not recorded',
            path: '',
            failed: true,
            duration: 0,
          };
          context.emit({
            type: 'bridge',
            row: { ...row, warnings: 0, repairs: 0, hasNotes: false, error: toErrorData(error) },
          });
        },
      });
      running = { bridge, owner, onStop: [] };
      return describe(running);
    }),

  'bridge.adjust': ({ service, repairs }, context) =>
    changes.run(async () => {
      if (!running) return;
      const owner = await ownerOf(service, context);
      running.bridge.adjust(await settingsFor(owner, repairs, context));
      running.owner = owner;
    }),

  'bridge.status': () => running && describe(running),
  'bridge.stop': () => changes.run(stop),
  'bridge.stopped': () =>
    new Promise<void>((resolve) => {
      if (running) running.onStop.push(resolve);
      else resolve();
    }),

  'bridge.report': async ({ id }, context) => {
    const kept = await bridgeHistory(context);
    const recorded = await kept.read(id);
    return recorded.bridge ?? { findings: [], repairs: [], notes: [] };
  },

  'bridge.request': async ({ id }, context) => {
    const kept = await bridgeHistory(context);
    const { body, headers } = (await kept.read(id)).http.request;
    const envelope = unpack(body, headerValue(headers, 'Content-Type')).text;
    const cut = envelope.length > longestShown;
    return { text: cut ? envelope.slice(0, longestShown) : indented(envelope), cut };
  },

  'bridge.clear': async (_input, context) => (await bridgeHistory(context)).clear(),
};
