import { documentAt } from '../soap/wsdl/addresses';
import { relocate } from '../soap/wsdl/relocate';
import { inlineSchemas, isWsdlRoot, resolveLocation } from '../soap/wsdl/documents';
import type { Definition } from '../soap/wsdl/model';
import { attribute } from '../soap/xml/element';
import { namespaces } from '../soap/xml/names';
import { publishedSchema } from '../soap/xsd/standard-schemas';
import { withEncodingImports, withPorts } from './complete-wsdl';

/**
 * The document that a query asks for: `wsdl`, then `wsdl=N` and `xsd=N` for its imports, and `xsd=NAMESPACE` for a
 * well-known schema that the definition does not hold. `tail` goes after the query of every import.
 */
export function publishedDocument(
  definition: Definition,
  wanted: string,
  endpoint: string,
  tail: string,
): string | undefined {
  const { documents } = definition;
  if (!/^\d*$/.test(wanted)) return publishedSchema(wanted);
  const document = documents[Number(wanted)];
  if (!document) return undefined;

  const isDefined = (namespace: string): boolean =>
    documents.some(({ root }) => inlineSchemas(root).some((each) => attribute(each, 'targetNamespace') === namespace));
  const text = relocate(withEncodingImports(document.root), {
    address: () => endpoint,
    location: (written, namespace) => {
      const found = written && documentAt(documents, resolveLocation(written, document.base));
      if (found) {
        const index = documents.indexOf(found);
        const kind = isWsdlRoot(found.root) ? 'wsdl' : 'xsd';
        const query = index > 0 ? `${kind}=${index}` : kind;
        return `${endpoint}?${query}${tail}`;
      }
      // If the import has no location, zeep fetches the schema of SOAP encoding from the internet.
      const isWanted = written !== undefined || (namespace === namespaces.encoding11 && !isDefined(namespace));
      return isWanted && publishedSchema(namespace)
        ? `${endpoint}?xsd=${encodeURIComponent(namespace)}${tail}`
        : undefined;
    },
  });
  return document === documents[0] ? withPorts(text, definition, endpoint) : text;
}
