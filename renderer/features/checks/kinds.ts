import type { Check, Comparison } from '#shared/workspace/checks';

export const kindTitles: Record<Check['type'], string> = {
  'no-fault': 'Not a fault',
  fault: 'A fault',
  valid: 'Valid against the contract',
  value: 'A value',
  snapshot: 'Snapshot',
  contains: 'Contains text',
  matches: 'Matches a pattern',
  xpath: 'XPath',
  xquery: 'XQuery',
  script: 'Script',
  groovy: 'Groovy',
  status: 'HTTP status',
  header: 'HTTP header',
  time: 'Response time',
  signature: 'Signature is valid',
  unconverted: 'Not converted',
};

/** The initial value of each type of check, grouped as in the "Add check" menu. */
export const blankChecks: Check[][] = [
  [{ type: 'no-fault' }, { type: 'fault' }, { type: 'valid' }, { type: 'signature' }],
  [
    { type: 'value', path: '', is: 'equals', value: '' },
    { type: 'snapshot' },
    { type: 'contains', text: '' },
    { type: 'matches', pattern: '' },
  ],
  [
    { type: 'xpath', expression: '' },
    { type: 'xquery', expression: '' },
    { type: 'script', script: '' },
  ],
  [
    { type: 'status', codes: '200' },
    { type: 'header', header: 'Content-Type', is: 'contains', value: 'xml' },
    { type: 'time', milliseconds: 1000 },
  ],
];

export const comparisonTitles: Record<Comparison, string> = {
  equals: 'equals',
  differs: 'differs from',
  'less-than': 'is less than',
  'at-most': 'is at most',
  'greater-than': 'is greater than',
  'at-least': 'is at least',
  contains: 'contains',
  matches: 'matches',
  count: 'has a count of',
  nil: 'is nil',
  empty: 'is empty',
  absent: 'is absent',
  present: 'is present',
};
