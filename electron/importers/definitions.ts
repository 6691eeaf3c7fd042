import { listOf } from '#shared/text';
import { readDescriptor } from '../soap/mapping/descriptor';
import { routerBinding } from '../soap/mapping/router-definition';
import { displayAddress } from '../soap/wsdl/documents';
import { soapBindings } from '../soap/wsdl/find-operation';
import type { Definition } from '../soap/wsdl/model';
import { settingsFor } from '#shared/policy';
import { MappingRegistry } from '../soap/mapping/registry';
import { sampleRequest } from '../soap/message/sample-message';
import { nothingImported, type Imported, type ImportedItem } from './imported';
import { refuseErrors } from './mappings-file';

/** A service, and a collection with a sample request for each operation. */
export function importDefinition(definition: Definition): Imported {
  const imported = nothingImported('WSDL');
  const bindings = soapBindings(definition);
  const name = definition.name || 'Service';
  const address = definition.documents[0]?.address ?? '';
  const policy = bindings[0]?.policy?.();
  const settings = policy && settingsFor(policy);
  const ports = bindings.map((binding) => ({ binding: binding.name, endpoint: binding.ports[0]?.address ?? '' }));
  const source = address.startsWith('pasted:') ? undefined : displayAddress(address);
  imported.services.set(name, {
    file: { name, source, ports, settings: settings && Object.keys(settings).length > 0 ? settings : undefined },
    definition,
  });

  const registry = new MappingRegistry(definition.schemas);
  const seen = new Set<string>();
  const items = bindings.flatMap((binding) =>
    binding.operations.flatMap((operation): ImportedItem[] => {
      // A binding for the other version of SOAP usually repeats the same operations.
      if (seen.has(operation.id)) return [];
      seen.add(operation.id);
      const { broken } = operation.messages();
      if (broken) {
        imported.skipped.push({ what: `The operation ${operation.id}`, why: broken.message });
        return [];
      }
      const request = { name: operation.id, service: name, binding: binding.name, operation: operation.id };
      return [{ file: { ...request, envelope: sampleRequest(operation, { registry, requiredOnly: true }) } }];
    }),
  );
  if (items.length > 0) imported.collections.push({ file: { name }, items });
  imported.skipped.push(
    ...definition.unsupportedBindings.map((each) => ({ what: `The binding ${each.name}`, why: each.reason })),
    ...definition.missingImports.map((each) => ({
      what: `The import ${displayAddress(each.address)}`,
      why: each.reason,
    })),
  );
  if (policy?.unmet.length)
    imported.skipped.push({ what: `The policy's ${listOf(policy.unmet, 'and')}`, why: 'Lather cannot meet it.' });
  return imported;
}

export function importDescriptor(text: string, file: string): Imported {
  const imported = nothingImported('deployment descriptor');
  const { services, mappings: loose, problems } = readDescriptor(text, file);
  refuseErrors(problems);
  for (const [index, { name, namespace, methods, mappings }] of services.entries()) {
    const ports = [{ binding: routerBinding, endpoint: '' }];
    imported.services.set(String(index), {
      file: { name, ports, router: { namespace, methods }, mappings: mappings.length > 0 ? mappings : undefined },
    });
  }
  if (services.length > 0)
    imported.notes.push('A descriptor does not say where a service runs. Set its endpoint under Options.');
  else if (loose.length > 0)
    imported.skipped.push({
      what: 'The mappings',
      why: 'They belong to no service. Import the file under the Mappings of one.',
    });
  imported.skipped.push(...problems.map(({ message, line }) => ({ what: `Line ${line}`, why: message })));
  return imported;
}
