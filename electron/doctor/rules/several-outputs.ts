import { listOf } from '#shared/text';
import type { Rule } from '../rule';

export const severalOutputs: Rule = {
  name: 'several-outputs',
  title: 'An rpc response has several output parameters',
  breaks: ['Apache SOAP'],
  inMessage({ direction, message: { encoded, fault, values } }) {
    const [first, ...others] = [...values.fields].filter(([name]) => !/^[@#]/.test(name));
    if (direction !== 'response' || !encoded || fault || !first || others.length === 0) return [];
    const otherNames = others.map(([name]) => name);
    const message =
      `There are ${others.length + 1} output parameters. Apache SOAP takes ${first[0]} as the return value, whatever its name, ` +
      `and gives ${listOf(otherNames, 'and', 3)} only through getParams().`;
    return [{ at: others[0]?.[1].element, message, severity: 'info' }];
  },
};
