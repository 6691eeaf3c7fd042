import { elementAt } from '../../soap/xml/element';
import type { Rule } from '../rule';
import type { Specimen } from '../specimen';

function instructionsIn({ message: { envelope } }: Specimen): RegExpExecArray[] {
  const { text } = envelope.source;
  const found = /<\?(?!xml\s)/.test(text)
    ? text.matchAll(/<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?(?!xml\s)([^\s?]+).*?(?:\?>|$)/gs)
    : [];
  return Array.from(found).filter(([, target]) => target);
}

export const processingInstruction: Rule = {
  name: 'processing-instruction',
  title: 'The message has a processing instruction (WS-I R1009)',
  breaks: ['Axis'],
  reproducedOn: 'Axis',
  inMessage: (specimen) =>
    instructionsIn(specimen)
      .slice(0, 1)
      .map(({ 1: target, index }) => ({
        at: elementAt(specimen.message.envelope.root, index),
        message: `The message has the processing instruction ${target}. SOAP forbids them.`,
      })),
  repair: {
    does: 'Removes the processing instruction',
    apply: (specimen) => ({
      edits: instructionsIn(specimen).map(({ 0: whole, index }) => ({
        start: index,
        end: index + whole.length,
        text: '',
      })),
    }),
  },
};
