import { elementAt } from '../../soap/xml/element';
import type { Rule } from '../rule';
import { processingInstructionsIn } from '../../soap/xml/scan';

export const processingInstruction: Rule = {
  name: 'processing-instruction',
  title: 'The message has a processing instruction (WS-I R1009)',
  breaks: ['Axis'],
  reproducedOn: 'Axis',
  inMessage: (examined) =>
    processingInstructionsIn(examined.message.envelope.source.text)
      .slice(0, 1)
      .map(({ text: target, start }) => ({
        at: elementAt(examined.message.envelope.root, start),
        message: `The message has the processing instruction ${target}. SOAP forbids them.`,
      })),
  repair: {
    does: 'Removes the processing instruction',
    apply: (examined) => ({
      edits: processingInstructionsIn(examined.message.envelope.source.text).map(({ start, end }) => ({
        start,
        end,
        text: '',
      })),
    }),
  },
};
