import type { Rule } from '../rule';

export const danglingReference: Rule = {
  name: 'dangling-reference',
  title: 'A reference leads nowhere',
  breaks: ['every stack'],
  reproducedOn: 'PHP',
};
