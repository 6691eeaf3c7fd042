import { serviceOf } from '#shared/workspace/ids';
import type { ServiceFile } from '#shared/workspace/service';
import { withoutCredentials } from '../secrets/addresses';
import type { Definition } from '../soap/wsdl/model';
import { storeDefinition } from './stored-definition';
import { absent, type Workspace } from './workspace';

/** Gives the name of the service's folder. Its own file comes last, so a service never appears without its definition. */
export async function addService(workspace: Workspace, service: ServiceFile, definition?: Definition): Promise<string> {
  const id = await workspace.freeId('service', service.name);
  if (definition) await storeDefinition(workspace, serviceOf(id), definition);
  await workspace.write(
    'service',
    id,
    { ...service, source: service.source && withoutCredentials(service.source) },
    absent,
  );
  return serviceOf(id);
}
