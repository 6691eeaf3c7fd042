import { attribute } from '../../soap/xml/element';
import { boundMessages, onceFor } from '../bindings';
import type { Rule } from '../rule';

export const rpcWithoutNamespace: Rule = {
  name: 'rpc-without-namespace',
  title: 'An rpc body names no namespace (WS-I R2717)',
  breaks: ['JAX-WS', 'WCF'],
  inContract: (definition) =>
    onceFor(
      boundMessages(definition).filter(({ style, body }) => style === 'rpc' && !attribute(body, 'namespace')),
      ({ body }) => body,
      (names) => `The rpc body of ${names} names no namespace. Some clients then use the WSDL's, and others none.`,
    ),
};
