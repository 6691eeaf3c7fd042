import type { Rule } from '../rule';

export const invalidValue: Rule = {
  name: 'invalid-value',
  title: 'A number or boolean is empty or malformed',
  breaks: ['ASMX', 'PHP', 'JAX-WS, which reads 0'],
  reproducedOn: 'ASMX',
};
