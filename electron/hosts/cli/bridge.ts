import { toErrorData } from '#shared/errors';
import { formatDuration, shorten } from '#shared/text';
import { startBridge } from '../../bridge/bridge';
import { pathOf, type RelayedCall } from '../../bridge/relayed-call';
import type { BridgeSettings } from '../../bridge/relay';
import { trafficFiles } from '../../bridge/traffic-files';
import type { Surroundings } from '../../settings/surroundings';
import { transportOptionsOf, userHeadersOf } from '../../settings/connection-settings';
import { parseRepairRules } from '../../doctor/repair';
import { allOperations, soapBindings } from '../../soap/wsdl/find-operation';
import { parseAddress } from '../../transport/request';
import { limitsFrom, loadWsdl, scopeFrom, type LoadingFlags } from './loading-flags';
import { mappingsFrom, type MappingFlags } from './mapping-flags';
import { describeFinding, exitCodes, print, printJson, warn } from './output';

interface BridgeFlags extends LoadingFlags, MappingFlags {
  target: string;
  port?: number;
  host?: string;
  wsdl?: string;
  repair?: string;
  record?: string;
}

const mostFindingsShown = 10;

async function settingsFrom(flags: BridgeFlags): Promise<BridgeSettings> {
  const repairs = flags.repair === undefined ? [] : parseRepairRules(flags.repair);
  const definition = flags.wsdl === undefined ? undefined : await loadWsdl(flags.wsdl, flags);
  // This call throws if the WSDL has no SOAP binding.
  if (definition) soapBindings(definition);
  const mappings = await mappingsFrom(flags, definition, limitsFrom(flags));
  const surroundings: Surroundings = {
    levels: [{ layer: 'request', name: 'flags', scope: { ...scopeFrom(flags), mappings } }],
  };
  return {
    repairs,
    contract: definition && { operations: allOperations(definition), schemas: definition.schemas },
    levels: surroundings.levels,
    transport: { ...(await transportOptionsOf(surroundings)), headers: userHeadersOf(surroundings) },
    secrets: [],
  };
}

function linesOf(relayedCall: RelayedCall): string[] {
  const { number, time, name, status, fault, came, findings, repairs, notes } = relayedCall;
  const heading = [
    `#${number}`,
    new Date(time).toTimeString().slice(0, 8),
    `${came.request.method} ${pathOf(relayedCall)}`,
    name,
    status ?? 'no answer',
    formatDuration(came.timing.total),
  ];
  const details = [
    ...(came.error ? [`${came.error.message} ${came.error.hint}`] : []),
    ...(fault === undefined ? [] : [`fault: ${shorten(fault, 200)}`]),
    ...findings.slice(0, mostFindingsShown).map((finding) => `${finding.side}, ${describeFinding(finding)}`),
    ...(findings.length > mostFindingsShown ? [`and ${findings.length - mostFindingsShown} more`] : []),
    ...repairs.map(({ side, summary, rule }) => `${side} repaired: ${summary} [${rule}]`),
    ...notes.map((note) => `note: ${note}`),
  ];
  // Line breaks are removed, so that a server's text cannot look like the heading of another exchange.
  return [
    heading.filter(Boolean).join('  '),
    ...details.map((detail) => `  ${detail.replace(/(?<!\s)\s*[\r\n]\s*/g, ' ')}`),
  ];
}

/** A second signal finds no listener, and so ends the process at once. */
function untilSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

export async function run(_operands: string[], flags: BridgeFlags): Promise<number> {
  parseAddress(flags.target);
  const settings = await settingsFrom(flags);
  const record = flags.record === undefined ? undefined : await trafficFiles(flags.record);
  const bridge = await startBridge({
    target: flags.target,
    port: flags.port ?? 0,
    host: flags.host,
    settings,
    onRelayedCall: async (relayedCall) => {
      // With --json, standard output holds one JSON document and nothing else.
      const printLines = flags.json ? (lines: string[]): void => lines.forEach(warn) : print;
      const recorded = record?.(relayedCall) ?? Promise.resolve();
      await recorded.finally(() => printLines(linesOf(relayedCall)));
    },
    onFailure: (error) => warn(`lather: An exchange was not recorded. ${toErrorData(error).message}`),
  });
  const stopped = untilSignal();
  const { url, target } = bridge;
  if (flags.json) printJson({ url, target, repairs: settings.repairs });
  else {
    print([
      `The bridge is running at ${url}`,
      `  Target: ${target}`,
      `  Repairs: ${settings.repairs.join(', ') || 'none'}`,
      'Press Ctrl+C to stop.',
    ]);
  }
  await stopped;
  await bridge.close();
  return exitCodes.success;
}
