import type { SoapVersion } from '#shared/values';
import { attribute, child, childrenNamed, report, type XmlElement } from '../xml/element';
import { textContent } from '../xml/fragment';
import { localPart, namespaces, qname } from '../xml/names';
import { element, text, type ElementNode, type XmlNode } from '../xml/writer';
import { soapName } from './envelope';

export interface Fault {
  element: XmlElement;
  /** The code and the subcodes have no prefixes. */
  code: string;
  subcodes: string[];
  reason: string;
  actor: string | null;
  detailElement?: XmlElement;
  /** All the text in the detail, or the reason where there is none. */
  detailText: string;
}

export function faultElement(body: XmlElement | undefined): XmlElement | undefined {
  // A service's own element may be called Fault too.
  return childrenNamed(body, 'Fault').find(
    (each) => each.namespace === body?.namespace || child(each, 'faultcode') || child(each, 'faultstring'),
  );
}

/** Reads either version's shape in either envelope: ASMX, for one, keeps a lower-case `detail` in SOAP 1.2. */
export function readFault(fault: XmlElement): Fault {
  const part = (...names: string[]): XmlElement | undefined =>
    fault.children.find((each) => names.includes(each.local.toLowerCase()));
  const codes: string[] = [];
  for (let code = part('code'); code; code = child(code, 'Subcode'))
    codes.push((child(code, 'Value') ?? code).text.trim());
  const [code = part('faultcode')?.text.trim() ?? '', ...subcodes] = codes;

  const reasons = part('reason', 'faultstring');
  const texts = childrenNamed(reasons, 'Text');
  const reasonElement =
    texts.find((each) => attribute(each, 'lang', namespaces.xml)?.startsWith('en')) ?? texts[0] ?? reasons;
  const reason = reasonElement ? textContent(reasonElement) : '';

  const detailElement = part('detail');
  const detailText = detailElement ? textContent(detailElement).trim() : '';
  if (detailElement && detailText && detailElement.children.length === 0) {
    const message =
      "The fault's detail is bare text. Apache SOAP clients see detail only inside a child element, and lose it.";
    report(detailElement, 'bare-fault-detail', 'warning', message);
  }
  return {
    element: fault,
    code: localPart(code),
    subcodes: subcodes.map(localPart),
    reason,
    actor: (part('faultactor', 'role') ?? part('node'))?.text ?? null,
    detailElement,
    detailText: detailText || reason,
  };
}

/** Whose fault it is, or one of the two codes that both versions spell alike. */
export type FaultCode = 'sender' | 'receiver' | 'MustUnderstand' | 'VersionMismatch';

const codeNames: Record<SoapVersion, Partial<Record<FaultCode, string>>> = {
  '1.1': { sender: 'Client', receiver: 'Server' },
  '1.2': { sender: 'Sender', receiver: 'Receiver' },
};

export function faultNode(version: SoapVersion, code: FaultCode, reason: string, detail?: XmlNode[]): ElementNode {
  const soap = (local: string, children: XmlNode[]): ElementNode => element(soapName(version, local), [], children);
  const value = text(soapName(version, codeNames[version][code] ?? code));
  if (version === '1.1') {
    return soap('Fault', [
      element('faultcode', [], [value]),
      element('faultstring', [], [text(reason)]),
      ...(detail ? [element('detail', [], detail)] : []),
    ]);
  }
  return soap('Fault', [
    soap('Code', [soap('Value', [value])]),
    soap('Reason', [
      element(soapName(version, 'Text'), [{ name: qname(namespaces.xml, 'lang'), value: 'en' }], [text(reason)]),
    ]),
    ...(detail ? [soap('Detail', detail)] : []),
  ]);
}
