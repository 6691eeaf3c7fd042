import { actionsOf, unquoted, withAction } from '../action';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

/** The action that should have been sent, if none was. SOAP 1.2 may go without one that the contract does not give. */
function missingAction(examined: ExaminedMessage): string | undefined {
  const actions = actionsOf(examined);
  if (!actions || actions.sent !== undefined) return undefined;
  if (examined.message.envelope.version === '1.1') return actions.expected ?? '';
  return actions.expected || unquoted(actions.header ?? '') || undefined;
}

export const missingSoapAction: Rule = {
  name: 'missing-soap-action',
  title: 'There is no action, or it is in the wrong place',
  breaks: ['WCF', 'ATL Server', 'Axis in a servlet container'],
  inMessage(examined) {
    if (missingAction(examined) === undefined) return [];
    if (examined.message.envelope.version === '1.1')
      return [{ message: 'There is no SOAPAction header. SOAP 1.1 requires one, if only as "".' }];
    const misplaced = actionsOf(examined)?.header !== undefined;
    return misplaced
      ? [{ message: 'The action is in SOAPAction. SOAP 1.2 has it in the Content-Type, and ignores that header.' }]
      : [
          {
            message:
              "The Content-Type lacks the contract's action. SOAP 1.2 allows that, but some stacks dispatch on it.",
            severity: 'info',
          },
        ];
  },
  repair: {
    does: 'Adds the action where the version of SOAP has it',
    apply(examined) {
      const action = missingAction(examined);
      return action === undefined ? {} : withAction(examined, action);
    },
  },
};
