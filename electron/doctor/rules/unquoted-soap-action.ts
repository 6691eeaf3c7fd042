import { actionsOf, withAction } from '../action';
import type { Rule } from '../rule';
import type { Specimen } from '../specimen';

function bareAction(specimen: Specimen): string | undefined {
  const header = specimen.message.envelope.version === '1.1' ? actionsOf(specimen)?.header?.trim() : undefined;
  return header === undefined || /^".*"$/s.test(header) ? undefined : header;
}

export const unquotedSoapAction: Rule = {
  name: 'unquoted-soap-action',
  title: 'SOAPAction is not in quotes (WS-I R1109)',
  breaks: ['strict gateways'],
  inMessage: (specimen) =>
    bareAction(specimen) === undefined
      ? []
      : [
          {
            message:
              'SOAPAction is not in quotes. WS-I requires them, and a stack that compares the header as it is finds no match.',
          },
        ],
  repair: {
    does: 'Puts the action in quotes',
    apply(specimen) {
      const action = bareAction(specimen);
      return action === undefined ? {} : withAction(specimen, action);
    },
  },
};
