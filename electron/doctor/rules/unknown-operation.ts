import type { Rule } from '../rule';

export const unknownOperation: Rule = {
  name: 'unknown-operation',
  title: 'The contract has no such message',
  breaks: ['every stack'],
  reproducedOn: 'Axis',
  fromValidation: true,
};
