import { plural, shorten } from './text';
import type { Check, CheckOf, Comparison } from './workspace/checks';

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

export function valueLabel({ path, from }: CheckOf<'value'>): string {
  return path || (from === 'fault' ? 'The detail' : 'The response');
}

/** The check's own name, or else what it asks for. */
export function checkName(check: Check): string {
  if (check.name?.trim()) return check.name;
  switch (check.type) {
    case 'no-fault':
      return 'Not a fault';
    case 'fault': {
      const code = check.code ? ` ${check.code}` : '';
      const text = check.text ? ` that says "${check.text}"` : '';
      return oneLine(`A fault${code}${text}`);
    }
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
        `${valueLabel(check)} ${check.is === 'count' ? 'has' : 'is'} ${describeComparison(check.is, check.value)}`,
      );
    case 'json':
    case 'variable': {
      const subject = check.type === 'json' ? check.path || 'The response' : check.variable;
      if (check.not && check.is === 'differs') return oneLine(`${subject} is "${check.value ?? ''}" or absent`);
      const verbs = check.is === 'count' ? ['has', 'does not have'] : ['is', 'is not'];
      return oneLine(`${subject} ${verbs[check.not ? 1 : 0]} ${describeComparison(check.is, check.value)}`);
    }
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
    case 'groovy':
      return 'Groovy';
    case 'unconverted':
      return 'Not converted';
  }
}

/** What a check is about, without what it expects of it. */
function subjectOf(check: Check): unknown[] {
  const comparison = ({ is, value }: { is: Comparison; value?: string }): unknown[] =>
    // A value can contain, match or differ from many things at once.
    is === 'contains' || is === 'matches' || is === 'differs' ? [is, value] : [is];
  switch (check.type) {
    case 'status':
      return check.not ? [check.codes] : [];
    case 'header':
      return [check.header.trim().toLowerCase(), ...comparison(check)];
    case 'value':
      return [check.from ?? 'values', check.path, ...comparison(check)];
    case 'json':
      return [check.path, ...comparison(check)];
    case 'variable':
      return [check.variable, ...comparison(check)];
    case 'contains':
      return [check.text];
    case 'matches':
      return [check.pattern];
    case 'xpath':
    case 'xquery':
      return [check.expression];
    case 'script':
    case 'groovy':
      return [check.script];
    case 'unconverted':
      return [check.reason, check.source];
    default:
      return [];
  }
}

/** Whether a check takes the place of an inherited one: by name if both have one, or else by what it is about. */
export function replacesCheck(inner: Check, outer: Check): boolean {
  if (inner.name && outer.name) return inner.name === outer.name;
  // A disabled check must not also disable an inherited check that expects a different value.
  if (inner.enabled === false && inner.value !== undefined && inner.value !== outer.value) return false;
  return inner.type === outer.type && JSON.stringify(subjectOf(inner)) === JSON.stringify(subjectOf(outer));
}

/** A plain HTTP request inherits only these. The others need a SOAP message. */
export const isForAnyResponse = ({ type }: Check): boolean =>
  !['no-fault', 'fault', 'valid', 'value', 'signature', 'snapshot'].includes(type);
