import { actionsOf, withAction } from '../action';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

function bareAction(examined: ExaminedMessage): string | undefined {
  const header = examined.message.envelope.version === '1.1' ? actionsOf(examined)?.header?.trim() : undefined;
  return header === undefined || /^".*"$/s.test(header) ? undefined : header;
}

export const unquotedSoapAction: Rule = {
  name: 'unquoted-soap-action',
  title: 'SOAPAction is not in quotes (WS-I R1109)',
  breaks: ['strict gateways'],
  inMessage: (examined) =>
    bareAction(examined) === undefined
      ? []
      : [
          {
            message:
              'SOAPAction is not in quotes. WS-I requires them, and a stack that compares the header as it is finds no match.',
          },
        ],
  repair: {
    does: 'Puts the action in quotes',
    apply(examined) {
      const action = bareAction(examined);
      return action === undefined ? {} : withAction(examined, action);
    },
  },
};
