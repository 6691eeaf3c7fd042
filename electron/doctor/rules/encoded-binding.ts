import { boundMessages, onceFor } from '../bindings';
import type { Rule } from '../rule';

export const encodedBinding: Rule = {
  name: 'encoded-binding',
  title: 'A binding uses SOAP encoding (WS-I R2706)',
  breaks: ['JAX-WS', 'CXF', 'Axis2'],
  inContract: (definition) =>
    onceFor(
      boundMessages(definition).filter(({ encoded }) => encoded),
      ({ body }) => body,
      (names) => `SOAP encoding is used by ${names}. Current Java stacks generate no client from such a WSDL.`,
    ),
};
