import type { Rule } from '../rule';

export const textBeforeDeclaration: Rule = {
  name: 'text-before-declaration',
  title: 'Something stands before the XML',
  breaks: ['Axis', 'ASMX', 'JAX-WS'],
  reproducedOn: 'Axis',
  repair: {
    does: 'Removes what stands before the XML',
    apply: ({ message, readFindings }) =>
      readFindings.some(({ rule }) => rule === 'text-before-declaration')
        ? { edits: [{ start: 0, end: message.envelope.source.text.indexOf('<'), text: '' }] }
        : {},
  },
};
