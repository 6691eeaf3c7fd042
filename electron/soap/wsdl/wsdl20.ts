import { lazy } from '#shared/collections';
import { attribute, attributeIn, child, childrenNamed, report, type XmlElement } from '../xml/element';
import { localPart } from '../xml/names';
import type { ElementDeclaration } from '../xsd/model';
import { documentationOf } from '../xsd/references';
import { resolveElement } from '../xsd/resolve';
import type { SchemaSet } from '../xsd/schema-set';
import { nameOf, uniqueNames, type Components } from './components';
import { documentLayout } from './layouts';
import type { BindingsRead, MessageLayout, Operation, OperationMessages } from './model';
import { readPolicy } from './policy';
import type { ReadPort } from './port-address';

export function readWsdl20(components: Components, schemas: SchemaSet, readPort: ReadPort): BindingsRead {
  const read: BindingsRead = { bindings: [], unsupportedBindings: [] };
  const endpoints = components.all('service').flatMap((service) => childrenNamed(service, 'endpoint'));
  const uniqueName = uniqueNames();
  for (const node of components.all('binding')) {
    const name = uniqueName(nameOf(node));
    const type = attribute(node, 'type') ?? 'no protocol';
    if (!/\/wsdl\/soap(12)?\/?$/.test(type)) {
      read.unsupportedBindings.push({
        name,
        reason: `It uses ${type.endsWith('/http') ? 'plain HTTP' : type}, not SOAP.`,
      });
      continue;
    }
    const own = endpoints.filter((endpoint) => components.referencedBy(endpoint, 'binding', 'binding') === node);
    // A binding may leave the interface to the service that uses it.
    const referrer = attribute(node, 'interface') ? node : own[0]?.parent;
    const root = referrer && components.referencedBy(referrer, 'interface', 'interface');
    if (!root) report(node, 'missing-interface', 'error', `The interface of the binding ${name} is not defined.`);
    const interfaces = root ? withAncestors(root, components) : [];

    const soapVersion = attributeIn(node, 'version') === '1.1' ? '1.1' : '1.2';
    const uniqueOperation = uniqueNames();
    const operations = interfaces
      .flatMap((each) => childrenNamed(each, 'operation'))
      .map((abstract): Operation => {
        const bound = referringTo(node, 'operation', nameOf(abstract));
        return {
          name: nameOf(abstract),
          id: uniqueOperation(nameOf(abstract)),
          soapVersion,
          action: (bound && attributeIn(bound, 'action')) ?? '',
          style: 'document',
          use: 'literal',
          messages: lazy(() => readMessages(abstract, bound, interfaces, schemas)),
        };
      });
    const ports = own.map((endpoint) => readPort(endpoint, attribute(endpoint, 'address')));
    read.bindings.push({
      name,
      soapVersion,
      ports,
      operations,
      policy: lazy(() => readPolicy(node, [], components.all('Policy'))),
    });
  }
  return read;
}

function withAncestors(root: XmlElement, components: Components): XmlElement[] {
  const interfaces = new Set([root]);
  for (const node of interfaces) {
    for (const written of attribute(node, 'extends')?.match(/\S+/g) ?? []) {
      const ancestor = components.named(node, written, 'interface');
      if (ancestor) interfaces.add(ancestor);
    }
  }
  return [...interfaces];
}

function referringTo(parent: XmlElement, kind: string, name: string): XmlElement | undefined {
  return childrenNamed(parent, kind).find((node) => localPart(attribute(node, 'ref') ?? '') === name);
}

function readMessages(
  abstract: XmlElement,
  bound: XmlElement | undefined,
  interfaces: XmlElement[],
  schemas: SchemaSet,
): OperationMessages {
  const elementOf = (node: XmlElement | undefined): ElementDeclaration[] => {
    const written = node && attribute(node, 'element');
    // #none, #any and #other name no element.
    return node && written && !written.startsWith('#') ? [resolveElement(node, written, { schemas })] : [];
  };
  const conventional = elementOf(child(abstract, 'input'))[0]?.name.local === nameOf(abstract);
  const layout = (direction: string): MessageLayout => ({
    ...documentLayout(elementOf(child(abstract, direction)), conventional),
    headers: childrenNamed(child(bound, direction), 'header')
      .flatMap(elementOf)
      .map((element) => ({ element, encoded: false })),
  });
  const faults = interfaces
    .flatMap((each) => childrenNamed(each, 'fault'))
    .filter((fault) => referringTo(abstract, 'outfault', nameOf(fault)));
  return {
    documentation: documentationOf(abstract),
    input: layout('input'),
    output: child(abstract, 'output') && layout('output'),
    faults: faults.map((fault) => ({ name: nameOf(fault), encoded: false, elements: elementOf(fault) })),
  };
}
