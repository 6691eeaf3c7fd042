import type { definitionMethods } from '#shared/contract/definitions';
import type { Handlers } from '#shared/contract/method';
import { fromErrorData, LatherError, messageOf, toErrorData } from '#shared/errors';
import { formatBytes } from '#shared/text';
import type { Surroundings } from '../settings/surroundings';
import { maskerFor } from '../settings/call-masker';
import { transportOptionsOf, userHeadersOf } from '../settings/connection-settings';
import { expand } from '../settings/expand';
import { encodingOf } from '../settings/levels';
import { sampleFault, sampleRequest, sampleResponse } from '../soap/message/sample-message';
import { resolveAll } from '../soap/wsdl/check';
import { problemsOf } from '../soap/wsdl/definition';
import { displayAddress } from '../soap/wsdl/documents';
import { FaultAnswer } from '../soap/wsdl/fault-answer';
import { findOperation } from '../soap/wsdl/find-operation';
import type { Definition } from '../soap/wsdl/model';
import { marginOf } from '../soap/xml/edits';
import { placeOf } from '../soap/xml/element';
import type { Component } from '../soap/xsd/schema-index';
import { addService } from '../workspace/add-service';
import type { Resolved } from '../workspace/resolve-target';
import { planUpdate, updateService } from '../workspace/update-service';
import { outlineOf, previewDefinition, previewedDefinition } from './definition-preview';
import type { WorkerContext } from './worker/context';

async function serviceOf(service: string, context: WorkerContext): Promise<Resolved & { definition: Definition }> {
  const resolved = await context.resolve({ service });
  const { definition } = resolved;
  if (!definition)
    throw new LatherError(
      'not-found',
      `The service ${service} is not in this workspace.`,
      'It may have been deleted outside Lather.',
    );
  return { ...resolved, definition };
}

function componentsOf({ schemas }: Definition): { kind: 'type' | 'element'; component: Component }[] {
  return (['type', 'element'] as const).flatMap((kind) =>
    schemas
      .index()
      .all(kind)
      .map((component) => ({ kind, component })),
  );
}

export const definitionHandlers: Handlers<typeof definitionMethods, WorkerContext> = {
  'definition.read': async ({ source, substitutes, service, settings }, context) => {
    // An update uses the service's settings, unless it is the stored definition that is broken.
    const { levels } = await context.resolve({ service }).catch(() => context.resolve({}));
    const surroundings: Surroundings = {
      ...(await context.surroundings()),
      levels: [...levels, { layer: 'service', name: 'wizard', scope: { settings } }],
    };
    const expanded =
      'address' in source ? { address: expand(source.address, surroundings.variables, 'address') } : source;
    return previewDefinition(expanded, {
      ...(await transportOptionsOf(surroundings)),
      headers: userHeadersOf(surroundings),
      substitutes,
      signal: context.signal,
      onDocument: (address) => context.progress(`Reading ${address}`),
      onProgress: (bytes) => context.progress(`Received ${formatBytes(bytes)}`),
    }).catch((error: unknown) => {
      // A fault is the server's own text, which may repeat a credential that it was sent.
      throw error instanceof FaultAnswer ? fromErrorData(maskerFor(surroundings).error(toErrorData(error))) : error;
    });
  },

  'service.add': ({ token, service }, { workspace }) => addService(workspace, service, previewedDefinition(token)),

  'service.outline': async ({ service: name }, context) => {
    const { definition, service } = await serviceOf(name, context);
    const chosen = definition.bindings.flatMap((binding) => {
      const port = service?.ports?.find((each) => each.binding === binding.name);
      const listed = port?.operations && new Set(port.operations);
      return port || !service?.ports?.length
        ? { ...binding, operations: binding.operations.filter(({ id }) => listed?.has(id) ?? true) }
        : [];
    });
    return outlineOf(chosen, false);
  },

  'service.overview': async ({ service }, context) => {
    const { definition } = await serviceOf(service, context);
    resolveAll(definition);
    return {
      documentation: definition.documentation,
      bindings: outlineOf(definition.bindings, true),
      unsupportedBindings: [...definition.unsupportedBindings],
      components: componentsOf(definition).map(({ kind, component: { name } }) => ({
        kind,
        name: name.local,
        namespace: name.namespace,
      })),
      documents: definition.documents.map(({ address }) => displayAddress(address)),
      problems: problemsOf(definition),
    };
  },

  'service.operation': async ({ service, binding, operation: id }, context) => {
    const { definition, registry, levels } = await serviceOf(service, context);
    const { operation } = findOperation(definition, id, binding);
    const { output, faults } = operation.messages();
    const options = { registry, encoding: encodingOf(levels) };
    const samples = [
      { label: 'Request', xml: sampleRequest(operation, options) },
      ...(output ? [{ label: 'Response', xml: sampleResponse(operation, options) }] : []),
      ...faults.map(({ name }) => ({ label: `Fault ${name}`, xml: sampleFault(operation, name, options) })),
    ];
    return { action: operation.action, samples };
  },

  'service.component': async ({ service, index }, context) => {
    const { definition } = await serviceOf(service, context);
    const found = componentsOf(definition)[index];
    if (!found)
      throw new LatherError('not-found', 'The definition no longer has this component.', 'Open the service again.');
    const { node } = found.component;
    const { documentation } =
      found.kind === 'type'
        ? definition.schemas.typeOf(found.component)
        : definition.schemas.elementOf(found.component);
    return {
      xml: node.source.text.slice(node.start, node.end).replaceAll(`\n${marginOf(node) ?? ''}`, '\n'),
      documentation,
      place: placeOf(node),
    };
  },

  'service.document': async ({ service, index }, context) =>
    (await serviceOf(service, context)).definition.documents[index]?.source.text ?? '',

  'service.compare': async ({ service, token }, { workspace }) => {
    const { changes, requests } = await planUpdate(workspace, service, previewedDefinition(token));
    return {
      changes,
      affected: requests.map(({ id, name, misfits, failure }) => ({
        id,
        name,
        misfits,
        obstacle: failure === undefined ? undefined : messageOf(failure),
      })),
    };
  },

  'service.update': ({ service, token, source, carry }, { workspace }) =>
    updateService(workspace, service, previewedDefinition(token), { source, carry }),
};
