import type { BridgeReport, BridgeRow } from '#shared/contract/bridge';
import { headerValue, parseUrl, type HeaderList } from '#shared/http';
import { withoutPlaceholders } from '#shared/templates';
import { shorten } from '#shared/text';
import type { RequestFile } from '#shared/workspace/files';
import type { HttpHeader } from '#shared/workspace/scope';
import { endToEnd } from '../bridge/headers';
import { hasFailed, type RelayedCall } from '../bridge/relayed-call';
import { expand, type Variables } from '../settings/expand';
import { mask } from '../secrets/masker';
import { isCredentialHeader } from '../secrets/names';
import { parseContentType } from '../soap/mime/content-type';
import { unpack } from '../soap/mime/unpack';
import { formatXml } from '../soap/xml/format';
import { readMessageXml } from '../soap/xml/read-message';
import type { HttpExchange } from '../transport/options';
import { bridgeExchangePrefix, newExchangeId, type History } from '../workspace/history';
import type { Resolved } from '../workspace/resolve-target';
import { keepLearned } from './inspection/learned-contract';

/** In characters: the window is given no more of a message than this. */
export const longestShown = 256 * 1024;

/** Clients write a message on one line, where differences are hard to see. */
export function indented(xml: string): string {
  const { root, wellFormed } = readMessageXml(xml, { nestingLevels: Infinity });
  return root && wellFormed ? formatXml(root).text : xml;
}

const shown = (xml: string): string => shorten(xml.length > longestShown ? xml : indented(xml), longestShown);

/** The service that the traffic is read against, if there is one. */
export interface Owner {
  service?: string;
  resolved: Resolved;
  variables?: Variables;
}

/** Whether the service's endpoint, variables and all, already leads there. */
function leadsTo(endpoint: string | undefined, url: string, { variables }: Owner): boolean {
  try {
    return endpoint !== undefined && parseUrl(expand(endpoint, variables, 'address'))?.href === url;
  } catch {
    // It names a variable with no value, and so leads nowhere.
    return false;
  }
}

const writtenByLather = /^(host|content-(length|type|encoding|md5)|accept-encoding|soapaction|mime-version)$/i;

/** A credential must not reach a file, so its header is turned off and left for the tester to fill in. */
function headersOf(headers: HeaderList): HttpHeader[] | undefined {
  const kept = endToEnd(headers)
    .filter(([name]) => !writtenByLather.test(name))
    .map(([name, value]) =>
      isCredentialHeader(name) || value.includes(mask)
        ? { name, value: '', enabled: false }
        : { name, value: withoutPlaceholders(value) },
    );
  return kept.length > 0 ? kept : undefined;
}

/** The client's request as one of Lather's own, with only what its service does not already say. */
function requestOf({ name, operation }: RelayedCall, { request }: HttpExchange, owner: Owner): RequestFile {
  const { service, resolved } = owner;
  const contentType = headerValue(request.headers, 'Content-Type');
  const action =
    parseContentType(contentType).parameters.get('action') ??
    headerValue(request.headers, 'SOAPAction')?.replace(/^"(.*)"$/, '$1');
  const binding = operation && resolved.definition?.bindings.find(({ operations }) => operations.includes(operation));
  const endpoint =
    resolved.service?.ports?.find((port) => port.binding === binding?.name)?.endpoint ?? binding?.ports[0]?.address;
  return {
    name: name ?? request.method,
    service: resolved.service && service,
    binding: binding?.name,
    operation: binding && operation.id,
    endpoint: leadsTo(endpoint, request.url, owner) ? undefined : request.url,
    action: binding && action === operation.action ? undefined : action,
    httpHeaders: headersOf(request.headers),
    envelope: withoutPlaceholders(unpack(request.body, contentType).text),
  };
}

/** Keeps a relayed call where the inspector finds it: as it came, and also as it was passed on if that differs. */
export async function recordRelayedCall(
  relayedCall: RelayedCall & { masked: boolean },
  owner: Owner,
  history: History,
): Promise<Pick<BridgeRow, 'exchange' | 'repaired'>> {
  const { time, name, status, masked, findings, notes } = relayedCall;
  const learned = relayedCall.learned && (await keepLearned(relayedCall.learned, history));
  const add = async (http: HttpExchange, bridge?: BridgeReport): Promise<string> => {
    const id = bridgeExchangePrefix + newExchangeId();
    const request = requestOf(relayedCall, http, owner);
    const about = { id, time, name: request.name, operation: name, url: http.request.url, status };
    await history.add({
      entry: { ...about, failed: hasFailed(relayedCall), duration: http.timing.total },
      request,
      masked,
      http,
      bridge,
      learned,
    });
    return id;
  };
  const repairs = relayedCall.repairs.map((repair) => ({
    ...repair,
    before: shown(repair.before),
    after: shown(repair.after),
  }));
  return {
    exchange: await add(relayedCall.came, { findings, repairs, notes }),
    repaired: relayedCall.repaired && (await add(relayedCall.repaired)),
  };
}
