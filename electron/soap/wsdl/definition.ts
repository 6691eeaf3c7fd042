import type { Finding } from '#shared/findings';
import { defaultLimits, type Limits } from '#shared/limits';
import { report } from '../xml/element';
import { namespaces } from '../xml/names';
import { documentationOf } from '../xsd/references';
import { isSchemaRoot } from '../xsd/schema-index';
import { SchemaSet } from '../xsd/schema-set';
import { Components, nameOf } from './components';
import { inlineSchemas, isWsdlRoot, loadDocuments, type DocumentSource } from './documents';
import { unpackingMetadata } from './metadata';
import type { Definition } from './model';
import { portReader } from './port-address';
import { readWsdl11 } from './wsdl11';
import { readWsdl20 } from './wsdl20';

export async function loadDefinition(
  address: string,
  source: DocumentSource,
  limits: Limits = defaultLimits,
): Promise<Definition> {
  const unpacking = await unpackingMetadata(address, source, limits);
  const { documents, missingImports, targets } = await loadDocuments(address, unpacking, limits);
  const wsdlRoots = documents.map((document) => document.root).filter(isWsdlRoot);
  // Schemas that other schemas refer to are reached through them, which is what gives a chameleon its namespace.
  const imported = [...targets].filter(([node]) => node.parent && !isSchemaRoot(node.parent)).map(([, root]) => root);
  const schemas = new SchemaSet([...wsdlRoots.flatMap(inlineSchemas), ...imported], (reference) =>
    targets.get(reference),
  );

  const components = new Components(wsdlRoots);
  const [root] = wsdlRoots;
  const version2 = root?.local === 'description';
  if (root && !version2 && root.namespace !== namespaces.wsdl11) {
    report(
      root,
      'wrong-namespace',
      'warning',
      `<${root.name}> is not in the WSDL namespace ${namespaces.wsdl11}. Lather reads it as if it were.`,
    );
  }
  const readBindings = version2 ? readWsdl20 : readWsdl11;
  const [service] = components.all('service');
  return {
    name: (service && nameOf(service)) || (root && nameOf(root)) || 'Service',
    documentation: documentationOf(service) ?? documentationOf(root),
    documents,
    missingImports,
    schemas,
    ...readBindings(components, schemas, portReader(documents)),
  };
}

/** What has been tolerated so far. It grows as more of the definition is resolved. */
export function problemsOf(definition: Definition): Finding[] {
  return definition.documents.flatMap(({ source }) => [...source.findings].sort((a, b) => a.line - b.line));
}
