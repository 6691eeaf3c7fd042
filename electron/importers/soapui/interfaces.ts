import { isDeepStrictEqual } from 'node:util';
import { withoutPassword } from '#shared/http';
import type { ServiceFile } from '#shared/workspace/service';
import type { Binding, Definition, Operation } from '../../soap/wsdl/model';
import { attributeIn, child, childrenNamed, descendants, type XmlElement } from '../../soap/xml/element';
import { joinNotes, splitAtCredentials } from '../imported';
import { attributeAt, nameOf, textAt, type Config } from './config';
import { cacheOf, definitionOf, type Cache } from './definitions';
import { notesFrom } from './descriptions';
import { Translator } from './expansions';
import { within, type Site } from './site';
import { joined, render } from './template';

/** One binding of a WSDL. */
export interface Interface {
  element: XmlElement;
  /** The key of its service. Absent if the WSDL could not be loaded. */
  service?: string;
  binding?: Binding;
  /** The variable that holds its usual endpoint, and that endpoint as the project has it. */
  variable: string;
  endpoint: string;
}

export type Interfaces = ReadonlyMap<string, Interface>;

export interface RequestedOperation {
  owner?: Interface;
  /** The project's `operation`. */
  config: Config;
  operation?: Operation;
}

export function targetOf(interfaces: Interfaces, interfaceName: string, operationName: string): RequestedOperation {
  const owner = interfaces.get(interfaceName);
  const configs = childrenNamed(owner?.element, 'operation');
  const config = configs.find((each) => nameOf(each) === operationName);
  const name = attributeAt(config, 'bindingOperationName') || operationName;
  const overloads = owner?.binding?.operations.filter((each) => each.name === name) ?? [];
  const operation = overloads.find(({ action }) => action === attributeAt(config, 'action')) ?? overloads[0];
  return { owner, config, operation };
}

/** An address, in which a password becomes a secret. */
export function endpointText(source: string, translator: Translator): string {
  const [, before = '', password = '', after = source] = /^(\s*\w+:\/\/[^:/@]*:)([^/@]+)(@.*)$/s.exec(source) ?? [];
  const secret = translator.secretTemplate(password, 'endpoint.password');
  // The address is not split if that could cut through an expansion.
  const pieces = /\$\{[^{}]*[?&{]/.test(after) ? [after.trim()] : splitAtCredentials(after.trim());
  const rest = pieces.flatMap((piece, index) =>
    index % 2 === 1 ? translator.secretTemplate(piece, 'endpoint.key') : translator.template(piece),
  );
  const template = joined([...translator.template(before), ...secret, ...rest]);
  return render(template, translator.site.reading, 'markup');
}

export const endpointsOf = (element: XmlElement): string[] =>
  childrenNamed(child(element, 'endpoints'), 'endpoint').flatMap(({ text }) => text.trim() || []);

/** The endpoint that most of an interface's requests use, among those that mean the same everywhere in the project. */
function usualEndpoint(root: XmlElement, element: XmlElement, binding: Binding | undefined): string {
  const counts = new Map(endpointsOf(element).map((endpoint) => [endpoint, 0]));
  const calls = childrenNamed(element, 'operation').flatMap((operation) => childrenNamed(operation, 'call'));
  for (const suite of childrenNamed(root, 'testSuite'))
    for (const each of descendants(suite))
      if (each.local === 'request' && textAt(each.parent, 'interface') === nameOf(element)) calls.push(each);
  for (const endpoint of calls.map((call) => textAt(call, 'endpoint').trim()).filter(Boolean))
    counts.set(endpoint, (counts.get(endpoint) ?? 0) + 1);
  const [usual] = [...counts].filter(([each]) => !/\$\{(?!#Project#)/i.test(each)).sort((a, b) => b[1] - a[1]);
  return usual?.[0] ?? binding?.ports[0]?.address ?? '';
}

function isSoap(element: XmlElement): boolean {
  const type = attributeAt(element, 'type') || attributeIn(element, 'type', Boolean) || 'wsdl';
  return /^wsdl$|WsdlInterface$/.test(type);
}

interface Loaded {
  location: string;
  cache?: Cache;
  definition: Definition | string;
  key: string;
}

/** Makes a service of each WSDL, with a port for each of its interfaces. */
export async function readInterfaces(site: Site): Promise<Interfaces> {
  const { reading } = site;
  const { root, imported } = reading;
  const all = childrenNamed(root, 'interface');
  // A run uses only the test steps, and those are whole.
  for (const each of reading.choices ? [] : all.filter((element) => !isSoap(element)))
    reading.skip(
      `The interface ${nameOf(each)}`,
      'It is not SOAP. The test steps that use it become plain HTTP requests.',
    );

  const soap = all.filter(isSoap).map((element) => ({
    element,
    location: attributeAt(element, 'definition').trim(),
    cache: cacheOf(element),
  }));
  const loaded: Loaded[] = [];
  const interfaces = new Map<string, Interface>();
  for (const { element, location, cache: own } of soap) {
    const name = nameOf(element);
    const what = `The interface ${name}`;
    const cache = own ?? soap.find((other) => location && other.location === location && other.cache)?.cache;
    let shared = loaded.find((each) => each.location === location && isDeepStrictEqual(each.cache, cache));
    if (!shared) {
      const definition = await definitionOf(reading, location, cache);
      shared = { location, cache, definition, key: String(loaded.length) };
      loaded.push(shared);
    }
    const { definition, key } = shared;
    const bindingName = attributeAt(element, 'bindingName').replace(/^\{.*\}/, '') || name;
    const binding =
      typeof definition === 'string' ? undefined : definition.bindings.find((each) => each.name === bindingName);
    const endpoint = usualEndpoint(root, element, binding);
    const translator = new Translator(within(site, what));
    const variable = reading.variableName(`${name}.endpoint`);
    imported.variables.set(variable, endpointText(endpoint, translator));
    interfaces.set(name, { element, service: binding && key, binding, variable, endpoint });

    if (typeof definition === 'string' || !binding) {
      const why = typeof definition === 'string' ? definition : `Its WSDL has no SOAP binding ${bindingName}.`;
      const next = `Its requests can still be sent. For forms and validation, add ${withoutPassword(location) || 'the WSDL'} as a service.`;
      reading.skip(what, `${why} ${next}`);
      continue;
    }
    for (const { address, reason } of definition.missingImports)
      reading.skip(`${what}: the import ${withoutPassword(address)}`, reason);
    const earlier = imported.services.get(key)?.file;
    const file: ServiceFile = {
      name: earlier && definition.name !== 'Service' ? definition.name : (earlier?.name ?? name),
      notes: joinNotes(earlier?.notes, notesFrom(reading, element)),
      source: /^(https?|file):/i.test(location) ? definition.documents[0]?.address : undefined,
      ports: [
        ...(earlier?.ports ?? []),
        ...(earlier?.ports?.some((port) => port.binding === binding.name)
          ? []
          : [{ binding: binding.name, endpoint: `{{${variable}}}` }]),
      ],
    };
    imported.services.set(key, { file, definition });
  }
  return interfaces;
}
