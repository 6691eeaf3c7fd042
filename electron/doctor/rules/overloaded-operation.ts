import { boundMessages, onceFor } from '../bindings';
import type { Rule } from '../rule';
import { repeatsIn } from './ambiguous-body';

export const overloadedOperation: Rule = {
  name: 'overloaded-operation',
  title: 'Two operations have one name (WS-I R2304)',
  breaks: ['JAX-WS', 'zeep', 'PHP', 'node-soap'],
  inContract: (definition) =>
    onceFor(
      repeatsIn(boundMessages(definition), ({ name }) => name),
      ({ operation }) => operation,
      (names) => `A binding has more than one ${names}. Most clients keep only one of them, or refuse the WSDL.`,
    ),
};
