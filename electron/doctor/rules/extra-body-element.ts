import type { Rule } from '../rule';

export const extraBodyElement: Rule = {
  name: 'extra-body-element',
  title: 'The Body has more than one element (WS-I R9981)',
  breaks: ['ASMX', 'JAX-WS'],
};
