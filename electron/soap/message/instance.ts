import { remember } from '#shared/collections';
import {
  attribute,
  attributeIn,
  descendants,
  isTrue,
  resolveName,
  type XmlAttribute,
  type XmlElement,
} from '../xml/element';
import {
  conventionalPrefixes,
  isEncodingNamespace,
  isEnvelopeNamespace,
  isInstanceNamespace,
  localPart,
  namespaces,
  qname,
  type QName,
} from '../xml/names';

/** What the attributes of XML Schema instances and of SOAP encoding say about an element. */

export function isNil(element: XmlElement): boolean {
  for (const { namespace, local, value } of element.attributes) {
    if ((local === 'nil' || local === 'null') && isInstanceNamespace(namespace)) return isTrue(value);
  }
  return false;
}

/** A QName in an attribute's value. If its prefix is undeclared, the prefix's conventional namespace is used. */
export function nameInValue(element: XmlElement, written: string): QName {
  const prefix = written.trim().split(':')[0] ?? '';
  return (
    resolveName(element.scope, written) ?? qname(conventionalPrefixes.get(prefix) ?? '', localPart(written.trim()))
  );
}

export function xsiType(element: XmlElement): QName | undefined {
  const written = attributeIn(element, 'type', isInstanceNamespace);
  return written ? nameInValue(element, written) : undefined;
}

export function encodingAttribute(element: XmlElement, local: string): string | undefined {
  return attributeIn(element, local, isEncodingNamespace);
}

export function encodingStyleOf(element: XmlElement): string | undefined {
  return attributeIn(element, 'encodingStyle', isEnvelopeNamespace);
}

/** The id that the element refers to: `href="#id"` in SOAP 1.1, `enc:ref="id"` in 1.2, where PHP adds the `#`. */
export function referencedId(element: XmlElement): string | undefined {
  const href = attribute(element, 'href');
  return href?.startsWith('#') ? href.slice(1) : encodingAttribute(element, 'ref')?.replace(/^#/, '');
}

export function idOf(element: XmlElement): string | undefined {
  return attribute(element, 'id') ?? encodingAttribute(element, 'id');
}

export function elementsById(root: XmlElement): Map<string, XmlElement> {
  const elements = new Map<string, XmlElement>();
  for (const element of descendants(root)) {
    const id = element.attributes.length > 0 ? idOf(element) : undefined;
    if (id !== undefined && !elements.has(id)) elements.set(id, element);
  }
  return elements;
}

/** WCF's `z:Id` or `z:Ref`. */
export function serializationAttribute(element: XmlElement, local: 'Id' | 'Ref'): string | undefined {
  return attribute(element, local, namespaces.serialization);
}

export function hasWcfReferences({ source }: XmlElement): boolean {
  return source.text.includes(namespaces.serialization) && /:Ref\s*=/.test(source.text);
}

/** Gives a function that finds the element to which a `z:Ref` leads. */
export function wcfReferents(root: XmlElement): (referrer: XmlElement, id: string) => XmlElement | undefined {
  const byId = new Map<string, XmlElement[]>();
  for (const element of descendants(root)) {
    const id = element.attributes.length > 0 ? serializationAttribute(element, 'Id') : undefined;
    if (id !== undefined) remember(byId, id, () => []).push(element);
  }
  // .NET starts its ids anew for each header and parameter, so the nearest one before the reference is meant.
  return (referrer, id) => byId.get(id)?.findLast(({ start }) => start < referrer.start) ?? byId.get(id)?.[0];
}

/** Whether an attribute belongs to the protocol, and so is no part of the value. */
export function isProtocolAttribute({ namespace, local }: XmlAttribute, encoded: boolean): boolean {
  if (namespace === '') return encoded && (local === 'id' || local === 'href');
  if (namespace === namespaces.serialization) return local === 'Id' || local === 'Ref' || local === 'Size';
  return isInstanceNamespace(namespace) || isEncodingNamespace(namespace) || isEnvelopeNamespace(namespace);
}

/** Whether reading stopped inside the element's text, which is then not its value. */
export function isUnread(element: XmlElement): boolean {
  return element.source.interrupted === element.start && element.children.length === 0;
}

export function isRpcResult(element: XmlElement): boolean {
  return element.local === 'result' && element.namespace === namespaces.rpc12;
}

/** The Body's children without the independent elements that only references reach (SOAP 1.1 section 5.6). */
export function serializationRoots(body: XmlElement, encoded: boolean): readonly XmlElement[] {
  if (!encoded || body.children.length < 2) return body.children;
  const roots = body.children.filter((element) => {
    const root = encodingAttribute(element, 'root');
    return root === undefined ? idOf(element) === undefined : isTrue(root);
  });
  return roots.length > 0 ? roots : body.children.slice(0, 1);
}

/** With no contract to say, whether a message uses SOAP encoding. */
export function looksEncoded(body: XmlElement): boolean {
  if ([body.parent, body, ...body.children.slice(0, 2)].some((element) => element && encodingStyleOf(element)))
    return true;
  const mentionsReferences = /href\s*=\s*["']#|:ref\s*=|:arrayType\s*=|soap-rpc/.test(body.source.text);
  if (!mentionsReferences) return false;
  const ids = elementsById(body);
  for (const element of descendants(body)) {
    if (ids.has(referencedId(element) ?? '') || encodingAttribute(element, 'arrayType') || isRpcResult(element))
      return true;
  }
  return false;
}

/** The attachment that holds the element's content: `xop:Include` for MTOM, `href="cid:…"` for SwA. */
export function contentIdOf(element: XmlElement): string | undefined {
  const [only] = element.children;
  if (only) {
    const isInclude = only.local === 'Include' && only.namespace.includes('/xop/');
    const href = isInclude ? attribute(only, 'href') : undefined;
    return href === undefined ? undefined : contentIdFromUrl(href);
  }
  const href = attribute(element, 'href');
  return href !== undefined && /^cid:/i.test(href) ? contentIdFromUrl(href) : undefined;
}

/** RFC 2392: the URL is the Content-ID, percent-encoded. */
export function contentIdFromUrl(url: string): string {
  return url
    .trim()
    .replace(/^cid:/i, '')
    .replace(/%([\da-f]{2})/gi, (_escape, code: string) => String.fromCharCode(parseInt(code, 16)));
}
