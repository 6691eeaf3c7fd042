import { contentIdOf } from '../message/instance';
import { attribute, descendants, type XmlAttribute, type XmlElement } from '../xml/element';
import { isEnvelopeNamespace, isSchemaNamespace, namespaces } from '../xml/names';
import { fieldsOf } from '../xsd/fields';
import { textTypeOf, type ComplexType, type Type } from '../xsd/model';

/** What real stacks write into literal messages, although their schemas do not describe it. */

const serialization = 'http://schemas.microsoft.com/2003/10/Serialization/';
const securityUtility = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd';

/** WCF writes these on any element when it preserves references, and then its ids are numbers and not XML names. */
export function isWcfAttribute({ namespace, local }: XmlAttribute): boolean {
  return namespace === serialization && (local === 'Id' || local === 'Ref' || local === 'Size');
}

/** An element with `z:Ref` stands for the one with that `z:Id`, and has no content of its own. */
export const wcfReference = (element: XmlElement): string | undefined =>
  attribute(element, 'Ref', serialization)?.trim();

export function wcfIds(root: XmlElement): Set<string | undefined> {
  return new Set(Array.from(descendants(root), (element) => attribute(element, 'Id', serialization)?.trim()));
}

/** Whether the element's bytes travel as an attachment, to which an `xop:Include` or an `href` points. */
export function isAttached(element: XmlElement, type: Type): boolean {
  const builtIn = textTypeOf(type)?.builtIn;
  const isBinary = builtIn === 'base64Binary' || builtIn === 'hexBinary' || builtIn === 'anySimpleType';
  return isBinary && contentIdOf(element) !== undefined && element.children.length <= 1 && !element.text.trim();
}

/** A DataSet brings its own schema. For a typed one, .NET declares only a wildcard, which admits neither of the two. */
export function isDataSet({ children }: XmlElement, type: ComplexType): boolean {
  const [schema, diffgram] = children;
  if (children.length !== 2 || diffgram?.namespace !== namespaces.diffgram) return false;
  const { list, wildcards } = fieldsOf(type);
  return schema?.local === 'schema' && isSchemaNamespace(schema.namespace) && list.length === 0 && wildcards.length > 0;
}

/** SOAP's own attributes, and those by which WS-Security and WS-Addressing mark a header or a child of the Body. */
export function isPartAttribute({ namespace, local }: XmlAttribute): boolean {
  if (local === 'Id') return namespace === securityUtility;
  return isEnvelopeNamespace(namespace) || (namespace === namespaces.addressing && local === 'IsReferenceParameter');
}

/** Whether the element has attributes or content that SOAP or a stack adds, of which libxml2 knows nothing. */
export function hasStackForms(root: XmlElement): boolean {
  if (root.attributes.some(isPartAttribute)) return true;
  for (const element of descendants(root)) {
    if (contentIdOf(element) !== undefined || element.namespace === namespaces.diffgram) return true;
    if (element.attributes.some(isWcfAttribute)) return true;
  }
  return false;
}
