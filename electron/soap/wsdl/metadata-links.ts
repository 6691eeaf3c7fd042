// The sections of metadata import each other by namespace alone. This gives each import the location of its section.
import { applyEdits, insertChild, setAttributes, type TextEdit } from '../xml/edits';
import { attribute, child, type XmlElement } from '../xml/element';
import { namespaces, qname } from '../xml/names';
import { withUtf8Declaration } from '../xml/scan';
import { element, writeXml, type ElementNode } from '../xml/writer';
import { resolveLocation } from './addresses';
import type { FetchedDocument } from './documents';
import { importsIn, locationAttributeOf } from './relocate';

/** A WSDL or a schema of the metadata. It has either `root` and `fetched`, or the `failure` to load it. */
export interface Part {
  address: string;
  identifier: string;
  namespace: string;
  isSchema: boolean;
  root?: XmlElement;
  fetched?: FetchedDocument;
  failure?: unknown;
}

const baseOf = (part: Part): string => part.fetched?.base ?? part.address;

/** Between sections of one document the location is relative, so that it does not depend on where that document is. */
function locationOf(target: Part, from: Part): string {
  const query = /\?section=\d+$/.exec(target.address)?.[0];
  return query && resolveLocation(query, baseOf(from)) === target.address ? query : target.address;
}

function targetOf(node: XmlElement, from: Part, parts: readonly Part[]): Part | undefined {
  const name = locationAttributeOf(node);
  const written = attribute(node, name)?.trim();
  const address = written && resolveLocation(written, baseOf(from));
  const others = parts.filter((part) => part !== from);
  const namespace = node.local === 'import' ? (attribute(node, 'namespace') ?? '') : from.namespace;
  const isNamed = (part: Part): boolean =>
    part.address === address || (part.identifier !== part.namespace && [written, address].includes(part.identifier));
  const named = written ? others.find(isNamed) : undefined;
  if (named) return named;
  const fitting = others.filter(
    (part) => part.namespace === namespace && part.isSchema === (name === 'schemaLocation'),
  );
  // A document that was fetched from its own address has real locations, and a redefinition needs the very document.
  const keepsLocation = node.local === 'redefine' || !/\?section=\d+$/.test(from.address);
  return written && keepsLocation ? undefined : fitting[0];
}

/** Has the main WSDL import what nothing else does, and hold the policies. */
function additions(root: XmlElement, main: Part, unreached: readonly Part[], policies: readonly string[]): TextEdit[] {
  const write = (node: ElementNode, parent: XmlElement): string => writeXml(node, { scope: parent.scope, indent: '' });
  const schemaImports = unreached
    .filter(({ isSchema }) => isSchema)
    .map((part) =>
      element(qname(namespaces.xsd, 'import'), {
        ...(part.namespace && { namespace: part.namespace }),
        schemaLocation: locationOf(part, main),
      }),
    );
  const schemas = schemaImports.length > 0 ? [element(qname(namespaces.xsd, 'schema'), [], schemaImports)] : [];
  const added = unreached
    .filter(({ isSchema }) => !isSchema)
    .map((part) =>
      element(qname(root.namespace, 'import'), { namespace: part.namespace, location: locationOf(part, main) }),
    );
  const types = child(root, 'types');
  if (!types && schemas.length > 0) added.push(element(qname(root.namespace, 'types'), [], schemas));

  const xml = [...policies, ...added.map((node) => write(node, root))].join('');
  const before = root.children.findLast(({ local }) => local === 'documentation' || local === 'import');
  return [
    ...(xml ? [insertChild(root, before, xml)] : []),
    ...(types ? schemas.map((schema) => insertChild(types, types.children.at(-1), write(schema, types))) : []),
  ];
}

/** The document of each part that could be loaded, changed so that all of them can be reached from `main`. */
export function linkParts(parts: readonly Part[], main: Part, policies: readonly string[]): Map<Part, FetchedDocument> {
  const linksOf = (part: Part): { node: XmlElement; target: Part }[] =>
    (part.root ? importsIn(part.root) : []).flatMap((node) => {
      const target = targetOf(node, part, parts);
      return target ? [{ node, target }] : [];
    });
  const links = new Map(parts.map((part) => [part, linksOf(part)]));

  const reached = new Set<Part>();
  const reach = (start: Part): void => {
    const found = new Set([start]);
    for (const part of found) {
      reached.add(part);
      for (const { target } of links.get(part) ?? []) if (!reached.has(target)) found.add(target);
    }
  };
  // A schema with no namespace comes last, because another may include it and so give it one.
  const rank = ({ isSchema, namespace }: Part): number => Number(isSchema) + Number(!namespace);
  const unreached: Part[] = [];
  reach(main);
  for (const part of [...parts].sort((a, b) => rank(a) - rank(b))) {
    if (reached.has(part)) continue;
    unreached.push(part);
    reach(part);
  }

  const documents = new Map<Part, FetchedDocument>();
  for (const part of parts) {
    const { root, fetched } = part;
    if (!root || !fetched) continue;
    const edits = (links.get(part) ?? []).flatMap(({ node, target }) =>
      setAttributes(node, [[qname('', locationAttributeOf(node)), locationOf(target, part)]]),
    );
    if (part === main) edits.push(...additions(root, main, unreached, policies));
    const bytes = Buffer.from(withUtf8Declaration(applyEdits(root.source.text, edits)));
    documents.set(part, edits.length > 0 ? { bytes, base: fetched.base } : fetched);
  }
  return documents;
}
