import { resolveEncoding } from '#shared/encoding';
import { LatherError } from '#shared/errors';
import { defaultLimits, type Limits } from '#shared/limits';
import type { MockFile } from '#shared/workspace/mock';
import { refuseErrors } from '../importers/mappings-file';
import { readDescriptor, type DeployedService } from '../soap/mapping/descriptor';
import { MappingRegistry } from '../soap/mapping/registry';
import { routerDefinition } from '../soap/mapping/router-definition';
import { soapBindings } from '../soap/wsdl/find-operation';
import type { Definition } from '../soap/wsdl/model';
import { decodeXmlBytes } from '../soap/xml/charset';
import type { Mock } from './model';

function mockOf(definition: Definition, registry: MappingRegistry, file: MockFile): Mock {
  const variables = new Map(
    Object.entries(file.variables ?? {}).map(([name, value]) => [name, { value, template: true }]),
  );
  return { file, definition, registry, variables, limits: registry.limits, encoding: resolveEncoding([file.encoding]) };
}

/** A mock that belongs to no workspace. */
export function mockOfWsdl(definition: Definition, settings: Partial<MockFile>, limits: Limits = defaultLimits): Mock {
  // This throws if the WSDL has no SOAP operation.
  soapBindings(definition);
  return mockOf(definition, new MappingRegistry(definition.schemas, [], limits), {
    name: definition.name,
    ...settings,
  });
}

export function mockOfDeployed(
  service: DeployedService,
  settings: Partial<MockFile>,
  limits: Limits = defaultLimits,
): Mock {
  const registry = new MappingRegistry(undefined, [], limits).with('service', service.mappings);
  const { name, namespace, methods } = service;
  return mockOf(routerDefinition({ namespace, methods }, registry), registry, { name, ...settings });
}

/** The services of an Apache or Oracle SOAP deployment descriptor, or of an Axis WSDD. */
export function deployedServicesIn(bytes: Uint8Array, file: string): DeployedService[] {
  const { services, problems } = readDescriptor(decodeXmlBytes(bytes).text, file);
  refuseErrors(problems);
  if (services.length > 0) return services;
  throw new LatherError('invalid-file', 'The descriptor has mappings, but no service.', 'Choose one that deploys it.', {
    file,
  });
}
