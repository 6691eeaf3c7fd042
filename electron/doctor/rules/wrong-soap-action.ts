import { actionsOf, withAction } from '../action';
import type { Rule } from '../rule';
import type { Specimen } from '../specimen';

/** A contract with an empty action leaves it free, and WS-Addressing then fills it. */
function wrongAction(specimen: Specimen): { sent: string; expected: string } | undefined {
  const { sent, expected } = actionsOf(specimen) ?? {};
  return sent !== undefined && expected && sent !== expected ? { sent, expected } : undefined;
}

export const wrongSoapAction: Rule = {
  name: 'wrong-soap-action',
  title: "The action is not the contract's",
  breaks: ['ASMX', 'WCF', 'ATL Server', 'SOAP::Lite'],
  reproducedOn: 'ASMX',
  inMessage(specimen) {
    const wrong = wrongAction(specimen);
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
    apply(specimen) {
      const wrong = wrongAction(specimen);
      return wrong ? withAction(specimen, wrong.expected) : {};
    },
  },
};
