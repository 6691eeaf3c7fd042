import type { Rule } from '../rule';

export const unexpectedElement: Rule = {
  name: 'unexpected-element',
  title: 'An element is not in the contract',
  breaks: ['Axis', 'gSOAP', 'Spyne'],
  reproducedOn: 'Axis',
};
