import { inlineSchemas } from '../soap/wsdl/documents';
import type { Definition } from '../soap/wsdl/model';
import { applyEdits, childMargin, insertChild } from '../soap/xml/edits';
import { attribute, childrenNamed, type XmlElement } from '../soap/xml/element';
import { namespaces, qname } from '../soap/xml/names';
import { readDefinitionXml } from '../soap/xml/read-definition';
import { element, writeXml } from '../soap/xml/writer';

/** Standards publish their WSDLs with no service, and a client can call only what has an address. */
export function withPorts(wsdl: string, { bindings, documents }: Definition, endpoint: string): string {
  if (bindings.some(({ ports }) => ports.some(({ address }) => address))) return wsdl;
  const { root } = readDefinitionXml(wsdl);
  if (root?.local !== 'definitions') return wsdl;
  const ports = bindings.map((binding) => {
    const home = documents.find((each) =>
      childrenNamed(each.root, 'binding').some((node) => attribute(node, 'name') === binding.name),
    );
    const soap = binding.soapVersion === '1.1' ? namespaces.wsdlSoap11 : namespaces.wsdlSoap12;
    return element(
      qname(root.namespace, 'port'),
      { name: binding.name, binding: qname(attribute(home?.root ?? root, 'targetNamespace') ?? '', binding.name) },
      [element(qname(soap, 'address'), { location: endpoint })],
    );
  });
  const service = writeXml(element(qname(root.namespace, 'service'), { name: 'MockService' }, ports), {
    scope: root.scope,
    margin: childMargin(root),
  });
  return applyEdits(root.source.text, [insertChild(root, root.children.at(-1), service)]);
}

/** The document with an import of SOAP encoding in each schema that uses it without one, as ATL Server's do. */
export function withEncodingImports(root: XmlElement): XmlElement {
  const { text } = root.source;
  const edits = inlineSchemas(root).flatMap((schema) => {
    const isUsed = [...schema.scope].some(
      ([prefix, namespace]) =>
        namespace === namespaces.encoding11 && [`"${prefix}:`, `'${prefix}:`].some((use) => text.includes(use)),
    );
    if (!isUsed) return [];
    const known = [
      attribute(schema, 'targetNamespace'),
      ...childrenNamed(schema, 'import').map((each) => attribute(each, 'namespace')),
    ];
    if (known.includes(namespaces.encoding11)) return [];
    const node = element(qname(schema.namespace, 'import'), { namespace: namespaces.encoding11 });
    return insertChild(schema, undefined, writeXml(node, { scope: schema.scope }));
  });
  if (edits.length === 0) return root;
  return readDefinitionXml(applyEdits(text, edits)).root ?? root;
}
