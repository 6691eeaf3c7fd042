import { resolveName, type XmlElement } from './element';
import { clark, isEncodingNamespace, isInstanceNamespace, qname } from './names';
import { element, text, writeXml, type AttributeNode, type ElementNode } from './writer';

/** An element's attributes for writing elsewhere, with the names in their values resolved. */
export function attributeNodesOf(source: XmlElement): AttributeNode[] {
  return source.attributes.map(({ namespace, local, value }): AttributeNode => {
    const holdsName =
      (isInstanceNamespace(namespace) && local === 'type') ||
      (isEncodingNamespace(namespace) && /^(array|item)Type$/.test(local));
    const [, written = '', suffix] = /^([^[]*)(.*)$/s.exec(value) ?? [];
    const name = holdsName ? resolveName(source.scope, written) : undefined;
    return { name: qname(namespace, local), value: name ? { ...name, suffix } : value };
  });
}

function toNode(source: XmlElement): ElementNode {
  const attributes = attributeNodesOf(source).sort((a, b) => clark(a.name).localeCompare(clark(b.name)));
  const ownText = source.children.length === 0 ? source.text : source.text.trim();
  const isFaultCode =
    source.local === 'faultcode' || (source.local === 'Value' && /^(Subc|C)ode$/.test(source.parent?.local ?? ''));
  const code = isFaultCode ? resolveName(source.scope, ownText) : undefined;
  return element(qname(source.namespace, source.local), attributes, [
    ...(ownText ? [text(code ?? ownText)] : []),
    ...source.children.map(toNode),
  ]);
}

/** The document with prefixes, layout, attribute order and comments made uniform, so that only its meaning differs. */
export function comparableXml(root: XmlElement, prefixes: ReadonlyMap<string, string>): string {
  return writeXml(toNode(root), { prefixes });
}
