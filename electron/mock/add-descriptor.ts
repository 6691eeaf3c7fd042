import { serviceId } from '#shared/workspace/ids';
import { defaultMockPort } from '#shared/workspace/mock';
import type { DeployedService } from '../soap/mapping/descriptor';
import { routerBinding } from '../soap/mapping/router-definition';
import { addService } from '../workspace/add-service';
import { scanWorkspace } from '../workspace/scan';
import { absent, type Workspace } from '../workspace/workspace';

/** Where Apache SOAP has its router, so that a client need change only its host and port. */
const routerPath = '/soap/servlet/rpcrouter';

/** Gives the id of the service's mock. As in Apache SOAP, deploying a target object again replaces its methods. */
export async function addDeployedService(workspace: Workspace, deployed: DeployedService): Promise<string> {
  const { name, namespace, methods, mappings } = deployed;
  for (const { id, kind, service } of (await scanWorkspace(workspace)).entries) {
    if (kind !== 'mock' || service === undefined) continue;
    const stored = await workspace.read('service', serviceId(service)).catch(() => undefined);
    const router = stored?.content.router;
    if (router?.namespace !== namespace) continue;
    // What the user has added about a method is more than a descriptor says.
    const kept = methods.map((method) => router.methods?.find((each) => each.name === method.name) ?? method);
    await workspace.change('service', serviceId(service), (content) => ({
      ...content,
      router: { ...router, methods: kept },
    }));
    return id;
  }
  const service = await addService(workspace, {
    name,
    ports: [{ binding: routerBinding, endpoint: `http://127.0.0.1:${defaultMockPort}${routerPath}` }],
    router: { namespace, methods },
    mappings: mappings.length > 0 ? mappings : undefined,
  });
  const id = await workspace.freeId('mock', `${name} mock`);
  await workspace.write('mock', id, { name: `${name} mock`, service, path: routerPath }, absent);
  return id;
}
