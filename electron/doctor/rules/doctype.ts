import type { Rule } from '../rule';

export const doctype: Rule = {
  name: 'doctype',
  title: 'The message has a document type declaration (WS-I R1008)',
  breaks: ['Axis', 'PHP', 'WCF'],
  reproducedOn: 'PHP',
};
