import type { Check, Comparison } from '#shared/workspace/checks';
import type { StepKind } from '#shared/workspace/step';

export const kindTitles: Record<Check['type'], string> = {
  'no-fault': 'Not a fault',
  fault: 'A fault',
  valid: 'Valid against the contract',
  value: 'A value',
  json: 'A value in JSON',
  variable: 'A variable',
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
const blankChecks: Check[][] = [
  [{ type: 'no-fault' }, { type: 'fault' }, { type: 'valid' }, { type: 'signature' }],
  [
    { type: 'value', path: '', is: 'equals', value: '' },
    { type: 'json', path: '', is: 'equals', value: '' },
    { type: 'variable', variable: '', is: 'equals', value: '' },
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

const notOffered: Partial<Record<StepKind, Check['type'][]>> = {
  soap: ['json'],
  http: ['no-fault', 'fault', 'valid', 'signature', 'value', 'snapshot'],
  callback: ['status', 'snapshot'],
  check: ['snapshot'],
  jump: ['snapshot'],
};

/** The groups of the "Add check" menu for a step of this kind. A folder has no kind, and is offered them all. */
export function blankChecksFor(kind: StepKind | undefined): Check[][] {
  const groups = blankChecks.map((group) => group.filter(({ type }) => !(kind && notOffered[kind]?.includes(type))));
  return groups.filter((group) => group.length > 0);
}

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
