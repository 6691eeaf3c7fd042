import { boundMessages, onceFor } from '../bindings';
import type { Rule } from '../rule';

export const mixedStyles: Rule = {
  name: 'mixed-styles',
  title: 'A binding mixes rpc and document style (WS-I R2705)',
  breaks: ['JAX-WS'],
  inContract(definition) {
    const all = boundMessages(definition);
    const firstStyle = new Map([...all].reverse().map(({ binding, style }) => [binding, style]));
    return onceFor(
      all.filter(({ binding, style }) => firstStyle.get(binding) !== style),
      ({ operation }) => operation,
      (names) =>
        `The style of ${names} differs from the rest of the binding. Generators that keep one style for each port refuse it.`,
    );
  },
};
