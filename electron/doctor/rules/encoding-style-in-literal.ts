import { encodingStyleOf } from '../../soap/message/instance';
import { setAttributes } from '../../soap/xml/edits';
import type { XmlElement } from '../../soap/xml/element';
import { qname } from '../../soap/xml/names';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

function elementsWithEncodingStyle({ message: { operation, encoded, envelope } }: ExaminedMessage): XmlElement[] {
  const { root, body } = envelope;
  return operation && !encoded && body ? [root, body, ...body.children].filter((each) => encodingStyleOf(each)) : [];
}

export const encodingStyleInLiteral: Rule = {
  name: 'encoding-style-in-literal',
  title: 'A literal message names an encodingStyle (WS-I R1005, R1006)',
  breaks: ['any validating stack'],
  inMessage: (examined) =>
    elementsWithEncodingStyle(examined)
      .slice(0, 1)
      .map((at) => ({
        at,
        message: `${at.local} names an encodingStyle, but the contract is literal. The sender may be writing SOAP encoding, which the schema does not allow.`,
      })),
  repair: {
    does: 'Removes the attribute',
    apply: (examined) => ({
      edits: elementsWithEncodingStyle(examined).flatMap((each) =>
        setAttributes(each, [[qname(examined.message.envelope.root.namespace, 'encodingStyle'), undefined]]),
      ),
    }),
  },
};
