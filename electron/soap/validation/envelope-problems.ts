import { listOf, shorten } from '#shared/text';
import type { Envelope } from '../message/envelope';
import { attribute, child, childrenNamed, report, resolveName, type XmlElement } from '../xml/element';
import { describeNamespace, isNcName, namespaces, type QName } from '../xml/names';
import type { ReportError } from './content-problems';

/** What SOAP itself demands of an envelope, whatever the contract. */
export function checkEnvelope({ root, header, body, version }: Envelope, reportError: ReportError): void {
  for (const [index, part] of root.children.entries()) {
    // SOAP 1.1 section 4.1.1 lets elements of other namespaces follow the Body.
    const trailer =
      version === '1.1' && body && part.start > body.start && part.namespace && part.namespace !== root.namespace;
    const isMisplaced = part === header ? index > 0 : part !== body && !trailer;
    if (isMisplaced) {
      const message = `${part.local} cannot stand here: an Envelope holds a Header, if any, and then one Body.`;
      reportError(part, 'envelope-structure', message);
    } else if ((part === header || part === body) && part.namespace !== root.namespace) {
      reportError(part, 'wrong-namespace', `${part.local} must be in the Envelope's namespace.`);
    }
  }
  for (const part of [root, header, body]) {
    const text = part?.text.trim();
    if (part && text)
      reportError(part, 'unexpected-text', `${part.local} holds elements, not text such as "${shorten(text, 30)}".`);
  }
  // SOAP 1.1 section 4.1.1 demands this of the Envelope, and SOAP 1.2 part 1 section 5 of all three.
  for (const part of version === '1.1' ? [root] : [root, header, body])
    if (part) checkAttributes(part, version, reportError);
  for (const block of header?.children ?? []) {
    for (const flag of ['mustUnderstand', 'relay']) {
      const value = attribute(block, flag, root.namespace)?.trim();
      if (value === undefined || value === '0' || value === '1') continue;
      const allowed = version === '1.1' ? '1 or 0' : 'true, false, 1 or 0';
      const message = `${flag} of ${block.local} is "${shorten(value)}", but in SOAP ${version} must be ${allowed}.`;
      if (value !== 'true' && value !== 'false') reportError(block, 'invalid-value', message);
      // Many stacks write true and false in SOAP 1.1 too, and most read them.
      else if (version === '1.1') report(block, 'invalid-value', 'warning', message);
    }
  }
}

function checkAttributes(part: XmlElement, version: Envelope['version'], reportError: ReportError): void {
  for (const { namespace, local } of part.attributes) {
    if (!namespace)
      reportError(part, 'wrong-namespace', `The attribute ${local} of ${part.local} must be in a namespace.`);
    // Several stacks write it there all the same, and most read it.
    else if (version === '1.2' && namespace === part.namespace && local === 'encodingStyle')
      report(part, 'unexpected-attribute', 'warning', `SOAP 1.2 does not allow encodingStyle on ${part.local}.`);
  }
}

const faultParts = {
  '1.1': ['faultcode', 'faultstring', 'faultactor', 'detail'],
  '1.2': ['Code', 'Reason', 'Node', 'Role', 'Detail'],
};
const codes12 = ['Sender', 'Receiver', 'MustUnderstand', 'VersionMismatch', 'DataEncodingUnknown'];

/** SOAP 1.1 section 4.4, and SOAP 1.2 part 1 section 5.4. */
export function checkFault(fault: XmlElement, { root, body, version }: Envelope, reportError: ReportError): void {
  if (fault.namespace !== root.namespace)
    reportError(fault, 'wrong-namespace', "Fault must be in the Envelope's namespace.");
  const exclusiveElements = version === '1.1' ? childrenNamed(body, 'Fault', fault.namespace) : body?.children;
  const conflicting = exclusiveElements?.find((each) => each !== fault);
  if (conflicting)
    reportError(conflicting, 'envelope-structure', `${conflicting.local} cannot stand beside a SOAP ${version} Fault.`);

  const parts = faultParts[version];
  const namespace = version === '1.1' ? '' : root.namespace;
  for (const part of parts.slice(0, 2)) {
    if (!child(fault, part))
      reportError(fault, 'missing-element', `A SOAP ${version} Fault needs the element ${part}.`);
  }
  const seen: string[] = [];
  for (const part of fault.children) {
    const { local } = part;
    if (!parts.includes(local)) {
      // SOAP 1.1 allows other children, if they are qualified.
      if (version === '1.2' || !part.namespace)
        reportError(
          part,
          'unexpected-element',
          `${local} is not allowed in Fault. It can hold ${listOf(parts, 'and')}.`,
        );
      continue;
    }
    const later = seen.find((each) => parts.indexOf(each) > parts.indexOf(local));
    if (part.namespace !== namespace)
      reportError(part, 'wrong-namespace', `${local} must be in ${describeNamespace(namespace)}.`);
    if (seen.includes(local)) reportError(part, 'too-many-elements', `${local} may stand only once in Fault.`);
    // The text of SOAP 1.1 sets no order. Only its schema does.
    else if (later)
      report(part, 'element-order', version === '1.1' ? 'warning' : 'error', `${local} must come before ${later}.`);
    seen.push(local);
  }
  const faultcode = child(fault, 'faultcode');
  if (version === '1.2') checkCodeAndReason(fault, reportError);
  else if (faultcode) codeIn(faultcode, reportError);
}

function checkCodeAndReason(fault: XmlElement, reportError: ReportError): void {
  for (let code = child(fault, 'Code'); code; code = child(code, 'Subcode')) {
    const value = child(code, 'Value', fault.namespace);
    if (!value) reportError(code, 'missing-element', `${code.local} needs the element Value.`);
    const name = value && codeIn(value, reportError);
    if (name && code.local === 'Code' && (name.namespace !== fault.namespace || !codes12.includes(name.local))) {
      const message = `The fault code must be ${listOf(codes12)}, in the Envelope's namespace. Any other belongs in a Subcode.`;
      reportError(value, 'invalid-value', message);
    }
  }
  const reason = child(fault, 'Reason');
  const texts = childrenNamed(reason, 'Text', fault.namespace);
  if (reason && texts.length === 0) reportError(reason, 'missing-element', 'Reason needs the element Text.');
  for (const text of texts) {
    if (attribute(text, 'lang', namespaces.xml) === undefined)
      reportError(text, 'missing-attribute', 'Text needs the attribute xml:lang.');
  }
}

function codeIn(element: XmlElement, reportError: ReportError): QName | undefined {
  const name = resolveName(element.scope, element.text);
  if (name && isNcName(name.local)) return name;
  const message = `The fault code is "${shorten(element.text.trim())}", but must be a name whose prefix is declared.`;
  reportError(element, 'invalid-value', message);
  return undefined;
}
