import type { ContractChange } from '#shared/contract/definitions';
import { LatherError } from '#shared/errors';
import { logAndContinue } from '#shared/log';
import { serviceId } from '#shared/workspace/ids';
import { encodingOf, registryOf } from '../settings/levels';
import { rewriteRequest } from '../soap/message/rewrite';
import { diffDefinitions } from '../soap/wsdl/diff';
import type { Binding, Definition } from '../soap/wsdl/model';
import { resolveTarget } from './resolve-target';
import { scanWorkspace } from './scan';
import { storeDefinition } from './stored-definition';
import { withoutCredentials } from '../secrets/addresses';
import type { Workspace } from './workspace';

interface RequestPlan {
  id: string;
  name: string;
  revision: string;
  misfits: string[];
  /** One of these two is set. */
  envelope?: string;
  failure?: unknown;
}

/** The binding of that name, or the one that it was renamed to. */
function successor(binding: Pick<Binding, 'name' | 'soapVersion'> | undefined, after: Definition): Binding | undefined {
  return (
    after.bindings.find(({ name }) => name === binding?.name) ??
    after.bindings.find(({ soapVersion }) => soapVersion === binding?.soapVersion)
  );
}

/** What a new definition changes, and what each saved request that it touches would become. Nothing is written. */
export async function planUpdate(
  workspace: Workspace,
  service: string,
  after: Definition,
): Promise<{ changes: ContractChange[]; requests: RequestPlan[] }> {
  // A failure is expected here: a damaged stored definition is one reason to update, and is reported as a change.
  const before = (await resolveTarget(workspace, { service }).catch(() => undefined))?.definition;
  if (!before)
    return {
      changes: [
        { breaking: false, operation: null, message: 'The stored definition cannot be read, and will be replaced.' },
      ],
      requests: [],
    };
  const changes = diffDefinitions(before, after);
  const touched = new Set(changes.map(({ operation }) => operation));
  const affectsAllOperations = changes.some(({ operation, breaking }) => operation === null && breaking);

  const requests: RequestPlan[] = [];
  for (const { id, name, service: own, operation: operationId, stepKind } of (await scanWorkspace(workspace)).entries) {
    if (own !== service || !operationId || stepKind !== 'soap') continue;
    const isAffected =
      affectsAllOperations || touched.has(operationId) || touched.has(operationId.replace(/#\d+$/, ''));
    if (!isAffected) continue;
    const { content: request, revision } = await workspace.read('request', id);
    const from = await resolveTarget(workspace, { id, request });
    try {
      const operation = successor(from.binding, after)?.operations.find((each) => each.id === operationId);
      if (!operation) throw new LatherError('not-found', `${operationId} is no longer in the contract.`, '');
      const to = {
        operation,
        registry: registryOf(from.levels, after.schemas, operation.name),
        encoding: encodingOf(from.levels),
      };
      requests.push({ id, name, revision, ...rewriteRequest(request.envelope, from, to) });
    } catch (failure) {
      requests.push({ id, name, revision, misfits: [], failure });
    }
  }
  return { changes, requests };
}

/** Replaces the definition. Only the requests named in `carry` are rewritten, and endpoints stay as the user set them. */
export async function updateService(
  workspace: Workspace,
  service: string,
  after: Definition,
  { source, carry }: { source?: string; carry: readonly string[] },
): Promise<void> {
  const { requests } = await planUpdate(workspace, service, after);
  const before = (await resolveTarget(workspace, { service }).catch(logAndContinue('Reading the old contract')))
    ?.definition;
  await storeDefinition(workspace, service, after);
  await workspace.change('service', serviceId(service), (file) => ({
    ...file,
    source: source === undefined ? file.source : withoutCredentials(source),
    ports: file.ports?.map((port) => ({
      ...port,
      binding:
        successor(
          before?.bindings.find(({ name }) => name === port.binding),
          after,
        )?.name ?? port.binding,
    })),
  }));
  for (const { id, revision, envelope } of requests) {
    if (envelope === undefined || !carry.includes(id)) continue;
    await workspace.write('request', id, { ...(await workspace.read('request', id)).content, envelope }, revision);
  }
}
