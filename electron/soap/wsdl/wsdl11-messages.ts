import type { Finding } from '#shared/findings';
import { attribute, attributeIn, child, childrenNamed, findingAt, report, type XmlElement } from '../xml/element';
import { qname } from '../xml/names';
import { anyType } from '../xsd/built-in-types';
import type { ElementDeclaration, Type } from '../xsd/model';
import { documentationOf } from '../xsd/references';
import { resolveElement, resolveType } from '../xsd/resolve';
import type { SchemaSet } from '../xsd/schema-set';
import { nameOf, targetNamespaceOf, type Components } from './components';
import { documentLayout, emptyLayout, rpcLayout } from './layouts';
import type { FaultLayout, HeaderLayout, MessageLayout, OperationMessages, Style } from './model';

interface BoundOperation {
  /** The operation in the binding, and the one in the port type. */
  node: XmlElement;
  abstract: XmlElement | undefined;
  style: Style;
  components: Components;
  schemas: SchemaSet;
}

/** Extension elements of an input or output, looking inside a MIME binding too (WSDL 1.1 section 5). */
export function soapExtension(direction: XmlElement | undefined, local: string): XmlElement[] {
  const mimeParts = childrenNamed(child(direction, 'multipartRelated'), 'part');
  return [direction, ...mimeParts].flatMap((holder) => childrenNamed(holder, local));
}

const isEncoded = (extension: XmlElement | undefined): boolean =>
  extension !== undefined && attribute(extension, 'use') === 'encoded';

export function readMessages(operation: BoundOperation): OperationMessages {
  const { node, abstract, components } = operation;
  const name = nameOf(node);
  const reportBroken = (at: XmlElement, rule: string, message: string): Finding => {
    report(at, rule, 'error', message);
    return findingAt(at, rule, 'error', message);
  };
  if (!abstract) {
    const message = `The operation ${name} is bound, but no port type defines it.`;
    return { input: emptyLayout, faults: [], broken: reportBroken(node, 'missing-operation', message) };
  }

  const input = child(abstract, 'input');
  const output = child(abstract, 'output');
  const checkMessage = (direction: XmlElement | undefined): Finding | undefined => {
    if (!direction || components.referencedBy(direction, 'message', 'message')) return undefined;
    return reportBroken(
      direction,
      'missing-message',
      `The message ${attribute(direction, 'message') ?? ''} of ${name} is not defined.`,
    );
  };
  const missingInput = checkMessage(input);
  // A missing output message is reported too, but a request can still be built.
  checkMessage(output);
  const parts = partsOf(input, components);
  // The wrapped convention: the element is named after the operation, or (.NET) the part is named "parameters".
  const conventional = parts.some(
    (part) => nameOf(part) === 'parameters' || attribute(part, 'element')?.split(':').at(-1) === name,
  );
  return {
    documentation: documentationOf(abstract) ?? documentationOf(node),
    addressingAction: addressingActionOf(abstract),
    input: readLayout(operation, 'input', parts, conventional),
    output: output && readLayout(operation, 'output', partsOf(output, components), conventional),
    faults: [
      ...childrenNamed(abstract, 'fault').map((fault) => readFault(operation, fault)),
      ...readHeaderFaults(operation),
    ],
    broken: missingInput,
  };
}

/** WS-Addressing Metadata section 4.4: the input's own action, or one made from the names around it. */
function addressingActionOf(abstract: XmlElement): string {
  const input = child(abstract, 'input');
  const stated = input && attributeIn(input, 'Action');
  if (stated) return stated;
  const portType = abstract.parent ?? abstract;
  const namespace = targetNamespaceOf(portType);
  const inputName = (input && nameOf(input)) || nameOf(abstract) + (child(abstract, 'output') ? 'Request' : '');
  return [namespace.replace(/\/$/, ''), nameOf(portType), inputName].join(namespace.startsWith('urn:') ? ':' : '/');
}

function partsOf(referrer: XmlElement | undefined, components: Components): XmlElement[] {
  return childrenNamed(referrer && components.referencedBy(referrer, 'message', 'message'), 'part');
}

function readLayout(
  operation: BoundOperation,
  direction: 'input' | 'output',
  parts: XmlElement[],
  conventional: boolean,
): MessageLayout {
  const { node, style, schemas, components } = operation;
  const bound = child(node, direction);
  const [body] = soapExtension(bound, 'body');
  const encoded = isEncoded(body);
  const headerNodes = soapExtension(bound, 'header');
  const headerParts = new Set(headerNodes.map((header) => partNamedBy(header, components)));
  const attachments = [
    ...new Set(soapExtension(bound, 'content').flatMap((content) => attribute(content, 'part') ?? [])),
  ];

  const listed = body && attribute(body, 'parts')?.split(/\s+/);
  const inBody = (part: XmlElement): boolean =>
    listed ? listed.includes(nameOf(part)) : !headerParts.has(part) && !attachments.includes(nameOf(part));
  const declarations = parts.filter(inBody).map((part) => declare(part, '', encoded, schemas));

  const namespace = (body && attribute(body, 'namespace')) ?? (node.parent ? targetNamespaceOf(node.parent) : '');
  const wrapper = qname(namespace, nameOf(node) + (direction === 'output' ? 'Response' : ''));
  const layout =
    style === 'rpc' ? rpcLayout(wrapper, declarations, encoded) : documentLayout(declarations, conventional);
  return {
    ...layout,
    encoded,
    attachments,
    headers: headerNodes.flatMap((header) => readHeader(operation, header) ?? []),
  };
}

/** A part given by type is an element named after the part; one given by element is that element. */
function declare(part: XmlElement, namespace: string, encoded: boolean, schemas: SchemaSet): ElementDeclaration {
  const element = attribute(part, 'element');
  if (element) return resolveElement(part, element, { schemas });
  const typeName = attribute(part, 'type');
  let type: Type | undefined;
  return {
    name: qname(namespace, nameOf(part)),
    nillable: encoded,
    documentation: documentationOf(part),
    get type(): Type {
      type ??= typeName ? resolveType(part, typeName, { schemas }) : anyType;
      return type;
    },
  };
}

function partNamedBy(extension: XmlElement, components: Components): XmlElement | undefined {
  const parts = partsOf(extension, components);
  const name = attribute(extension, 'part') ?? attribute(extension, 'parts');
  return parts.find((part) => nameOf(part) === name) ?? (parts.length === 1 ? parts[0] : undefined);
}

function readHeader({ components, schemas }: BoundOperation, header: XmlElement): HeaderLayout | undefined {
  const part = partNamedBy(header, components);
  if (!part?.parent) {
    const message = `The header part ${attribute(header, 'part')} of ${attribute(header, 'message')} is not defined.`;
    report(header, 'missing-message', 'error', message);
    return undefined;
  }
  // A header block must be qualified, even where the binding forgets to say with what.
  const namespace = attribute(header, 'namespace') ?? targetNamespaceOf(part.parent);
  return { element: declare(part, namespace, isEncoded(header), schemas), encoded: isEncoded(header) };
}

function readFault({ node, components, schemas }: BoundOperation, fault: XmlElement): FaultLayout {
  const bound = childrenNamed(node, 'fault').find((each) => nameOf(each) === nameOf(fault));
  const extension = child(bound, 'fault');
  const encoded = isEncoded(extension);
  const namespace = (encoded && extension && attribute(extension, 'namespace')) || '';
  return {
    name: nameOf(fault),
    encoded,
    elements: partsOf(fault, components).map((part) => declare(part, namespace, encoded, schemas)),
  };
}

function readHeaderFaults(operation: BoundOperation): FaultLayout[] {
  const headers = operation.node.children.flatMap((direction) => soapExtension(direction, 'header'));
  return headers
    .flatMap((header) => childrenNamed(header, 'headerfault'))
    .flatMap((fault) => readHeader(operation, fault) ?? [])
    .map(({ element, encoded }) => ({ name: element.name.local, encoded, elements: [element], inHeader: true }));
}
