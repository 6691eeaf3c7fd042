import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

const isFaultWithSuccessStatus = ({ http, message }: ExaminedMessage): boolean =>
  message.fault !== undefined && (http?.status ?? 500) < 400;

export const faultStatus: Rule = {
  name: 'fault-status',
  title: 'A fault comes with a status of success (WS-I R1126)',
  breaks: ['clients that look for a fault only under 500'],
  inMessage: (examined) =>
    isFaultWithSuccessStatus(examined)
      ? [
          {
            at: examined.message.fault?.element,
            message: `The fault came with status ${examined.http?.status}. A client that goes by the status takes it for a result.`,
          },
        ]
      : [],
  repair: {
    does: 'Sends the fault with status 500',
    apply: (examined) => (isFaultWithSuccessStatus(examined) ? { status: 500 } : {}),
  },
};
