import type { Rule } from '../rule';
import type { Specimen } from '../specimen';

const isMisfiled = ({ http, message }: Specimen): boolean => message.fault !== undefined && (http?.status ?? 500) < 400;

export const faultStatus: Rule = {
  name: 'fault-status',
  title: 'A fault comes with a status of success (WS-I R1126)',
  breaks: ['clients that look for a fault only under 500'],
  inMessage: (specimen) =>
    isMisfiled(specimen)
      ? [
          {
            at: specimen.message.fault?.element,
            message: `The fault came with status ${specimen.http?.status}. A client that goes by the status takes it for a result.`,
          },
        ]
      : [],
  repair: {
    does: 'Sends the fault with status 500',
    apply: (specimen) => (isMisfiled(specimen) ? { status: 500 } : {}),
  },
};
