import { plural, shorten } from './text';
import type { Check, Comparison } from './workspace/checks';

/** What a comparison asks for, to stand after "is" or under "Expected". */
export function describeComparison(is: Comparison, value = ''): string {
  if (is === 'count') return /^\d+$/.test(value) ? plural(Number(value), 'item') : `${value} items`;
  const words: Partial<Record<Comparison, string>> = {
    equals: `"${value}"`,
    differs: `not "${value}"`,
    'less-than': `less than ${value}`,
    'at-most': `at most ${value}`,
    'greater-than': `greater than ${value}`,
    'at-least': `at least ${value}`,
    contains: `a text that contains "${value}"`,
    matches: `a text that matches ${value}`,
  };
  return words[is] ?? is;
}

const oneLine = (text: string): string => shorten(text.trim().replace(/\s+/g, ' '), 80);

/** The check's own name, or else what it asks for. */
export function checkName(check: Check): string {
  if (check.name?.trim()) return check.name;
  switch (check.type) {
    case 'no-fault':
      return 'Not a fault';
    case 'fault':
      return oneLine(`A fault${check.code ? ` ${check.code}` : ''}${check.text ? ` that says "${check.text}"` : ''}`);
    case 'valid':
      return 'Valid against the contract';
    case 'status':
      return `Status is ${check.not ? 'not ' : ''}${check.codes}`;
    case 'header':
      return oneLine(`Header ${check.header} is ${describeComparison(check.is, check.value)}`);
    case 'time':
      return `Answers within ${check.milliseconds} ms`;
    case 'contains':
      return oneLine(`${check.not ? 'Does not contain' : 'Contains'} "${check.text}"`);
    case 'matches':
      return oneLine(`${check.not ? 'Does not match' : 'Matches'} ${check.pattern}`);
    case 'value':
      return oneLine(
        `${check.path || (check.from === 'fault' ? 'The detail' : 'The response')} ${check.is === 'count' ? 'has' : 'is'} ${describeComparison(check.is, check.value)}`,
      );
    case 'xpath':
    case 'xquery':
      return oneLine(
        `${check.type === 'xpath' ? 'XPath' : 'XQuery'} ${check.expression.replace(/declare namespace [^;]*;/g, '')}`,
      );
    case 'signature':
      return check.trusted ? 'Signed by a trusted signer' : 'Signature is valid';
    case 'snapshot':
      return 'Matches the snapshot';
    case 'script':
      return 'Script';
    case 'unconverted':
      return 'Not converted';
  }
}
