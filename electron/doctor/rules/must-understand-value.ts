import { soapName } from '../../soap/message/envelope';
import { setAttributes } from '../../soap/xml/edits';
import { attribute, type XmlElement } from '../../soap/xml/element';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

const name = soapName('1.1', 'mustUnderstand');
const valueOf = (block: XmlElement): string => attribute(block, name.local, name.namespace)?.trim() ?? '';
const spelledOut = ({ message }: ExaminedMessage): XmlElement[] =>
  message.envelope.header?.children.filter((each) => /^(true|false)$/.test(valueOf(each))) ?? [];

export const mustUnderstandValue: Rule = {
  name: 'must-understand-value',
  title: 'mustUnderstand is true or false in SOAP 1.1 (WS-I R1013)',
  breaks: ['Axis2', 'any validating stack'],
  inMessage: (examined) =>
    spelledOut(examined).map((at) => ({
      at,
      message: `mustUnderstand of ${at.local} is "${valueOf(at)}". SOAP 1.1 knows only 1 and 0.`,
    })),
  repair: {
    does: 'Writes 1 or 0',
    apply: (examined) => ({
      edits: spelledOut(examined).flatMap((block) =>
        setAttributes(block, [[name, valueOf(block) === 'true' ? '1' : '0']]),
      ),
    }),
  },
};
