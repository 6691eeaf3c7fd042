import { inlineSchemas, isWsdlRoot } from '../../soap/wsdl/documents';
import { attribute, descendants, resolveName } from '../../soap/xml/element';
import { isSchemaNamespace } from '../../soap/xml/names';
import type { Rule } from '../rule';

export const datasetSchema: Rule = {
  name: 'dataset-schema',
  title: 'A .NET DataSet refers to xsd:schema',
  breaks: ['JAX-WS', 'CXF'],
  inContract({ documents }) {
    for (const { root, source } of documents) {
      // Looking at the text first saves parsing every component of a large schema.
      if (!/ref\s*=\s*["'][\w.-]*:?schema["']/.test(source.text)) continue;
      const schemas = isWsdlRoot(root) ? inlineSchemas(root) : [root];
      for (const at of schemas.flatMap((schema) => [...descendants(schema)])) {
        const name = resolveName(at.scope, attribute(at, 'ref') ?? '');
        if (name?.local === 'schema' && isSchemaNamespace(name.namespace))
          return [
            {
              at,
              message:
                "A DataSet's schema comes only at run time. Java generators stop at this reference, and other clients get raw XML.",
            },
          ];
      }
    }
    return [];
  },
};
