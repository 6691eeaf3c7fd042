import { serviceOf } from '#shared/workspace/ids';
import { stepKindOf } from '#shared/workspace/step';
import { withoutPlaceholders } from '#shared/templates';
import { envelopeIn } from '../soap/message/envelope';
import { identifyMessages } from '../soap/wsdl/find-operation';
import { sameName } from '../soap/xml/names';
import { readMessageXml } from '../soap/xml/read-message';
import { resolveTarget } from '../workspace/resolve-target';
import { scanWorkspace } from '../workspace/scan';
import type { Workspace } from '../workspace/workspace';
import type { Imported, ImportedItem } from './imported';

const requestsIn = (items: readonly ImportedItem[]): Extract<ImportedItem, { items?: undefined }>[] =>
  items.flatMap((item) => (item.items ? requestsIn(item.items) : item));

/**
 * Ties each request with no service to the one in the workspace that has its operation, for the form and the types. It
 * would inherit that service's credentials, so this is done only where it has no address, or the service's own.
 */
export async function linkServices(workspace: Workspace, { collections }: Imported): Promise<void> {
  const loose = requestsIn(collections).filter(({ file }) => file.service === undefined && stepKindOf(file) === 'soap');
  const services =
    loose.length > 0
      ? (await scanWorkspace(workspace)).entries.filter(({ kind, error }) => kind === 'service' && !error)
      : [];
  for (const service of services.map(({ id }) => serviceOf(id))) {
    const resolved = await resolveTarget(workspace, { service }).catch(() => undefined);
    for (const item of loose.filter(({ file }) => file.service === undefined)) {
      const { endpoint } = item.file;
      const envelope = envelopeIn(readMessageXml(withoutPlaceholders(item.file.envelope)));
      const first = envelope?.body?.children[0];
      for (const binding of resolved?.definition?.bindings ?? []) {
        const address =
          resolved?.service?.ports?.find((port) => port.binding === binding.name)?.endpoint ??
          binding.ports[0]?.address;
        if (!first || binding.soapVersion !== envelope.version || (endpoint ?? address) !== address) continue;
        const operation = identifyMessages(binding.operations, first, envelope.version).find(
          ({ direction, operation: each }) => {
            const declared = each.messages().input.body[0]?.name;
            return direction === 'request' && declared !== undefined && sameName(declared, first);
          },
        )?.operation;
        if (operation && !item.file.service)
          item.file = { ...item.file, service, binding: binding.name, operation: operation.id, endpoint: undefined };
      }
    }
  }
}
