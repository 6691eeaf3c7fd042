import { remember } from '#shared/collections';
import { applyEdits, removeElement, setAttributes, type TextEdit } from '../xml/edits';
import { attribute, type XmlElement } from '../xml/element';
import { outerXml } from '../xml/fragment';
import { namespaces, qname, type QName } from '../xml/names';
import { readDefinitionXml } from '../xml/read-definition';
import { element, markup, writeXml, type XmlNode } from '../xml/writer';
import type { SchemaSet } from '../xsd/schema-set';
import { standardSchema } from '../xsd/standard-schemas';

export const bundleEntry = 'lather:entry';

const xsd = (local: string): QName => qname(namespaces.xsd, local);

/**
 * A definition's schemas as documents that libxml2 can compile together, by made-up address. It imports a
 * namespace only once, so each gets one document that includes all of that namespace's schemas.
 */
export function bundleSchemas(schemas: SchemaSet): Map<string, string> {
  const files = new Map<string, string>();
  const { documents } = schemas.index();
  const roots = [...new Set(documents.map(({ root }) => root))];
  const addressOf = (root: XmlElement): string => `lather:schema-${roots.indexOf(root)}`;
  const namespaceAddresses = new Map<string, string>();
  const members = new Map<string, XmlElement[]>();

  const redefined = new Set(
    roots.flatMap((root) => root.children.filter(({ local }) => local === 'redefine').map(schemas.follow)),
  );
  for (const { root, targetNamespace, chameleon } of documents) {
    if (!chameleon && !redefined.has(root)) remember(members, targetNamespace, () => []).push(root);
  }

  const importOf = (namespace: string, scope?: XmlElement['scope']): string => {
    const standard = members.has(namespace) ? undefined : standardSchema(namespace);
    if (!standard && !members.has(namespace)) return '';
    const schemaLocation = remember(namespaceAddresses, namespace, () => `lather:namespace-${namespaceAddresses.size}`);
    if (standard) files.set(schemaLocation, standard);
    return writeXml(element(xsd('import'), { namespace: namespace || undefined, schemaLocation }), { scope });
  };

  for (const root of roots) {
    const alone = readDefinitionXml(outerXml(root, true)).root ?? root;
    const own = attribute(root, 'targetNamespace') ?? '';
    // Schemas in a WSDL often use a namespace without importing it.
    const used = new Set([
      ...root.scope.values(),
      ...root.children.flatMap((node) => (node.local === 'import' ? (attribute(node, 'namespace') ?? '') : [])),
    ]);
    const wanted = [...used].filter(
      (namespace) => namespace !== own && (namespace !== namespaces.xml || alone.source.text.includes('xml:')),
    );
    const edits: TextEdit[] = [
      {
        start: alone.contentStart,
        end: alone.contentStart,
        text: wanted.map((each) => importOf(each, root.scope)).join(''),
      },
    ];
    alone.children.forEach((node, index) => {
      if (!['import', 'include', 'redefine'].includes(node.local)) return;
      const original = root.children[index];
      const target = original && node.local !== 'import' ? schemas.follow(original) : undefined;
      if (target) edits.push(...setAttributes(node, [[qname('', 'schemaLocation'), addressOf(target)]]));
      else edits.push(removeElement(node));
    });
    files.set(addressOf(root), alone.children.length > 0 ? applyEdits(alone.source.text, edits) : alone.source.text);
  }

  const schema = (targetNamespace: string, children: XmlNode[]): string =>
    writeXml(element(xsd('schema'), { targetNamespace: targetNamespace || undefined }, children));
  const imports = [...members.keys()].map((namespace) => markup(importOf(namespace)));
  for (const [namespace, included] of members) {
    files.set(
      namespaceAddresses.get(namespace) ?? '',
      schema(
        namespace,
        included.map((root) => element(xsd('include'), { schemaLocation: addressOf(root) })),
      ),
    );
  }
  files.set(bundleEntry, schema('urn:lather:entry', imports));
  return files;
}
