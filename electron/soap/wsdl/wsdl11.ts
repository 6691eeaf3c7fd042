import { lazy, remember } from '#shared/collections';
import type { SoapVersion } from '#shared/values';
import { attribute, child, childrenNamed, report, type XmlElement } from '../xml/element';
import { namespaces } from '../xml/names';
import type { SchemaSet } from '../xsd/schema-set';
import { nameOf, uniqueNames, type Components } from './components';
import type { BindingsRead, Operation, Port, Use } from './model';
import { readPolicy } from './policy';
import type { ReadPort } from './port-address';
import { readMessages, soapExtension } from './wsdl11-messages';

export function readWsdl11(components: Components, schemas: SchemaSet, readPort: ReadPort): BindingsRead {
  const read: BindingsRead = { bindings: [], unsupportedBindings: [] };
  const ports = readPorts(components, readPort);
  const uniqueName = uniqueNames();
  for (const node of components.all('binding')) {
    const extension = extensionOf(node, 'binding');
    const soapVersion = extension && soapVersionOf(extension);
    const name = uniqueName(nameOf(node));
    if (!extension || !soapVersion) {
      read.unsupportedBindings.push({ name, reason: describeBinding(extension) });
      continue;
    }
    const transport = attribute(extension, 'transport');
    if (transport && !/http\/?$/i.test(transport.trim())) {
      report(
        extension,
        'unsupported-transport',
        'warning',
        `${name} uses the transport ${transport}. Lather sends over HTTP only.`,
      );
    }
    const operations = readOperations(node, soapVersion, attribute(extension, 'style'), components, schemas);
    const policy = lazy(() => {
      const own = components
        .all('service')
        .flatMap((service) => childrenNamed(service, 'port'))
        .filter((port) => components.referencedBy(port, 'binding', 'binding') === node);
      return readPolicy(node, own, components.all('Policy'));
    });
    read.bindings.push({ name, soapVersion, ports: ports.get(node) ?? [], operations, policy });
  }
  return read;
}

/** Other extensions reuse SOAP's names: Microsoft's SOAP Toolkit puts its own `stk:binding` first. */
function extensionOf(node: XmlElement, local: string): XmlElement | undefined {
  return child(node, local, namespaces.wsdlSoap11) ?? child(node, local, namespaces.wsdlSoap12) ?? child(node, local);
}

function soapVersionOf(extension: XmlElement): SoapVersion | undefined {
  if (extension.namespace === namespaces.wsdlSoap12) return '1.2';
  if (extension.namespace === namespaces.wsdlSoap11) return '1.1';
  if (!/soap/i.test(attribute(extension, 'transport') ?? '')) return undefined;
  const version = /soap12/.test(extension.name + extension.namespace) ? '1.2' : '1.1';
  const message = `<${extension.name}> is not in a SOAP binding namespace. Lather reads it as SOAP ${version}.`;
  report(extension, 'wrong-namespace', 'warning', message);
  return version;
}

function describeBinding(extension: XmlElement | undefined): string {
  if (!extension) return 'It names no protocol.';
  if (extension.namespace !== namespaces.wsdlHttp) return `It uses ${extension.namespace}, not SOAP.`;
  return `It uses plain HTTP ${attribute(extension, 'verb') ?? 'requests'}, not SOAP.`;
}

function readPorts(components: Components, readPort: ReadPort): Map<XmlElement, Port[]> {
  const ports = new Map<XmlElement, Port[]>();
  for (const port of components.all('service').flatMap((service) => childrenNamed(service, 'port'))) {
    const binding = components.referencedBy(port, 'binding', 'binding');
    const address = extensionOf(port, 'address');
    if (binding) remember(ports, binding, () => []).push(readPort(port, address && attribute(address, 'location')));
    else
      report(
        port,
        'missing-binding',
        'error',
        `The binding ${attribute(port, 'binding')} of the port ${nameOf(port)} is not defined.`,
      );
  }
  return ports;
}

function readOperations(
  binding: XmlElement,
  soapVersion: SoapVersion,
  defaultStyle: string | undefined,
  components: Components,
  schemas: SchemaSet,
): Operation[] {
  const abstractOperations = lazy(() => {
    const byName = new Map<string, XmlElement[]>();
    for (const node of childrenNamed(components.referencedBy(binding, 'type', 'portType'), 'operation')) {
      remember(byName, nameOf(node), () => []).push(node);
    }
    return byName;
  });
  const uniqueName = uniqueNames();

  return childrenNamed(binding, 'operation').map((node): Operation => {
    const name = nameOf(node);
    const id = uniqueName(name);
    const extension = extensionOf(node, 'operation');

    const writtenStyle = (extension && attribute(extension, 'style')) ?? defaultStyle;
    const style = writtenStyle?.trim().toLowerCase() === 'rpc' ? 'rpc' : 'document';
    return {
      name,
      id,
      soapVersion,
      action: (extension && attribute(extension, 'soapAction')) ?? '',
      style,
      use: useOf(child(node, 'input') ?? child(node, 'output')),
      messages: lazy(() => {
        const overload = Number(id.slice(name.length + 1) || 1) - 1;
        const abstract = chooseOverload(node, abstractOperations().get(name) ?? [], overload);
        return readMessages({ node, abstract, style, components, schemas });
      }),
    };
  });
}

function useOf(direction: XmlElement | undefined): Use {
  // Looking at the text first saves parsing thousands of literal operations just to list them.
  if (!direction?.source.text.slice(direction.contentStart, direction.end).includes('encoded')) return 'literal';
  const [body] = soapExtension(direction, 'body');
  return body && attribute(body, 'use') === 'encoded' ? 'encoded' : 'literal';
}

/** WSDL 1.1 section 2.5 tells overloads apart by the names of their input and output. Failing that, by order. */
function chooseOverload(node: XmlElement, candidates: XmlElement[], overload: number): XmlElement | undefined {
  const namesOf = (operation: XmlElement): string =>
    ['input', 'output'].map((direction) => childrenNamed(operation, direction).map(nameOf)).join(' ');
  const named = candidates.filter((candidate) => namesOf(candidate) === namesOf(node));
  return named.length === 1 ? named[0] : (candidates[overload] ?? candidates[0]);
}
