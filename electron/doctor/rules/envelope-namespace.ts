import type { Rule } from '../rule';

export const envelopeNamespace: Rule = {
  name: 'envelope-namespace',
  title: "The Envelope is in neither version's namespace",
  breaks: ['every stack'],
  reproducedOn: 'PHP',
};
