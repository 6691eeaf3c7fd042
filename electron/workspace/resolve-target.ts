import type { Target } from '#shared/contract/method';
import { LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import type { RequestFile } from '#shared/workspace/files';
import { foldersAbove, kindOf, serviceId, serviceOf, workspaceId } from '#shared/workspace/ids';
import type { ServiceFile } from '#shared/workspace/service';
import { capturesOf, limitsOf, registryOf, type Level } from '../settings/levels';
import type { Call } from '../exchange/call';
import type { Surroundings } from '../settings/surroundings';
import type { MappingRegistry } from '../soap/mapping/registry';
import { routerDefinition } from '../soap/mapping/router-definition';
import type { Binding, Definition, Operation } from '../soap/wsdl/model';
import { mayExist } from './outside-files';
import { serviceDefinition } from './service-definition';
import type { Workspace } from './workspace';
import { levelsFor } from './step-levels';
import { stepKindOf } from '#shared/workspace/step';
import { lazy } from '#shared/collections';

/** A request, or a level above one, with all that it inherits and refers to. */
export interface Resolved extends Pick<Call, 'kind'> {
  levels: Level[];
  /** The workspace says that warnings are failures. */
  strict: boolean;
  request?: RequestFile;
  service?: ServiceFile;
  definition?: Definition;
  binding?: Binding;
  operation?: Operation;
  registry: MappingRegistry;
  /** The service's, which the request may override. */
  endpoint: string;
}

/** `limits` are the command line's, which outrank those of every file. */
export async function resolveTarget(
  workspace: Workspace,
  { id, request, service: named }: Target,
  limits: Partial<Limits> = {},
): Promise<Resolved> {
  const kind = id === undefined ? undefined : kindOf(id);
  const ownService = kind === 'service' && id ? serviceOf(id) : named;
  const serviceName = request ? request.service : ownService;
  const { content: workspaceFile } = await workspace.read('workspace', workspaceId);
  const levels: Level[] = [{ layer: 'workspace', name: workspaceFile.name, id: workspaceId, scope: workspaceFile }];

  // A request outlives its service and its operation: it can still be edited, and sent to an address of its own.
  const hasService =
    serviceName !== undefined &&
    kindOf(serviceId(serviceName)) === 'service' &&
    mayExist(workspace.pathOf(serviceId(serviceName)));
  const service = hasService ? (await workspace.read('service', serviceId(serviceName))).content : undefined;
  if (hasService && service)
    levels.push({ layer: 'service', name: service.name, id: serviceId(serviceName), scope: service });
  const folders = id && kind ? foldersAbove(id) : [];
  const ownFolder = id && kind === 'folder' ? [id] : [];
  for (const folder of [...folders, ...ownFolder]) {
    if (!mayExist(workspace.pathOf(`${folder}/..`))) continue;
    const { content } = await workspace.read('folder', folder);
    levels.push({ layer: 'folder', name: content.name, id: folder, scope: content });
  }
  if (request) levels.push({ layer: 'request', name: request.name, id, scope: request });

  if (Object.keys(limits).length > 0) levels.push({ layer: 'request', name: 'flags', scope: { settings: { limits } } });

  const wsdl =
    hasService && !service?.router ? await serviceDefinition(workspace, serviceName, limitsOf(levels)) : undefined;
  const registry = registryOf(levels, wsdl?.schemas, request?.operation?.replace(/#\d+$/, ''));
  await registry.loadSandbox();
  const definition = service?.router ? routerDefinition(service.router, registry) : wsdl;
  const isOperation = (each: Operation): boolean => each.id === request?.operation;
  const bindings = definition?.bindings ?? [];
  const binding =
    bindings.find(({ name }) => name === request?.binding) ??
    bindings.find(({ operations }) => operations.some(isOperation));
  const port = service?.ports?.find((each) => each.binding === binding?.name) ?? service?.ports?.[0];
  // A service's file may hold the WSDL's relative address as it is written there.
  const relative = binding?.ports.find((each) => each.relative !== undefined && each.relative === port?.endpoint);
  const endpoint = relative?.address ?? port?.endpoint ?? binding?.ports[0]?.address ?? '';
  const stepKind = request ? stepKindOf(request) : 'soap';
  const operation = binding?.operations.find(isOperation);
  return {
    kind: stepKind === 'http' || stepKind === 'callback' ? stepKind : undefined,
    levels: stepKind === 'soap' ? levels : levelsFor(stepKind, levels),
    strict: workspaceFile.strict === true,
    request,
    service,
    definition,
    binding,
    operation: operation && stepKind === 'callback' ? asReceived(operation) : operation,
    registry,
    endpoint,
  };
}

/** What a callback receives is the operation's request, which it decodes and checks as other steps do a response. */
function asReceived(operation: Operation): Operation {
  return { ...operation, messages: lazy(() => ({ ...operation.messages(), output: operation.messages().input })) };
}

export function callOf(
  { kind, request, levels, operation, registry, endpoint }: Resolved,
  surroundings: Omit<Surroundings, 'levels'>,
): Call {
  if (!request) throw new LatherError('usage', 'Only a request can be sent.', 'Open one.');
  const variables = new Map(surroundings.variables);
  for (const capture of capturesOf(levels)) {
    const { variable } = capture.value;
    if (!variables.has(variable))
      variables.set(variable, {
        hint: 'It is captured from a response. First send the request that gives it, such as the one that logs on.',
      });
  }
  return {
    ...surroundings,
    kind,
    plain: kind === 'http' ? { method: request.method, query: request.query, body: request.body } : undefined,
    attachments: request.attachments,
    endpoint: request.endpoint ?? endpoint,
    envelope: request.envelope,
    action: request.action,
    operation,
    registry,
    levels,
    variables,
  };
}
