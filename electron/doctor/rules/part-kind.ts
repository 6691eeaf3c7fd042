import { attribute, type XmlElement } from '../../soap/xml/element';
import { boundMessages, onceFor, type BoundMessage } from '../bindings';
import type { Rule } from '../rule';

const partOfWrongKind = ({ style, encoded, parts }: BoundMessage): XmlElement | undefined =>
  encoded ? undefined : parts.find((part) => attribute(part, style === 'rpc' ? 'element' : 'type') !== undefined);

export const partKind: Rule = {
  name: 'part-kind',
  title: 'A part has a type in document style, or an element in rpc style (WS-I R2204, R2203)',
  breaks: ['JAX-WS', 'WCF'],
  inContract: (definition) =>
    (['document', 'rpc'] as const).flatMap((style) =>
      onceFor(
        boundMessages(definition).filter((each) => each.style === style && partOfWrongKind(each)),
        partOfWrongKind,
        (names) =>
          `A part of ${names} is given by ${style === 'rpc' ? 'an element' : 'a type'} in ${style} style. Stacks disagree on what then stands in the Body.`,
      ),
    ),
};
