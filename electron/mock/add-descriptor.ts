import type { Entry } from '#shared/contract/workspace';
import { withMappings } from '#shared/mappings';
import { serviceOf } from '#shared/workspace/ids';
import { defaultMockPort } from '#shared/workspace/mock';
import type { DeployedService } from '../soap/mapping/descriptor';
import { routerBinding } from '../soap/mapping/router-definition';
import { addService } from '../workspace/add-service';
import { scanWorkspace } from '../workspace/scan';
import { absent, type Workspace } from '../workspace/workspace';

/** Where Apache SOAP has its router, so that a client need change only its host and port. */
const routerPath = '/soap/servlet/rpcrouter';

/** Adds the descriptor's methods and mappings to the service that already has its target object, and gives its id. */
async function amendService(
  workspace: Workspace,
  entries: Entry[],
  deployed: DeployedService,
): Promise<string | undefined> {
  for (const { id } of entries.filter(({ kind, error }) => kind === 'service' && !error)) {
    const { content, revision } = await workspace.read('service', id);
    const { router } = content;
    if (router?.namespace !== deployed.namespace) continue;
    // The user's own methods and mappings win, because they say more than a descriptor can.
    const { methods = [] } = router;
    const added = deployed.methods.filter(({ name }) => !methods.some((each) => each.name === name));
    const mappings = withMappings(deployed.mappings, content.mappings ?? []);
    const amended = { ...content, router: { ...router, methods: [...methods, ...added] } };
    const hasNewMappings = mappings.length > (content.mappings?.length ?? 0);
    await workspace.write('service', id, hasNewMappings ? { ...amended, mappings } : amended, revision);
    return serviceOf(id);
  }
  return undefined;
}

/** Gives the id of the service's mock. It adds the service and the mock if the workspace lacks them. */
export async function addDeployedService(workspace: Workspace, deployed: DeployedService): Promise<string> {
  const { name, namespace, methods, mappings } = deployed;
  const { entries } = await scanWorkspace(workspace);
  const service =
    (await amendService(workspace, entries, deployed)) ??
    (await addService(workspace, {
      name,
      ports: [{ binding: routerBinding, endpoint: `http://127.0.0.1:${defaultMockPort}${routerPath}` }],
      router: { namespace, methods },
      mappings: mappings.length > 0 ? mappings : undefined,
    }));
  const known = entries.find((entry) => entry.kind === 'mock' && entry.service === service);
  if (known) return known.id;
  const id = await workspace.freeId('mock', `${name} mock`);
  await workspace.write('mock', id, { name: `${name} mock`, service, path: routerPath }, absent);
  return id;
}
