import type { EncodingOptions } from '#shared/encoding';
import type { SoapVersion } from '#shared/values';
import type { MappingRegistry } from '../mapping/registry';
import { readArrayHeader } from '../message/array-header';
import { soapPrefixes } from '../message/envelope';
import { xsiType } from '../message/instance';
import type { HeaderLayout, MessageLayout } from '../wsdl/model';
import { lineage, type XmlElement } from '../xml/element';
import { isEnvelopeNamespace, qname } from '../xml/names';
import { writeXml, type XmlNode } from '../xml/writer';
import { childMargin } from '../xml/edits';
import { anyType } from '../xsd/built-in-types';
import { fieldNamed, fieldsOf } from '../xsd/fields';
import { isOpen, structOf, type ComplexType, type ElementDeclaration, type Type } from '../xsd/model';

/** What the form, completion and hover know about the text being edited. */
export interface EditingContext {
  version: SoapVersion;
  registry: MappingRegistry;
  encoding: EncodingOptions;
  encoded: boolean;
  layout?: MessageLayout;
  headers: readonly HeaderLayout[];
}

export function isEnvelope(element: XmlElement): boolean {
  return element.local === 'Envelope' && isEnvelopeNamespace(element.namespace);
}

/** Declares the envelope as if it were an element of the schema, so that other code needs no special case for it. */
export function rootDeclaration(root: XmlElement, context: EditingContext): ElementDeclaration | undefined {
  const headers = context.headers.map(({ element }) => element);
  if (!isEnvelope(root))
    return headers.find(({ name }) => name.local === root.local) ?? context.registry.schemas?.element(root);
  const part = (local: string, type: Type): ElementDeclaration => ({
    name: qname(root.namespace, local),
    type,
    nillable: false,
  });
  const header = part('Header', { ...structOf('all', headers, 0), anyAttribute: true });
  const body = part('Body', context.layout ? structOf('sequence', context.layout.body, 1) : anyType);
  const particles = [
    { kind: 'element', element: header, min: 0, max: 1 },
    { kind: 'element', element: body, min: 1, max: 1 },
  ] as const;
  return part('Envelope', {
    kind: 'complex',
    attributes: [],
    particle: { kind: 'sequence', particles, min: 1, max: 1 },
  });
}

/** The declared type, or the one that the element names for itself. */
export function actualType(element: XmlElement, declared: Type | undefined, { registry }: EditingContext): Type {
  const name = xsiType(element);
  const named = name && registry.type(name);
  const generic =
    named?.kind === 'complex' && (isOpen(named) || named.array !== undefined) && declared && !isOpen(declared);
  if (named && !generic) return named;
  return declared ? registry.amended(declared) : anyType;
}

export function itemDeclaration(array: XmlElement, type: ComplexType, context: EditingContext): ElementDeclaration {
  const stated = readArrayHeader(array);
  const declared = type.array?.itemType ?? anyType;
  const own =
    isOpen(declared) && stated?.itemTypeName && !stated.itemRanks
      ? context.registry.type(stated.itemTypeName)
      : undefined;
  return { name: qname('', type.array?.itemName ?? 'item'), type: own ?? declared, nillable: true };
}

export interface Declared {
  declaration?: ElementDeclaration;
  type: Type;
}

/** What the contract says of an element, found by walking down to it from the root. */
export function declaredAt(target: XmlElement, context: EditingContext): Declared {
  let current: Declared = { type: anyType };
  for (const element of lineage(target)) {
    const { parent } = element;
    const { type } = current;
    let declaration: ElementDeclaration | undefined;
    if (!parent) declaration = rootDeclaration(element, context);
    else if (type.kind === 'complex' && type.array) declaration = itemDeclaration(parent, type, context);
    else if (type.kind === 'complex') {
      const fields = fieldsOf(type);
      declaration =
        (fieldNamed(fields, element) ?? fields.byName.get(element.local)?.[0])?.element ??
        context.registry.schemas?.element(element);
    }
    current = { declaration, type: actualType(element, declaration?.type, context) };
  }
  return current;
}

/** The nodes as text that fits among the children of `parent`, using the prefixes in force there. */
export function writeInside(
  parent: XmlElement,
  nodes: readonly XmlNode[],
  { version }: EditingContext,
  margin = childMargin(parent),
): string {
  const options = {
    scope: parent.scope,
    margin,
    indent: margin === undefined ? '' : '  ',
    prefixes: soapPrefixes(version),
  };
  return nodes
    .flatMap((node) => {
      if (node.kind === 'markup') return node.xml;
      return node.kind === 'element' ? writeXml(node, options) : [];
    })
    .join(margin === undefined ? '' : `\n${margin}`);
}
