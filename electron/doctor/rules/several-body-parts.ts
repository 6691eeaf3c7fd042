import { boundMessages, onceFor } from '../bindings';
import type { Rule } from '../rule';

export const severalBodyParts: Rule = {
  name: 'several-body-parts',
  title: 'A document/literal message has several parts in the Body (WS-I R2210)',
  breaks: ['JAX-WS', 'Axis2'],
  inContract: (definition) =>
    onceFor(
      boundMessages(definition).filter(
        ({ style, encoded, parts }) => style === 'document' && !encoded && parts.length > 1,
      ),
      ({ parts }) => parts[1],
      (names) =>
        `Several parts go in the Body of ${names}. In document style, many stacks send or read only the first.`,
    ),
};
