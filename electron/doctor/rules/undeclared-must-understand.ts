import type { Rule } from '../rule';
import { undeclaredMandatory } from './ignored-must-understand';

export const undeclaredMustUnderstand: Rule = {
  name: 'undeclared-must-understand',
  title: 'A mandatory header is not in the contract',
  breaks: ['ASMX', 'Axis', 'JAX-WS'],
  reproducedOn: 'Axis',
  inMessage: (examined) =>
    undeclaredMandatory(examined).map((at) => ({
      at,
      message: `${at.local} has mustUnderstand, but the contract does not declare it. A service that does not know it must answer with a fault.`,
    })),
};
