import type { Rule } from '../rule';

export const missingElement: Rule = {
  name: 'missing-element',
  title: 'A required element is missing',
  breaks: ['gSOAP', 'Spyne', 'ASMX, which reads 0 or null'],
  reproducedOn: 'ASMX',
  fromValidation: true,
};
