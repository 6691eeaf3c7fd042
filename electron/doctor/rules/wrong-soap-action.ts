import { actionsOf, withAction } from '../action';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

/** An empty action in the contract allows any action, such as the one that WS-Addressing supplies. */
function wrongAction(examined: ExaminedMessage): { sent: string; expected: string } | undefined {
  const { sent, expected } = actionsOf(examined) ?? {};
  return sent !== undefined && expected && sent !== expected ? { sent, expected } : undefined;
}

export const wrongSoapAction: Rule = {
  name: 'wrong-soap-action',
  title: "The action is not the contract's",
  breaks: ['ASMX', 'WCF', 'ATL Server', 'SOAP::Lite'],
  reproducedOn: 'ASMX',
  inMessage(examined) {
    const wrong = wrongAction(examined);
    return wrong
      ? [
          {
            message: `The action is "${wrong.sent}", but the contract has "${wrong.expected}". Stacks that dispatch on it refuse the call.`,
          },
        ]
      : [];
  },
  repair: {
    does: "Sends the contract's action",
    apply(examined) {
      const wrong = wrongAction(examined);
      return wrong ? withAction(examined, wrong.expected) : {};
    },
  },
};
