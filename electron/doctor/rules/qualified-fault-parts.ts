import type { XmlElement } from '../../soap/xml/element';
import { qname } from '../../soap/xml/names';
import { renameElements } from '../rename';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

function qualified({ message: { envelope, fault } }: ExaminedMessage): XmlElement[] {
  const parts = envelope.version === '1.1' ? (fault?.element.children ?? []) : [];
  return parts.filter(({ namespace, local }) => namespace && /^(fault(code|string|actor)|detail)$/.test(local));
}

export const qualifiedFaultParts: Rule = {
  name: 'qualified-fault-parts',
  title: "A SOAP 1.1 fault's parts are in a namespace (WS-I R1001)",
  breaks: ['WCF', 'JAX-WS'],
  inMessage: (examined) =>
    qualified(examined)
      .slice(0, 1)
      .map((at) => ({
        at,
        message: `${at.local} is in a namespace. In SOAP 1.1 it must be in none, or clients lose the fault's code and text.`,
      })),
  repair: {
    does: 'Takes them out of the namespace',
    apply: (examined) => ({
      edits: renameElements(examined, new Map(qualified(examined).map((each) => [each, qname('', each.local)]))),
    }),
  },
};
