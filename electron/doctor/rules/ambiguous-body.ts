import { attribute, resolveName } from '../../soap/xml/element';
import { clark } from '../../soap/xml/names';
import { boundMessages, onceFor, type BoundMessage } from '../bindings';
import type { Rule } from '../rule';

/** The inputs that have the key of an earlier one in their binding. */
export function repeatsIn(
  messages: readonly BoundMessage[],
  keyOf: (message: BoundMessage) => string | undefined,
): BoundMessage[] {
  const seen = new Set<string>();
  const repeats: BoundMessage[] = [];
  for (const message of messages) {
    const key = message.direction === 'input' ? keyOf(message) : undefined;
    if (key === undefined) continue;
    const scoped = `${message.binding.source.file} ${message.binding.start} ${key}`;
    if (seen.has(scoped)) repeats.push(message);
    seen.add(scoped);
  }
  return repeats;
}

function firstElement({ style, parts: [part] }: BoundMessage): string | undefined {
  if (style === 'rpc') return undefined;
  const name = part && resolveName(part.scope, attribute(part, 'element') ?? attribute(part, 'name') ?? '');
  return name ? clark(name) : '';
}

export const ambiguousBody: Rule = {
  name: 'ambiguous-body',
  title: 'Two operations have the same Body (WS-I R2710)',
  breaks: ['servers that dispatch on the Body, such as JAX-WS and PHP'],
  inContract: (definition) =>
    onceFor(
      repeatsIn(boundMessages(definition), firstElement),
      ({ operation }) => operation,
      (names) =>
        `The request of ${names} looks the same as another operation's. A server that dispatches on the Body calls the wrong one.`,
    ),
};
