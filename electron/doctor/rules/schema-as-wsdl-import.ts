import { parseUrl } from '#shared/http';
import { attribute, childrenNamed } from '../../soap/xml/element';
import type { Rule } from '../rule';

export const schemaAsWsdlImport: Rule = {
  name: 'schema-as-wsdl-import',
  title: 'A schema is brought in with wsdl:import (WS-I R2001)',
  breaks: ['PHP', 'node-soap', 'strict generators'],
  inContract: ({ documents }) =>
    documents.flatMap(({ root, base }) =>
      childrenNamed(root.local === 'definitions' ? root : undefined, 'import', root.namespace)
        .filter((each) => {
          const address = parseUrl(attribute(each, 'location') ?? '', base)?.href;
          return documents.some((other) => other.address === address && other.root.local === 'schema');
        })
        .map((at) => ({
          at,
          message: `${attribute(at, 'location')} is a schema, but wsdl:import brings it in. It belongs in an xsd:import under types.`,
        })),
    ),
};
