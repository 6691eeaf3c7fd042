import { logAndContinue } from '#shared/log';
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
 * Links each request that has no service to the workspace's service with its operation, which supplies the form and the
 * types. The request then inherits that service's credentials, so it is linked only if it has no address or has the
 * service's address.
 */
export async function linkServices(workspace: Workspace, { collections }: Imported): Promise<void> {
  const unlinked = requestsIn(collections).filter(
    ({ file }) => file.service === undefined && stepKindOf(file) === 'soap',
  );
  const services =
    unlinked.length > 0
      ? (await scanWorkspace(workspace)).entries.filter(({ kind, error }) => kind === 'service' && !error)
      : [];
  for (const service of services.map(({ id }) => serviceOf(id))) {
    const resolved = await resolveTarget(workspace, { service }).catch(
      logAndContinue(`Could not load the service ${service} to link imported requests to it`),
    );
    for (const item of unlinked.filter(({ file }) => file.service === undefined)) {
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
