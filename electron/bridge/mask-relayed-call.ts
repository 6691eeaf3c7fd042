import { headerValue } from '#shared/http';
import { credentialsInExchange, maskExchange } from '../secrets/exchanges';
import { credentialsOfClient } from '../secrets/found';
import { Masker } from '../secrets/masker';
import { unpack } from '../soap/mime/unpack';
import type { RelayedCall } from './relayed-call';

/** Masks the secrets in a relayed call, so that it can be shown or stored. */
export async function maskRelayedCall(
  relayedCall: RelayedCall,
  secrets: readonly string[],
): Promise<RelayedCall & { masked: boolean }> {
  const { url, headers, body } = relayedCall.came.request;
  const { text } = unpack(body, headerValue(headers, 'Content-Type'));
  const masker = new Masker([
    ...secrets,
    ...credentialsOfClient(url, headers, text),
    ...credentialsInExchange(relayedCall.came),
  ]);
  const came = await maskExchange(relayedCall.came, masker);
  return {
    ...relayedCall,
    masked: came !== relayedCall.came,
    came,
    repaired: relayedCall.repaired && (await maskExchange(relayedCall.repaired, masker)),
    fault: relayedCall.fault && masker.text(relayedCall.fault),
    notes: relayedCall.notes.map((note) => masker.text(note)),
    findings: relayedCall.findings.map((finding) => ({ ...finding, message: masker.text(finding.message) })),
    repairs: relayedCall.repairs.map((repair) => ({
      ...repair,
      summary: masker.text(repair.summary),
      before: masker.xml(repair.before),
      after: masker.xml(repair.after),
    })),
  };
}
