import { existsSync } from 'node:fs';

import type { RequestFile } from '#shared/workspace/files';
import { collectionsRoot, serviceId, workspaceId } from '#shared/workspace/ids';
import { encodingOf, registryOf, type Level } from '../settings/levels';
import { routerBinding, routerDefinition } from '../soap/mapping/router-definition';
import { encodeMessage } from '../soap/message/encode-message';
import { findOperation } from '../soap/wsdl/find-operation';
import type { Definition } from '../soap/wsdl/model';
import { addService } from '../workspace/add-service';
import { writeAtomically } from '../base/atomic-write';
import { Workspace } from '../workspace/workspace';
import { samples, type Sample, type SampleStep } from './sample-suites';
import type { SampleServer } from './server';

/** The request to open for a newcomer. */
export const firstSampleRequest = 'collections/Stock quotes/Get a quote.yaml';

/** Writes what is missing of the sample workspace, and points it at the server. The user's changes stay. */
export async function writeSampleWorkspace(root: string, server: SampleServer): Promise<Workspace> {
  const workspace = await Workspace.open(root, 'Samples');
  await pointAtSamples(workspace, server);
  for (const [index, sample] of samples().entries()) {
    if (!existsSync(workspace.pathOf(serviceId(sample.service.name))))
      await writeSample(workspace, sample, index + 1, server);
    else await addMissingChecks(workspace, sample);
  }
  return workspace;
}

export function pointAtSamples(workspace: Workspace, { origin }: SampleServer): Promise<void> {
  return workspace.change('workspace', workspaceId, (file) => ({
    ...file,
    variables: { ...file.variables, samples: origin },
  }));
}

async function writeSample(
  workspace: Workspace,
  { path, service, collection, steps, table }: Sample,
  position: number,
  server: SampleServer,
): Promise<void> {
  const wsdl = service.router ? undefined : server.definitions.get(path);
  const levels: Level[] = [{ layer: 'service', name: service.name, scope: service }];
  const registry = registryOf(levels, wsdl?.schemas, undefined);
  const definition: Definition = wsdl ?? routerDefinition(service.router ?? { namespace: '' }, registry);
  const ports = (wsdl?.bindings.map(({ name }) => name) ?? [routerBinding]).map((binding) => ({
    binding,
    endpoint: `{{samples}}/${path}`,
  }));
  const folderName = await addService(
    workspace,
    { ...service, source: wsdl && `{{samples}}/${path}?wsdl`, ports },
    wsdl,
  );

  const writeSteps = async (folder: string, listed: readonly SampleStep[]): Promise<void> => {
    for (const [index, { values = {}, ...step }] of listed.entries()) {
      const { binding, operation } = findOperation(definition, step.operation, step.binding);
      const options = { version: operation.soapVersion, registry, encoding: encodingOf(levels) };
      const envelope = encodeMessage(operation.messages().input, values, {}, options);
      const request: RequestFile = {
        ...step,
        position: index + 1,
        service: folderName,
        binding: binding.name,
        envelope,
      };
      await workspace.write('request', await workspace.freeId('request', step.name, folder), request);
    }
  };
  const folder = await workspace.freeId('folder', collection);
  await workspace.write('folder', folder, { name: collection, position });
  await writeSteps(folder, steps);
  if (!table) return;
  const inner = await workspace.freeId('folder', table.folder, folder);
  if (!existsSync(workspace.pathOf(table.file))) await writeAtomically(workspace.pathOf(table.file), table.csv);
  await workspace.write('folder', inner, {
    name: table.folder,
    position: steps.length + 1,
    data: { file: table.file },
  });
  await writeSteps(inner, table.steps);
}

/**
 * Adds the checks to a sample collection that has none. Without checks, the requests that expect a fault would fail.
 */
async function addMissingChecks(workspace: Workspace, { collection, steps }: Sample): Promise<void> {
  const found = [];
  for (const step of steps) {
    const id = `${collectionsRoot}/${collection}/${step.name}.yaml`;
    // The user may have renamed, deleted or broken the request. It is then left as it is.
    const stored = await workspace.read('request', id).catch(() => undefined);
    if (stored?.content.checks) return;
    if (stored?.content.operation === step.operation) found.push({ id, step });
  }
  for (const { id, step } of found)
    await workspace.change('request', id, (file) => ({ ...file, step: file.step ?? step.step, checks: step.checks }));
}
