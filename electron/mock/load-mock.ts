import { existsSync } from 'node:fs';
import { resolveEncoding } from '#shared/encoding';
import { LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import { serviceId } from '#shared/workspace/ids';
import type { MockFile } from '#shared/workspace/mock';
import type { Variable } from '../settings/expand';
import { limitsOf } from '../settings/levels';
import { soapBindings } from '../soap/wsdl/find-operation';
import { resolveTarget } from '../workspace/resolve-target';
import { variablesOf } from '../workspace/variables';
import type { Workspace } from '../workspace/workspace';
import type { Mock } from './model';

const withheld: Variable = { secret: true, hint: 'It is a secret, which a mock never serves.' };

/** Loads a mock with its service, and with the workspace's and an environment's variables. Secrets are withheld. */
export async function loadMock(
  workspace: Workspace,
  file: MockFile,
  { environment, limits }: { environment?: string; limits?: Partial<Limits> } = {},
): Promise<Mock> {
  const { service } = file;
  if (service !== undefined && !existsSync(workspace.pathOf(serviceId(service)))) {
    const message = `The service ${service} of the mock ${file.name} is not in this workspace.`;
    throw new LatherError('not-found', message, "Choose another in the mock's settings.");
  }
  const { definition, registry, levels } = await resolveTarget(workspace, { service }, limits);
  // This throws if the WSDL has no SOAP operation.
  if (definition?.documents.length) soapBindings(definition);
  const variables = new Map<string, Variable>();
  for (const [name, variable] of await variablesOf(workspace, { environment, secrets: [], captured: [] }))
    variables.set(name, variable.secret ? withheld : variable);
  for (const [name, value] of Object.entries(file.variables ?? {})) variables.set(name, { value, template: true });
  return {
    file,
    definition,
    registry,
    variables,
    encoding: resolveEncoding([file.encoding]),
    limits: limitsOf(levels),
  };
}
